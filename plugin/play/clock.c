#include "play/clock.h"

#define TICKS_A_QUARTER 24
enum { TICKS_A_SIXTEENTH = 6, MOST_SIXTEENTHS = 1 << 14 };
enum { MOST_OWED_TICKS = 4 * TICKS_A_QUARTER };  // any more, and followers are sent ahead
static const double USUAL_BPM = 120;             // of the ticks before the first song
static const double START_S = 0.002;             // the least that a follower gets after Start,
static const double LOCATE_S = 0.1;              // and after a song position
static const double CATCH_UP_SPEED = 4;
static const double CUE_SHARE = 0.6;  // of the way to the pulse's next tick: after any of ours

void clock_init(Clock* clock) {
  *clock = (Clock){.tick_s = 60 / (USUAL_BPM * TICKS_A_QUARTER), .a_beat = TICKS_A_QUARTER};
}

static void stop_followers(Clock* clock, MidiOut* out) {
  if (clock->state == CLOCK_RUNNING) midi_out_send_stop(out);
  clock->owed_start = 0;
  clock->owed_ticks = 0;
}

void clock_rest(Clock* clock, MidiOut* out) {
  if (clock->state == CLOCK_RESTING) return;
  stop_followers(clock, out);
  clock->state = CLOCK_RESTING;
  clock->cue_s =
      clock->ready_s + clock->tick_s * (1 - 1 / CATCH_UP_SPEED);  // in step with the last
}

void clock_configure(Clock* clock, MidiOut* out, ClockSettings settings) {
  if (!settings.on) clock_rest(clock, out);
  clock->settings = settings;
}

static bool is_owing(const Clock* clock) { return clock->owed_start || clock->owed_ticks; }

static void pay(Clock* clock, MidiOut* out, double now_s) {
  const uint8_t byte = clock->owed_start ? clock->owed_start : MIDI_CLOCK;
  const bool sent = midi_out_send(out, OWNER_PLAYER, &byte, 1);
  clock->ready_s = now_s + (byte == MIDI_CLOCK ? clock->tick_s / CATCH_UP_SPEED : START_S);
  if (byte == MIDI_CLOCK && (sent || clock->state != CLOCK_RUNNING)) clock->owed_ticks--;
  if (sent) clock->owed_start = 0;
  // In two two, each of the pulse's ticks owes one more for half way to the next.
  if (byte == MIDI_CLOCK && clock->owed_ticks == 1 && clock->a_beat > TICKS_A_BEAT) {
    clock->ready_s = now_s + clock->pulse_tick_s / 2;
  }
}

// How many of our ticks come before one of the pulse's.
static int64_t ticks_before(const Clock* clock, int64_t tick) {
  return -floor_div(-tick * clock->a_beat, TICKS_A_BEAT);
}

static bool is_downbeat(int64_t tick, const Chart* chart) {
  return tick >= 0 && chart_in_bar(chart, tick) == 0;
}

// Starts the followers, if they can join on the next tick.
static void try_start(Clock* clock, const Chart* chart) {
  if (clock->state == CLOCK_RUNNING || chart_in_bar(chart, clock->next) % TICKS_A_BEAT) return;
  const bool from_top =
      clock->settings.restart ? is_downbeat(clock->next, chart) : clock->next == 0;
  if (!from_top && clock->state != CLOCK_LOCATED) return;
  clock->state = CLOCK_RUNNING;
  clock->owed_start = from_top ? MIDI_START : MIDI_CONTINUE;
  clock->owed_ticks = 0;
}

// Gives the followers the position of the next beat, if they are to join there and have the time.
static void try_locate(Clock* clock, MidiOut* out, const Chart* chart) {
  const int64_t beat = chart_round_up(chart, clock->next, TICKS_A_BEAT);
  const bool joins = (clock->state == CLOCK_MOVED && beat >= 0) ||
                     (clock->state == CLOCK_WAITING && is_downbeat(beat, chart));
  const double notice_s = (double)(beat - clock->next) * clock->pulse_tick_s;
  if (!joins || clock->settings.restart || notice_s < LOCATE_S) return;
  const int bar =
      max_int((int)ticks_before(clock, chart_bar_of(chart, beat).ticks) / TICKS_A_SIXTEENTH, 1);
  const int sixteenths =
      modulo(ticks_before(clock, beat) / TICKS_A_SIXTEENTH, MOST_SIXTEENTHS / bar * bar);
  const uint8_t position[] = {MIDI_SONG_POSITION, sixteenths & 0x7F, (uint8_t)(sixteenths >> 7)};
  if (midi_out_send(out, OWNER_PLAYER, position, sizeof position)) clock->state = CLOCK_LOCATED;
}

// Ticks also run before the first downbeat, so that followers know the tempo when they start.
void clock_tick(Clock* clock, MidiOut* out, const Pulse* pulse, const Chart* chart, double now_s) {
  const Beat beat = chart->beat;  // a dotted one counts as a quarter, with the device in triplets
  clock->a_beat = beat.dotted ? TICKS_A_QUARTER : TICKS_A_QUARTER * beat.grains / GRAINS_A_QUARTER;
  clock->tick_s = pulse->even_tick_s * TICKS_A_BEAT / clock->a_beat;
  clock->pulse_tick_s = pulse->tick_s;
  if (!clock->settings.on) return;
  const int64_t tick = pulse->next - 1;
  const bool astray = clock->next != tick || clock->owed_ticks > MOST_OWED_TICKS;
  if (clock->state == CLOCK_RESTING) {
    clock->state = CLOCK_WAITING;
  } else if (astray && clock->state != CLOCK_WAITING) {
    stop_followers(clock, out);
    clock->state = CLOCK_MOVED;
  }
  clock->next = tick;
  try_start(clock, chart);  // with no notice, since the pulse began on this very tick
  clock->next++;
  clock->owed_ticks += (int)(ticks_before(clock, tick + 1) - ticks_before(clock, tick));
  if (is_owing(clock) && now_s >= clock->ready_s) pay(clock, out, now_s);
  clock->cue_s = now_s + CUE_SHARE * pulse->tick_s;
}

static double cue_due_s(const Clock* clock) {
  const bool silent = clock->state == CLOCK_RESTING && !clock->settings.ticking;
  return !clock->settings.on || silent || clock->state == CLOCK_RUNNING ? INFINITY : clock->cue_s;
}

double clock_due_s(const Clock* clock) {
  return fmin(cue_due_s(clock), is_owing(clock) ? clock->ready_s : INFINITY);
}

void clock_step(Clock* clock, MidiOut* out, const Chart* chart, double now_s) {
  if (is_owing(clock) && clock->ready_s <= cue_due_s(clock)) {
    pay(clock, out, now_s);
  } else if (clock->state == CLOCK_RESTING) {
    clock->owed_ticks = 1;
    clock->cue_s = (clock->cue_s > now_s - clock->tick_s ? clock->cue_s : now_s) + clock->tick_s;
  } else {
    clock->cue_s = INFINITY;
    try_locate(clock, out, chart);
    try_start(clock, chart);
  }
}

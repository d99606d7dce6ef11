#include "play/clock.h"

enum { SONG_POSITION_BEATS = 4096 };  // what the message's 14 bits of sixteenth notes can hold
enum { MOST_OWED_TICKS = 4 * TICKS_A_BEAT };  // further behind, followers are sent to their place
static const double USUAL_BPM = 120;          // of the ticks before the first song
static const double START_S = 0.002;          // the least that a follower gets after Start,
static const double LOCATE_S = 0.1;           // and after a song position
static const double CATCH_UP_SPEED = 4;

void clock_init(Clock* clock) { *clock = (Clock){.tick_s = 60 / (USUAL_BPM * TICKS_A_BEAT)}; }

static void stop_followers(Clock* clock, Ledger* ledger) {
  if (clock->state == CLOCK_RUNNING) ledger_send_stop(ledger);
  clock->owed_start = 0;
  clock->owed_ticks = 0;
}

void clock_rest(Clock* clock, Ledger* ledger) {
  if (clock->state == CLOCK_RESTING) return;
  stop_followers(clock, ledger);
  clock->state = CLOCK_RESTING;
  clock->cue_s =
      clock->ready_s + clock->tick_s * (1 - 1 / CATCH_UP_SPEED);  // in step with the last
}

void clock_configure(Clock* clock, Ledger* ledger, ClockSettings settings) {
  if (!settings.on) clock_rest(clock, ledger);
  clock->settings = settings;
}

static bool is_owing(const Clock* clock) { return clock->owed_start || clock->owed_ticks; }

static void pay(Clock* clock, Ledger* ledger, double now_s) {
  const uint8_t byte = clock->owed_start ? clock->owed_start : MIDI_CLOCK;
  const bool sent = ledger_send(ledger, OWNER_PLAYER, &byte, 1);
  clock->ready_s = now_s + (byte == MIDI_CLOCK ? clock->tick_s / CATCH_UP_SPEED : START_S);
  if (byte == MIDI_CLOCK && (sent || clock->state != CLOCK_RUNNING)) clock->owed_ticks--;
  if (sent) clock->owed_start = 0;
}

static bool is_downbeat(int64_t beat, Chart chart) {
  return beat >= 0 && chart_beat_in_bar(chart, beat) == 0;
}

// Starts the followers, if they can join on the next tick.
static void try_start(Clock* clock, Chart chart) {
  if (clock->state == CLOCK_RUNNING || clock->next % TICKS_A_BEAT) return;
  const int64_t beat = clock->next / TICKS_A_BEAT;
  const bool from_top = clock->settings.restart ? is_downbeat(beat, chart) : beat == 0;
  if (!from_top && clock->state != CLOCK_LOCATED) return;
  clock->state = CLOCK_RUNNING;
  clock->owed_start = from_top ? MIDI_START : MIDI_CONTINUE;
  clock->owed_ticks = 0;
}

// Gives the followers the position of the next beat, if they are to join there and have the time.
static void try_locate(Clock* clock, Ledger* ledger, Chart chart) {
  const int64_t beat = floor_div(clock->next + TICKS_A_BEAT - 1, TICKS_A_BEAT);
  const bool joins = (clock->state == CLOCK_MOVED && beat >= 0) ||
                     (clock->state == CLOCK_WAITING && is_downbeat(beat, chart));
  const double notice_s = (double)(beat * TICKS_A_BEAT - clock->next) * clock->tick_s;
  if (!joins || clock->settings.restart || notice_s < LOCATE_S) return;
  const int sixteenths = 4 * modulo(beat, (int)chart_bar_at(chart, SONG_POSITION_BEATS).first);
  const uint8_t position[] = {MIDI_SONG_POSITION, sixteenths & 0x7F, (uint8_t)(sixteenths >> 7)};
  if (ledger_send(ledger, OWNER_PLAYER, position, sizeof position)) clock->state = CLOCK_LOCATED;
}

// Ticks also run before the first downbeat, so that followers know the tempo when they start.
void clock_tick(Clock* clock, Ledger* ledger, const Pulse* pulse, Chart chart, double now_s) {
  clock->tick_s = pulse->even_tick_s;
  if (!clock->settings.on) return;
  const bool astray = clock->next != pulse->next - 1 || clock->owed_ticks > MOST_OWED_TICKS;
  if (clock->state == CLOCK_RESTING) {
    clock->state = CLOCK_WAITING;
  } else if (astray && clock->state != CLOCK_WAITING) {
    stop_followers(clock, ledger);
    clock->state = CLOCK_MOVED;
  }
  clock->next = pulse->next - 1;
  try_start(clock, chart);  // with no notice, since the pulse began on this very tick
  clock->next++;
  clock->owed_ticks++;
  if (now_s >= clock->ready_s) pay(clock, ledger, now_s);
  clock->cue_s = now_s + pulse->tick_s / 2;
}

static double cue_due_s(const Clock* clock) {
  const bool silent = clock->state == CLOCK_RESTING && !clock->settings.ticking;
  return !clock->settings.on || silent || clock->state == CLOCK_RUNNING ? INFINITY : clock->cue_s;
}

double clock_due_s(const Clock* clock) {
  return fmin(cue_due_s(clock), is_owing(clock) ? clock->ready_s : INFINITY);
}

void clock_step(Clock* clock, Ledger* ledger, Chart chart, double now_s) {
  if (is_owing(clock) && clock->ready_s <= cue_due_s(clock)) {
    pay(clock, ledger, now_s);
  } else if (clock->state == CLOCK_RESTING) {
    clock->owed_ticks = 1;
    clock->cue_s = (clock->cue_s > now_s - clock->tick_s ? clock->cue_s : now_s) + clock->tick_s;
  } else {
    clock->cue_s = INFINITY;
    try_locate(clock, ledger, chart);
    try_start(clock, chart);
  }
}

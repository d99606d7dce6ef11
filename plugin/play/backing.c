#include "play/backing.h"

#include "song/route.h"

static const double RESET_S = 0.06;  // modules need 50 ms
static const double DIN_BYTES_A_SECOND = 3125;
static const double LATE_BEATS = 0.3;   // joining this soon after a note began, it still plays it,
static const double HELD_BEATS = 0.25;  // and an older one if it has this long to go
static const double ENDING_BEATS = 0.02;
static const double SLACK_TICKS = 1e-6;  // for rounding

static const Part* part_of(const Backing* backing) { return &backing->clip->part; }
static bool has_notes(const Backing* backing) {
  return backing->clip && part_of(backing)->channels;
}

static Message message_of(const Backing* backing, const Event* event) {
  return event_message(&part_of(backing)->sequence, event);
}

// Gives a lane its value from before an event, or else its default.
static void restore(Backing* backing, Ledger* ledger, int channel, int lane, size_t index) {
  const Event* last = part_last(part_of(backing), channel, lane, index);
  if (last) {
    panel_set(&backing->panel, ledger, message_of(backing, last));
  } else {
    panel_put_back(&backing->panel, ledger, channel, lane);
  }
}

void backing_rest(Backing* backing, Ledger* ledger) {
  if (backing->state != BACKING_PLAYING) return;
  backing->state = BACKING_HUSHED;
  panel_release(&backing->panel, ledger);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int lane = 0; lane < LANE_KEYS; lane++) {
      const size_t index = lane_is_expressive(lane) ? 0 : part_of(backing)->setup_count;
      restore(backing, ledger, channel, lane, index);
    }
  }
}

static void retune(const Part* part, Ledger* ledger, int channel) {
  static const uint8_t DEFAULTS[TUNINGS] = {2, 64, 64};
  for (int parameter = 0; parameter < TUNINGS; parameter++) {
    const int steps[][2] = {
        {CC_RPN, 0},   {CC_RPN_FINE, parameter}, {CC_DATA, DEFAULTS[parameter]}, {CC_DATA_FINE, 0},
        {CC_RPN, 127}, {CC_RPN_FINE, 127}};
    for (int i = 0; part->tuned[parameter] & 1U << channel && i < COUNT_OF(steps); i++) {
      const uint8_t bytes[] = {(uint8_t)(MIDI_CONTROLLER | channel), (uint8_t)steps[i][0],
                               (uint8_t)steps[i][1]};
      ledger_send(ledger, OWNER_PLAYER, bytes, sizeof bytes);
    }
  }
}

void backing_load(Backing* backing, Ledger* ledger, const Clip* clip) {
  if (backing->state == BACKING_PLAYING) panel_release(&backing->panel, ledger);
  for (int channel = 0; backing->state != BACKING_UNSET && channel < MIDI_CHANNELS; channel++) {
    for (int lane = 0; lane < LANE_KEYS; lane++) {
      panel_put_back(&backing->panel, ledger, channel, lane);
    }
    retune(part_of(backing), ledger, channel);
  }
  backing->clip = clip;
  backing->state = BACKING_UNSET;
}

void backing_prepare(Backing* backing, double now_s) {
  const bool used = backing->state == BACKING_HUSHED && backing->furthest;
  if (!has_notes(backing) || !(backing->state == BACKING_UNSET || used)) return;
  backing->state = part_of(backing)->setup_count ? BACKING_SETTING_UP : BACKING_HUSHED;
  backing->index = backing->furthest = 0;
  backing->paced_s = now_s;
}

// Returns false if there was no room. Pedals and bend wait for the notes that they belong to.
static bool set_up_more(Backing* backing, Ledger* ledger, double now_s) {
  const Part* part = part_of(backing);
  const Event* event = &part->sequence.events[backing->index];
  const uint8_t* bytes = event_bytes(&part->sequence, event);
  const bool waits = lane_is_held(lane_of(message_of(backing, event)));
  backing->paced_s = now_s + event->size / DIN_BYTES_A_SECOND;
  if (!waits && !panel_send(&backing->panel, ledger, bytes, event->size)) return false;
  if (is_reset(bytes, event->size)) backing->ready_s = backing->paced_s + RESET_S;
  if (++backing->index == part->setup_count) backing->state = BACKING_HUSHED;
  return true;
}

void backing_mute(Backing* backing, Ledger* ledger, uint16_t channels) {
  const unsigned silenced = backing->state == BACKING_PLAYING ? channels & ~backing->mutes : 0;
  backing->mutes = channels;
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int note = 0; silenced & 1U << channel && note < MIDI_NOTES; note++) {
      ledger_end_note(ledger, channel, note);
    }
  }
}

static void play_note(const Backing* backing, Ledger* ledger, Message note) {
  ledger_end_note(ledger, message_channel(note), note.data1);
  if (is_note_off(note) || backing->mutes & 1U << message_channel(note)) return;
  ledger_send(ledger, OWNER_PLAYER, (const uint8_t[]){note.status, note.data1, note.data2}, 3);
}

static double ticks_until(const Backing* backing, const Event* event) {
  return event->quarters * backing->ticks_a_quarter - (double)backing->form_tick;
}

// Strikes a key that is down where it joins, if enough of the note is left to be worth it.
static void take_up(const Backing* backing, Ledger* ledger, int channel, int lane) {
  const Event* begun = part_last(part_of(backing), channel, lane, backing->index);
  if (!begun || !is_note_on(message_of(backing, begun))) return;
  const Event* next = part_next(part_of(backing), channel, lane, backing->index);
  const double left = next ? ticks_until(backing, next) / TICKS_A_BEAT : INFINITY;
  const bool just_missed = -ticks_until(backing, begun) < LATE_BEATS * TICKS_A_BEAT;
  const bool held = channel != MIDI_DRUM_CHANNEL && next && left > HELD_BEATS;
  if (held || (just_missed && left > ENDING_BEATS)) {
    play_note(backing, ledger, message_of(backing, begun));
  }
}

static void join(Backing* backing, Ledger* ledger) {
  const double quarters = ((double)backing->form_tick - SLACK_TICKS) / backing->ticks_a_quarter;
  if (backing->state == BACKING_PLAYING) panel_release(&backing->panel, ledger);
  backing->state = BACKING_PLAYING;
  backing->index = sequence_find(&part_of(backing)->sequence, quarters);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int lane = 0; lane < LANE_KEYS; lane++) {
      restore(backing, ledger, channel, lane, backing->index);
    }
    for (int lane = LANE_KEYS; lane < CHANNEL_LANES; lane++) {
      take_up(backing, ledger, channel, lane);
    }
  }
}

void backing_tick(Backing* backing, Ledger* ledger, const Chart* chart, int64_t tick,
                  double now_s) {
  if (!has_notes(backing)) return;
  const ChartBar bar = chart_bar_of(chart, tick);
  const int64_t expected = backing->form_tick + 1;
  backing->tick = tick;
  backing->form_tick = bar.form_first + tick - bar.first;
  backing->ticks_a_quarter = (double)TICKS_A_BEAT * GRAINS_A_QUARTER / chart->beat.grains;
  if (backing->state == BACKING_UNSET) backing_prepare(backing, now_s);
  const double first = -backing->clip->pickup_quarters * backing->ticks_a_quarter - SLACK_TICKS;
  if ((double)backing->form_tick < first || route_is_before_start(chart, bar)) {
    backing_rest(backing, ledger);
    return;
  }
  // The song has come before the set-up is done, so the rest of that goes at once.
  while (backing->state == BACKING_SETTING_UP && now_s >= backing->ready_s) {
    if (!set_up_more(backing, ledger, now_s)) return;
  }
  const bool in_place = backing->state == BACKING_PLAYING && backing->form_tick == expected;
  if (!in_place && now_s >= backing->ready_s) join(backing, ledger);
}

double backing_due_s(const Backing* backing, const Pulse* pulse, double lead_s) {
  if (backing->state == BACKING_SETTING_UP) return fmax(backing->paced_s, backing->ready_s);
  if (backing->state != BACKING_PLAYING) return INFINITY;
  const Sequence* sequence = &part_of(backing)->sequence;
  if (backing->index == sequence->count) return INFINITY;
  const double ticks = fmax(ticks_until(backing, &sequence->events[backing->index]), 0);
  if (ticks >= 1 - SLACK_TICKS) return INFINITY;
  return pulse_time_of(pulse, ((double)backing->tick + ticks) / TICKS_A_BEAT) - lead_s;
}

void backing_step(Backing* backing, Ledger* ledger, double now_s) {
  if (backing->state == BACKING_SETTING_UP) {
    set_up_more(backing, ledger, now_s);
    return;
  }
  const Sequence* sequence = &part_of(backing)->sequence;
  const Event* event = &sequence->events[backing->index++];
  const Message message = event_message(sequence, event);
  const bool first_time = backing->index > backing->furthest;
  if (first_time) backing->furthest = backing->index;
  if (lane_of(message) >= LANE_KEYS) {
    play_note(backing, ledger, message);
  } else if (lane_of(message) != NO_LANE) {
    panel_set(&backing->panel, ledger, message);
  } else if (message.status || first_time) {  // SysEx goes out once a song
    panel_send(&backing->panel, ledger, event_bytes(sequence, event), event->size);
  }
}

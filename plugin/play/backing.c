#include "play/backing.h"

#include "form/route.h"

static const double RESET_S = 0.06;  // modules need 50 ms
static const double DIN_BYTES_A_SECOND = 3125;
static const double LATE_BEATS = 0.3;   // joining this soon after a note began, it still plays it,
static const double HELD_BEATS = 0.25;  // and an older one if it has this long to go
static const double ENDING_BEATS = 0.02;
static const double SLACK_TICKS = 1e-6;  // for rounding

static const MidiPart* part_of(const Backing* backing) { return &backing->clip->notes; }
static bool has_events(const Backing* backing) {
  return backing->clip && !backing->clip->is_unheard && part_of(backing)->sequence.count;
}

static Message message_of(const Backing* backing, const Event* event) {
  return event_message(&part_of(backing)->sequence, event);
}

// Gives an event key its value from before an event, or else its default.
static void restore(Backing* backing, MidiOut* out, int channel, int key, size_t index) {
  const Event* last = midi_part_last(part_of(backing), channel, key, index);
  if (last) {
    controller_state_set(&backing->controllers, out, message_of(backing, last));
  } else {
    controller_state_put_back(&backing->controllers, out, channel, key);
  }
}

void backing_rest(Backing* backing, MidiOut* out) {
  if (backing->state != BACKING_PLAYING) return;
  backing->state = BACKING_WAITING;
  controller_state_release(&backing->controllers, out);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int key = 0; key < EVENT_KEY_NOTES; key++) {
      const size_t index = event_key_is_expressive(key) ? 0 : part_of(backing)->setup_count;
      restore(backing, out, channel, key, index);
    }
  }
}

static void retune(const MidiPart* part, MidiOut* out, int channel) {
  static const uint8_t DEFAULTS[TUNINGS] = {2, 64, 64};
  for (int parameter = 0; parameter < TUNINGS; parameter++) {
    const int steps[][2] = {
        {CC_RPN, 0},   {CC_RPN_FINE, parameter}, {CC_DATA, DEFAULTS[parameter]}, {CC_DATA_FINE, 0},
        {CC_RPN, 127}, {CC_RPN_FINE, 127}};
    for (int i = 0; part->tuned[parameter] & 1U << channel && i < COUNT_OF(steps); i++) {
      const uint8_t bytes[] = {(uint8_t)(MIDI_CONTROLLER | channel), (uint8_t)steps[i][0],
                               (uint8_t)steps[i][1]};
      midi_out_send(out, OWNER_PLAYER, bytes, sizeof bytes);
    }
  }
}

static void begin_set_up(Backing* backing, double now_s) {
  backing->state = part_of(backing)->setup_count ? BACKING_SETTING_UP : BACKING_WAITING;
  backing->index = backing->furthest = 0;
  backing->paced_s = now_s;
}

void backing_load(Backing* backing, MidiOut* out, const Clip* clip, double now_s) {
  if (backing->state == BACKING_PLAYING) controller_state_release(&backing->controllers, out);
  for (int channel = 0; backing->state != BACKING_UNSET && channel < MIDI_CHANNELS; channel++) {
    for (int key = 0; key < EVENT_KEY_NOTES; key++) {
      controller_state_put_back(&backing->controllers, out, channel, key);
    }
    retune(part_of(backing), out, channel);
  }
  backing->clip = clip;
  backing->state = BACKING_UNSET;
  backing->is_prepared = false;
  if (has_events(backing) && clip->info.count) begin_set_up(backing, now_s);
}

void backing_prepare(Backing* backing, double now_s) {
  if (!has_events(backing) || backing->state == BACKING_PLAYING) return;
  const bool is_fresh = backing->is_prepared && !backing->furthest;
  if (!is_fresh && backing->state != BACKING_SETTING_UP) begin_set_up(backing, now_s);
  backing->is_prepared = true;
}

// Returns false if there was no room. Pedals and bend wait for the notes that they belong to.
static bool set_up_more(Backing* backing, MidiOut* out, double now_s) {
  const MidiPart* part = part_of(backing);
  const Event* event = &part->sequence.events[backing->index];
  const uint8_t* bytes = event_bytes(&part->sequence, event);
  const bool waits = event_key_is_held(event_key_of(message_of(backing, event)));
  backing->paced_s = now_s + event->size / DIN_BYTES_A_SECOND;
  if (!waits && !controller_state_send(&backing->controllers, out, bytes, event->size)) {
    return false;
  }
  if (is_reset(bytes, event->size)) backing->ready_s = backing->paced_s + RESET_S;
  if (++backing->index == part->setup_count) backing->state = BACKING_WAITING;
  return true;
}

void backing_mute(Backing* backing, MidiOut* out, uint16_t channels) {
  const unsigned silenced = backing->state == BACKING_PLAYING ? channels & ~backing->mutes : 0;
  backing->mutes = channels;
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int note = 0; silenced & 1U << channel && note < MIDI_NOTES; note++) {
      midi_out_end_note(out, channel, note);
    }
  }
}

static void play_note(const Backing* backing, MidiOut* out, Message note) {
  midi_out_end_note(out, message_channel(note), note.data1);
  if (is_note_off(note) || backing->mutes & 1U << message_channel(note)) return;
  midi_out_send(out, OWNER_PLAYER, (const uint8_t[]){note.status, note.data1, note.data2}, 3);
}

static double ticks_until(const Backing* backing, const Event* event) {
  return event->quarters * backing->ticks_a_quarter - (double)backing->form_tick;
}

// Strikes a key that is down where it joins, if enough of the note is left to be worth it.
static void take_up(const Backing* backing, MidiOut* out, int channel, int key) {
  const Event* begun = midi_part_last(part_of(backing), channel, key, backing->index);
  if (!begun || !is_note_on(message_of(backing, begun))) return;
  const Event* next = midi_part_next(part_of(backing), channel, key, backing->index);
  const double left = next ? ticks_until(backing, next) / TICKS_A_BEAT : INFINITY;
  const bool just_missed = -ticks_until(backing, begun) < LATE_BEATS * TICKS_A_BEAT;
  const bool held = channel != MIDI_DRUM_CHANNEL && next && left > HELD_BEATS;
  if (held || (just_missed && left > ENDING_BEATS)) {
    play_note(backing, out, message_of(backing, begun));
  }
}

static void join(Backing* backing, MidiOut* out) {
  const double quarters = ((double)backing->form_tick - SLACK_TICKS) / backing->ticks_a_quarter;
  if (backing->state == BACKING_PLAYING) controller_state_release(&backing->controllers, out);
  backing->state = BACKING_PLAYING;
  backing->index = sequence_find(&part_of(backing)->sequence, quarters);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int key = 0; key < EVENT_KEY_NOTES; key++) {
      restore(backing, out, channel, key, backing->index);
    }
    for (int key = EVENT_KEY_NOTES; key < CHANNEL_EVENT_KEYS; key++) {
      take_up(backing, out, channel, key);
    }
  }
}

void backing_tick(Backing* backing, MidiOut* out, const Chart* chart, double beat_quarters,
                  int64_t tick, double now_s) {
  if (!has_events(backing)) return;
  const ChartBar bar = chart_bar_of(chart, tick);
  const int64_t expected = backing->form_tick + 1;
  backing->tick = tick;
  backing->form_tick = chart_as_written(chart, bar).form_first + tick - bar.first;
  backing->ticks_a_quarter = TICKS_A_BEAT / beat_quarters;
  if (backing->state == BACKING_UNSET) backing_prepare(backing, now_s);
  const double first = -backing->clip->pickup_quarters * backing->ticks_a_quarter - SLACK_TICKS;
  if ((double)backing->form_tick < first || route_is_before_start(chart, bar)) {
    backing_rest(backing, out);
    return;
  }
  // The song has come before the set-up is done, so the rest of that goes at once.
  while (backing->state == BACKING_SETTING_UP && now_s >= backing->ready_s) {
    if (!set_up_more(backing, out, now_s)) return;
  }
  const bool in_place = backing->state == BACKING_PLAYING && backing->form_tick == expected;
  if (!in_place && now_s >= backing->ready_s) join(backing, out);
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

void backing_step(Backing* backing, MidiOut* out, double now_s) {
  if (backing->state == BACKING_SETTING_UP) {
    set_up_more(backing, out, now_s);
    return;
  }
  const Sequence* sequence = &part_of(backing)->sequence;
  const Event* event = &sequence->events[backing->index++];
  const Message message = event_message(sequence, event);
  const bool first_time = backing->index > backing->furthest;
  if (first_time) backing->furthest = backing->index;
  if (event_key_of(message) >= EVENT_KEY_NOTES) {
    play_note(backing, out, message);
  } else if (event_key_of(message) != NO_EVENT_KEY) {
    controller_state_set(&backing->controllers, out, message);
  } else if (message.status || first_time) {  // SysEx goes out once a song
    controller_state_send(&backing->controllers, out, event_bytes(sequence, event), event->size);
  }
}

#include "play/backing.h"

static const double OVERHANG_BEATS = 0.25;  // a release just past the bar line adds no bar
static const double LATE_BEATS = 0.3;       // joining this late in a beat, it still plays the beat
static const double EARLY_BEATS = 0.05;     // and any note that is pushed this far before it

static void retire(Backing* backing, Clip* clip) {
  if (!clip) return;
  clip->next = backing->spent;
  backing->spent = clip;
}

static void change_clip(Backing* backing) {
  retire(backing, backing->clip);
  backing->clip = backing->coming;
  backing->coming = NULL;
  backing->index = 0;
  backing->repeating = false;
  backing_cue(backing);
}

void backing_offer(Backing* backing, Clip* clip, Ledger* ledger) {
  retire(backing, backing->coming);
  backing->coming = clip;
  if (clip && backing->state == BACKING_PLAYING) return;
  if (backing->state == BACKING_PLAYING) ledger_release(ledger, OWNER_PLAYER);
  change_clip(backing);
}

Clip* backing_take_spent(Backing* backing) {
  Clip* spent = backing->spent;
  backing->spent = NULL;
  return spent;
}

void backing_rewind(Backing* backing) {
  if (backing->coming) change_clip(backing);
  backing->state = BACKING_HUSHED;
  backing->origin = 0;
  backing->index = 0;
  backing->repeating = false;
}

void backing_cue(Backing* backing) { backing->state = BACKING_CUED; }

void backing_hush(Backing* backing) {
  if (backing->state == BACKING_PLAYING) backing->state = BACKING_HUSHED;
}

static double position_of(const Backing* backing, size_t index) {
  return backing->clip->sequence.events[index].quarters / backing->beat_quarters;
}

static int64_t length_beats(const Backing* backing, int beats_per_bar) {
  const double end = backing->clip->sequence.end_quarters / backing->beat_quarters - OVERHANG_BEATS;
  const double last_note = backing->clip->last_note_quarters / backing->beat_quarters;
  return ((int64_t)(fmax(end, last_note) / beats_per_bar) + 1) * beats_per_bar;
}

// The first event at or after a beat of the clip.
static size_t index_at(const Backing* backing, double beat) {
  size_t low = 0;
  for (size_t high = backing->clip->sequence.count; low < high;) {
    const size_t middle = (low + high) / 2;
    if (position_of(backing, middle) < beat) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// Going forward, the events on the way are still read, for the sake of their controllers.
static void join(Backing* backing, int tick) {
  const double phase = (double)tick / TICKS_A_BEAT;
  const size_t index = index_at(backing, (double)backing->beat);
  if (index < backing->index) backing->index = index;
  backing->joined = (double)backing->beat + (phase < LATE_BEATS ? -EARLY_BEATS : phase);
  backing->state = BACKING_PLAYING;
}

// Makes the pass that holds a beat of the song the present one.
static void find_pass(Backing* backing, int64_t song_beat, int64_t length) {
  const int64_t passes = (int64_t)floor((double)(song_beat - backing->origin) / (double)length);
  if (song_beat < 0 || passes == 0 || (passes < 0 && !backing->repeating)) return;
  backing->origin += passes * length;
  backing->repeating = true;
  backing->index = 0;
  backing->state = BACKING_HUSHED;
}

static bool has_its_place(const Backing* backing) {
  return backing->clip && (backing->state == BACKING_HUSHED || backing->state == BACKING_PLAYING);
}

static void find_beat(Backing* backing, SongTime now, const Style* style, bool loop) {
  backing->beat_quarters = style->compound && backing->clip->sequence.counts_eighths ? 1.5 : 1;
  const int64_t length = length_beats(backing, style->beats_per_bar);
  if (loop) find_pass(backing, now.beat, length);
  backing->song_beat = now.beat;
  backing->beat = now.beat - backing->origin;
  if (backing->beat >= length) backing->state = BACKING_FINISHED;
}

void backing_tick(Backing* backing, Ledger* ledger, SongTime now, const Style* style, bool loop) {
  const bool was_playing = backing->state == BACKING_PLAYING;
  const bool downbeat = now.tick == 0 && now.beat >= 0 &&
                        chart_beat_in_bar((Chart){style->beats_per_bar}, now.beat) == 0;
  const bool waiting =
      backing->state == BACKING_CUED || (backing->state == BACKING_FINISHED && loop);
  if (downbeat && (waiting || backing->coming)) {
    backing_rewind(backing);
    backing->origin = now.beat;
  }
  if (has_its_place(backing)) find_beat(backing, now, style, loop);
  if (was_playing && backing->state != BACKING_PLAYING) ledger_release(ledger, OWNER_PLAYER);
  if (has_its_place(backing) && backing->state == BACKING_HUSHED && backing->beat >= 0) {
    join(backing, now.tick);
  }
}

double backing_heard_s(const Backing* backing, const Pulse* pulse) {
  if (backing->state != BACKING_PLAYING || backing->index == backing->clip->sequence.count) {
    return INFINITY;
  }
  const double phase = position_of(backing, backing->index) - (double)backing->beat;
  return phase < 1 ? pulse_time_of(pulse, (double)backing->song_beat + fmax(phase, 0)) : INFINITY;
}

void backing_step(Backing* backing, Ledger* ledger) {
  const Sequence* sequence = &backing->clip->sequence;
  const bool skipped = position_of(backing, backing->index) < backing->joined;
  const Event* event = &sequence->events[backing->index++];
  const uint8_t* bytes = event_bytes(sequence, event);
  const Message message = event_message(sequence, event);
  // On joining, controllers catch up but notes do not. SysEx, which often resets the synthesiser,
  // goes out once. A clip's own clock would fight ours.
  const bool sysex = bytes[0] == MIDI_SYSEX && bytes[event->size - 1] == MIDI_SYSEX_END;
  if (message.status ? skipped && is_note_on(message) : !sysex || backing->repeating) return;
  if (is_note_on(message) || is_note_off(message)) {
    ledger_end_note(ledger, message_channel(message), message.data1);
    if (is_note_off(message)) return;
  }
  ledger_send(ledger, OWNER_PLAYER, bytes, event->size);
}

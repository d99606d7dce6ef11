#include "play/backing.h"

static const double OVERHANG_BEATS = 0.25;  // a release just past the bar line adds no bar

static void retire(Backing* backing, Clip* clip) {
  if (!clip) return;
  clip->next = backing->spent;
  backing->spent = clip;
}

static void change_clip(Backing* backing) {
  retire(backing, backing->clip);
  backing->clip = backing->coming;
  backing->coming = NULL;
  backing->state = BACKING_WAITING;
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

void backing_rewind(Backing* backing) { backing->state = BACKING_WAITING; }

static double position_of(const Backing* backing, size_t index) {
  return backing->clip->sequence.events[index].quarters / backing->beat_quarters;
}

static int64_t length_beats(const Backing* backing, int beats_per_bar) {
  const double end = backing->clip->sequence.end_quarters / backing->beat_quarters - OVERHANG_BEATS;
  const double last_note = backing->clip->last_note_quarters / backing->beat_quarters;
  return ((int64_t)(fmax(end, last_note) / beats_per_bar) + 1) * beats_per_bar;
}

static void begin_pass(Backing* backing, int64_t song_beat, bool compound) {
  backing->repeating = backing->state == BACKING_PLAYING;
  backing->state = BACKING_PLAYING;
  backing->origin = song_beat;
  backing->index = 0;
  backing->beat_quarters = compound && backing->clip->sequence.counts_eighths ? 1.5 : 1;
}

void backing_beat(Backing* backing, Ledger* ledger, int64_t song_beat, const Style* style,
                  bool loop) {
  const bool downbeat = song_beat >= 0 && song_beat % style->beats_per_bar == 0;
  if (backing->state == BACKING_PLAYING) {
    const int64_t beat = song_beat - backing->origin;
    const bool over = beat >= length_beats(backing, style->beats_per_bar);
    const bool replaced = downbeat && backing->coming;
    const bool bar_moved = beat != backing->beat + 1;
    if (over || replaced || bar_moved) ledger_release(ledger, OWNER_PLAYER);
    if (replaced || beat < 0) {
      backing->state = BACKING_WAITING;
    } else if (over && loop) {
      begin_pass(backing, song_beat - song_beat % style->beats_per_bar, style->compound);
    } else if (over) {
      backing->state = BACKING_FINISHED;
    }
    while (backing->index && position_of(backing, backing->index - 1) >= (double)beat) {
      backing->index--;
    }
  }
  if (backing->state != BACKING_PLAYING && backing->coming) change_clip(backing);
  const bool may_begin =
      backing->state == BACKING_WAITING || (backing->state == BACKING_FINISHED && loop);
  if (may_begin && downbeat && backing->clip) begin_pass(backing, song_beat, style->compound);
  backing->beat = song_beat - backing->origin;
  backing->song_beat = song_beat;
}

void backing_move(Backing* backing, int64_t beats) { backing->song_beat += beats; }

double backing_heard_s(const Backing* backing, const Pulse* pulse) {
  if (backing->state != BACKING_PLAYING || backing->index == backing->clip->sequence.count) {
    return INFINITY;
  }
  const double phase = position_of(backing, backing->index) - (double)backing->beat;
  return phase < 1 ? pulse_time_of(pulse, (double)backing->song_beat + fmax(phase, 0)) : INFINITY;
}

void backing_step(Backing* backing, Ledger* ledger) {
  const Sequence* sequence = &backing->clip->sequence;
  const bool skipped = position_of(backing, backing->index) < (double)backing->beat - 0.05;
  const Event* event = &sequence->events[backing->index++];
  const uint8_t* bytes = event_bytes(sequence, event);
  const Message message = event_message(sequence, event);
  // When the bar line has moved, controllers catch up but notes do not. SysEx, which often resets
  // the synthesiser, goes out once. A clip's own clock would fight ours.
  const bool sysex = bytes[0] == MIDI_SYSEX && bytes[event->size - 1] == MIDI_SYSEX_END;
  if (message.status ? skipped && is_note_on(message) : !sysex || backing->repeating) return;
  if (is_note_on(message) || is_note_off(message)) {
    ledger_end_note(ledger, message_channel(message), message.data1);
    if (is_note_off(message)) return;
  }
  ledger_send(ledger, OWNER_PLAYER, bytes, event->size);
}

#include "play/clip.h"

#include <stdlib.h>

#include "midi/smf.h"

static const char* examine(Clip* clip) {
  const Sequence* sequence = &clip->sequence;
  clip->last_note_quarters = -1;
  for (size_t i = 0; i < sequence->count; i++) {
    const Event* event = &sequence->events[i];
    if (is_note_on(event_message(sequence, event))) clip->last_note_quarters = event->quarters;
    if (i >= MOST_EVENTS_A_QUARTER &&
        event->quarters - event[-MOST_EVENTS_A_QUARTER].quarters < 1) {
      return "the MIDI file has more than 4,000 events in one beat";
    }
  }
  return clip->last_note_quarters < 0 ? "the MIDI file has no notes" : NULL;
}

Clip* clip_load(const char* path, const char** error) {
  Clip* clip = calloc(1, sizeof *clip);
  *error = clip ? smf_read(path, &clip->sequence) : "out of memory";
  if (clip && !*error) *error = examine(clip);
  if (!*error) return clip;
  clip_free(clip);
  return NULL;
}

void clip_free(Clip* clip) {
  while (clip) {
    Clip* next = clip->next;
    sequence_free(&clip->sequence);
    free(clip);
    clip = next;
  }
}

// A list of timed MIDI messages. Building and freeing one allocates; reading it does not.
#pragma once

#include "midi/message.h"

typedef struct {
  double time_s;    ///< by the file's tempo map
  double quarters;  ///< quarter notes from the start
  uint32_t offset;  ///< of its bytes in the sequence's store
  uint32_t size;
} Event;

typedef struct {
  Event* events;  ///< in order of time
  size_t count, capacity;
  uint8_t* store;
  size_t stored, store_capacity;
  double end_s, end_quarters;  ///< with any rest that closes the last track
  int lost_channels;           ///< of a file whose ports have more than 16 between them
} Sequence;

/// These two return false if memory runs out.
bool sequence_add(Sequence* sequence, double time_s, double quarters, const uint8_t* bytes,
                  size_t size);
/// Adds bytes to the message that was added last.
bool sequence_extend(Sequence* sequence, const uint8_t* bytes, size_t size);

/// Orders the events by `time_s`, then by `quarters`, then as they were added.
void sequence_sort(Sequence* sequence);

/// The first event at or after a number of quarter notes, or `count`.
size_t sequence_find(const Sequence* sequence, double quarters);

void sequence_free(Sequence* sequence);

static inline const uint8_t* event_bytes(const Sequence* sequence, const Event* event) {
  return sequence->store + event->offset;
}

static inline Message event_message(const Sequence* sequence, const Event* event) {
  return message_parse(event_bytes(sequence, event), event->size);
}

/// Just past its last event. An empty sequence has no array to count from.
static inline const Event* sequence_end(const Sequence* sequence) {
  return sequence->count ? sequence->events + sequence->count : sequence->events;
}

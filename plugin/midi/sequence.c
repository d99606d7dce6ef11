#include "midi/sequence.h"

#include <stdlib.h>
#include <string.h>

bool sequence_add(Sequence* sequence, double time_s, double quarters, const uint8_t* bytes,
                  size_t size) {
  if (sequence->count == sequence->capacity) {
    const size_t capacity = 2 * sequence->capacity + 256;
    Event* events = realloc(sequence->events, capacity * sizeof *events);
    if (!events) return false;
    sequence->events = events;
    sequence->capacity = capacity;
  }
  sequence->events[sequence->count++] = (Event){time_s, quarters, (uint32_t)sequence->stored, 0};
  if (time_s > sequence->end_s) sequence->end_s = time_s;
  if (quarters > sequence->end_quarters) sequence->end_quarters = quarters;
  return sequence_extend(sequence, bytes, size);
}

bool sequence_extend(Sequence* sequence, const uint8_t* bytes, size_t size) {
  if (sequence->stored + size > UINT32_MAX) return false;
  if (sequence->stored + size >= sequence->store_capacity) {
    const size_t capacity = 2 * (sequence->stored + size) + 1024;
    uint8_t* store = realloc(sequence->store, capacity);
    if (!store) return false;
    sequence->store = store;
    sequence->store_capacity = capacity;
  }
  memcpy(sequence->store + sequence->stored, bytes, size);
  sequence->stored += size;
  sequence->events[sequence->count - 1].size += (uint32_t)size;
  return true;
}

static int by_time(const void* left, const void* right) {
  const Event* a = left;
  const Event* b = right;
  if (a->time_s != b->time_s) return a->time_s < b->time_s ? -1 : 1;
  if (a->quarters != b->quarters) return a->quarters < b->quarters ? -1 : 1;
  return (a->offset > b->offset) - (a->offset < b->offset);
}

void sequence_sort(Sequence* sequence) {
  if (sequence->count) qsort(sequence->events, sequence->count, sizeof(Event), by_time);
}

size_t sequence_find(const Sequence* sequence, double quarters) {
  size_t low = 0;
  for (size_t high = sequence->count; low < high;) {
    const size_t middle = (low + high) / 2;
    if (sequence->events[middle].quarters < quarters) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void sequence_free(Sequence* sequence) {
  free(sequence->events);
  free(sequence->store);
  *sequence = (Sequence){0};
}

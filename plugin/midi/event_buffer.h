// The MIDI that goes out in one block. Real-time safe.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// Its bytes follow it, padded to a multiple of eight. That is how LV2 has its events, so a
/// plugin's port can be the buffer.
typedef struct {
  int64_t frame;
  uint32_t size, type;
} BlockEvent;

typedef struct {
  BlockEvent* first;
  uint32_t room, used;  ///< in bytes
  uint32_t type;        ///< for each event
} EventBuffer;

static inline const uint8_t* block_event_bytes(const BlockEvent* event) {
  return (const uint8_t*)(event + 1);
}

static inline uint32_t block_event_span(const BlockEvent* event) {
  return (uint32_t)sizeof *event + (event->size + 7) / 8 * 8;
}

static inline BlockEvent* block_event_next(const BlockEvent* event) {
  return (BlockEvent*)((const char*)event + block_event_span(event));
}

static inline BlockEvent* event_buffer_end(const EventBuffer* buffer) {
  return (BlockEvent*)((char*)buffer->first + buffer->used);
}

/// Adds an event, if room for `spare` note-offs would remain. Returns whether it did.
bool event_buffer_add(EventBuffer* buffer, int64_t frame, const uint8_t* bytes, size_t size,
                      int spare);

#include "midi/event_buffer.h"

#include <string.h>

#include "base/numbers.h"

enum { NOTE_OFF_BYTES = sizeof(BlockEvent) + 8 };

bool event_buffer_add(EventBuffer* buffer, int64_t frame, const uint8_t* bytes, size_t size,
                      int spare) {
  if (size > buffer->room) return false;
  const BlockEvent event = {frame, (uint32_t)size, buffer->type};
  // Notes that a kit never releases must not silence us, so at most half is kept for note-offs.
  const size_t kept =
      (size_t)min_int(spare, (int)(buffer->room / NOTE_OFF_BYTES / 2)) * NOTE_OFF_BYTES;
  if (buffer->used + block_event_span(&event) + kept > buffer->room) return false;
  BlockEvent* end = event_buffer_end(buffer);
  *end = event;
  memcpy(end + 1, bytes, size);
  buffer->used += block_event_span(&event);
  return true;
}

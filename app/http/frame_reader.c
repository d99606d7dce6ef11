#include "app/http/frame_reader.h"

#include <string.h>

// RFC 6455, section 5.2.
enum { FINAL = 0x80, OPCODE = 0x0F, MASKED = 0x80, MASK_START = 2, MASK_SIZE = 4 };

FrameResult frame_take(FrameReader* reader, Frame* frame) {
  uint8_t* bytes = reader->bytes;
  if (reader->size < MASK_START) return FRAME_UNFINISHED;
  const size_t size = bytes[1] ^ MASKED;
  if (!(bytes[0] & FINAL) || size > LONGEST_MESSAGE) return FRAME_REFUSED;
  if (reader->size < FRAME_HEAD + size) return FRAME_UNFINISHED;
  *frame = (Frame){.opcode = bytes[0] & OPCODE, .size = size};
  for (size_t i = 0; i < size; i++) {
    frame->text[i] = (char)(bytes[FRAME_HEAD + i] ^ bytes[MASK_START + i % MASK_SIZE]);
  }
  reader->size -= FRAME_HEAD + size;
  memmove(bytes, bytes + FRAME_HEAD + size, reader->size);
  return FRAME_WHOLE;
}

// Reads a WebSocket's frames, of the shortest kind only. civetweb's own reader takes in a whole
// frame, of up to 2 GB, before it lets anyone refuse it.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { LONGEST_MESSAGE = 125, FRAME_HEAD = 6 };

/// Starts zeroed. What arrives is to be added to the end of its bytes.
typedef struct {
  uint8_t bytes[FRAME_HEAD + LONGEST_MESSAGE];
  size_t size;
} FrameReader;

typedef struct {
  int opcode;
  size_t size;
  char text[LONGEST_MESSAGE + 1];
} Frame;

typedef enum { FRAME_WHOLE, FRAME_UNFINISHED, FRAME_REFUSED } FrameResult;

FrameResult frame_take(FrameReader* reader, Frame* frame);

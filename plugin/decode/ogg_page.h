// The pages of an Ogg file. Not for the audio thread.
#pragma once

#include "decode/file_span.h"

enum { OGG_HEAD_BYTES = 27, LONGEST_OGG_PAGE = 65307 };

typedef struct {
  FileSpan body, rest;  ///< the second is all that follows it
  bool begins_stream;
} OggPage;

/// Reads the one that a span begins with, if it is all there.
bool ogg_page_read(FileSpan span, OggPage* page);

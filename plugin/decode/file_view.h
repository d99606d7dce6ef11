// A stretch of a file as libsndfile is to see it: without the tags around it or the other streams
// that are chained to it, with the sizes that a pipe left out, and for FLAC, out of its Ogg pages.
// Not for the audio thread.
#pragma once

#include <sndfile.h>

#include "decode/ogg_page.h"

enum { MOST_MENDS = 2, OGG_FLAC_HEAD_BYTES = 9 };

typedef struct {
  size_t at, size;  ///< in the file; a size of 0 is none
  uint64_t number;
} MendedNumber;

typedef struct {
  FileSpan span;
  MendedNumber mends[MOST_MENDS];
  size_t unpaged_size;  ///< of the FLAC file that its pages hold; or 0 to see the span itself
  size_t position;
  OggPage page;          ///< that was last read from,
  size_t page_position;  ///< and where its body begins among the others
} FileView;

/// It must stay where it is for as long as that is open. Returns NULL on failure.
SNDFILE* file_view_open(FileView* view, SF_INFO* info);

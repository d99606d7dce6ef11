#include "decode/headers.h"

#include "base/numbers.h"

// What a header calls surround sound may not be what is decoded.
bool header_read(int descriptor, AudioInfo* info) {
  static bool (*const READERS[])(int, AudioInfo*) = {mp4_header_read, wma_header_read,
                                                     aac_header_read};
  for (int i = 0; i < COUNT_OF(READERS); i++) {
    AudioInfo stated = {0};
    if (READERS[i](descriptor, &stated) && stated.rate_hz > 0 && stated.channels >= 1 &&
        stated.channels <= 2) {
      *info = stated;
      return true;
    }
  }
  return false;
}

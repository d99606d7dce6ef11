#include "app/analysis/frames.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

bool frames_add(Frames* frames, int count) {
  const size_t row_bytes = (size_t)frames->width * sizeof(float);
  if (frames->count + count >= frames->room) {
    const int room = max_int(frames->count + count + 1, 2 * frames->room);
    float* values = realloc(frames->values, (size_t)room * row_bytes);
    if (!values) return false;
    frames->values = values;
    frames->room = room;
  }
  memset(frames_row(frames, frames->count), 0, (size_t)count * row_bytes);
  frames->count += count;
  return true;
}

void frames_free(Frames* frames) {
  free(frames->values);
  *frames = (Frames){.width = frames->width};
}

// libFuzzer target: the parts of an audio file that we read ourselves, which are the container's
// chunks, pages and boxes, the names of markers, and ffmpeg's list of packets.
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "clip/markers.h"
#include "decode/container.h"
#include "decode/headers.h"
#include "decode/packet_list.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

static void check_markers(const uint8_t* data, size_t size) {
  static Markers markers;
  markers.count = 0;
  for (size_t i = 0; i < size; i += 1 + data[i] / 4U) {
    markers_add(&markers, data[i], (const char*)data + i, size - i < 99 ? size - i : 99);
  }
  for (int i = 0; i < markers.count; i++) {
    const Marker* marker = &markers.at[i];
    if (!*marker->name || strchr(marker->name, '\n')) abort();
    if (i && marker->time_s < marker[-1].time_s) abort();
  }
}

static void check_pieces(int descriptor, size_t size) {
  FileView view;
  bool is_cut = false;
  if (!container_first_piece(descriptor, &view)) return;
  size_t pieces = 0;
  do {
    if (++pieces > size + 1 || view.unpaged_size > size) abort();
    if (view.unpaged_size) sf_close(file_view_open(&view, &(SF_INFO){0}));
  } while (container_next_piece(&view, &is_cut));
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const int descriptor = memfd_create("audio", 0);
  if (write(descriptor, data, size) < 0 || lseek(descriptor, 0, SEEK_SET)) abort();
  check_pieces(descriptor, size);
  static AudioInfo info;
  if (mp4_header_read(descriptor, &info) && info.rate_hz < 1) abort();
  if (wma_header_read(descriptor, &info) && info.rate_hz < 1) abort();
  if (aac_header_read(descriptor, &info) && info.frames > 1024 * (int64_t)size) abort();
  if (wma_is_cut(descriptor) && container_of(descriptor, "a") != CONTAINER_FFMPEG) abort();
  FILE* file = fdopen(descriptor, "rb");
  if (!(packet_list_read(file).end_s >= 0)) abort();
  (void)fclose(file);
  check_markers(data, size);
  return 0;
}

// The boxes are those of ISO/IEC 14496-12, and AAC's own header is in 14496-3.
#include "decode/mp4_header.h"

#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "system/file.h"

enum { NAME_BYTES = 4, HEAD_BYTES = 8, MOST_BOXES = 1000 };
enum { VERSION_BYTES = 4, SOUND_ENTRY_BYTES = 28, TITLE_AT = 8 };
enum { AAC_LOW_COMPLEXITY = 2 };

// A stretch of the file. That of a box has no head, and is empty if there is no such box.
typedef struct {
  int descriptor;
  size_t start, end;
} Mp4Box;

static bool is_there(Mp4Box box) { return box.end > box.start; }

static Mp4Box after(Mp4Box box, size_t bytes) {
  box.start = bytes < box.end - box.start ? box.start + bytes : box.end;
  return box;
}

// Past the box's end it has zeros.
static uint64_t number_in(Mp4Box box, size_t at, size_t size) {
  uint8_t bytes[sizeof(uint64_t)] = {0};
  uint64_t number = 0;
  if (at + size <= box.end - box.start) file_read_at(box.descriptor, box.start + at, bytes, size);
  for (size_t i = 0; i < size; i++) number = number << 8 | bytes[i];
  return number;
}

// Takes the next of that name from `rest`, which is left as it is at one that does not fit.
static Mp4Box take(Mp4Box* rest, const char* name) {
  for (int i = 0; i < MOST_BOXES && is_there(*rest); i++) {
    const uint64_t stated = number_in(*rest, 0, 4);
    const size_t head = stated == 1 ? 2 * HEAD_BYTES : HEAD_BYTES;
    const uint64_t size = stated == 1 ? number_in(*rest, HEAD_BYTES, 8) : stated;
    if (size < head || size > rest->end - rest->start) break;
    uint8_t found[NAME_BYTES] = {0};
    file_read_at(rest->descriptor, rest->start + 4, found, NAME_BYTES);
    const Mp4Box box = {rest->descriptor, rest->start + head, rest->start + (size_t)size};
    rest->start = box.end;
    if (!memcmp(found, name, NAME_BYTES)) return box;
  }
  return (Mp4Box){0};
}

// `path` is names of four letters, each within the last.
static Mp4Box find(Mp4Box box, const char* path) {
  for (; *path; path += NAME_BYTES) box = take(&box, path);
  return box;
}

static Mp4Box sound_track(Mp4Box movie) {
  const uint64_t sound = 0x736F756E;  // "soun"
  Mp4Box track = take(&movie, "trak");
  while (is_there(track) && number_in(find(track, "mdiahdlr"), 8, 4) != sound) {
    track = take(&movie, "trak");
  }
  return track;
}

// A descriptor is a tag, and then a size with seven bits to a byte.
static Mp4Box descriptor_in(Mp4Box box, uint64_t tag) {
  size_t size_bytes = 1;
  while (size_bytes < 4 && number_in(box, size_bytes, 1) & 0x80U) size_bytes++;
  return number_in(box, 0, 1) == tag ? after(box, 1 + size_bytes) : (Mp4Box){0};
}

// The entry itself calls every file stereo. A low rate may be half the true one, and is left at 0.
static void read_aac(Mp4Box entry, AudioInfo* info) {
  static const int RATES_HZ[16] = {96000, 88200, 64000, 48000, 44100, 32000};
  const Mp4Box stream = descriptor_in(after(find(entry, "esds"), VERSION_BYTES), 3);
  const Mp4Box decoder = descriptor_in(after(stream, 3), 4);
  const uint64_t bits = number_in(descriptor_in(after(decoder, 13), 5), 0, 2);
  if (bits >> 11 != AAC_LOW_COMPLEXITY) return;
  info->rate_hz = RATES_HZ[bits >> 7 & 15];
  info->channels = (int)(bits >> 3 & 15);
}

static void read_format(Mp4Box track, AudioInfo* info) {
  const Mp4Box entries = after(find(track, "mdiaminfstblstsd"), VERSION_BYTES + 4);
  const Mp4Box lossless = find(after(find(entries, "alac"), SOUND_ENTRY_BYTES), "alac");
  info->channels = (int)number_in(lossless, 13, 1);
  info->rate_hz = (int)(number_in(lossless, 24, 4) & INT32_MAX);
  read_aac(after(find(entries, "mp4a"), SOUND_ENTRY_BYTES), info);
}

// The header of a movie or of its media, whose times have four bytes or eight.
typedef struct {
  double ticks_a_second, ticks;
} Duration;

static Duration duration_of(Mp4Box header) {
  const size_t size = number_in(header, 0, 1) ? 8 : 4;
  return (Duration){fmax((double)number_in(header, VERSION_BYTES + 2 * size, 4), 1),
                    (double)number_in(header, VERSION_BYTES + 2 * size + 4, size)};
}

// An edit may leave out the encoder's silence at the start. With any other, it gives 0.
static double length_s(Mp4Box movie, Mp4Box track) {
  const Duration media = duration_of(find(track, "mdiamdhd"));
  const Mp4Box edits = find(track, "edtselst");
  if (!is_there(edits)) return media.ticks / media.ticks_a_second;
  const size_t size = number_in(edits, 0, 1) ? 8 : 4;
  const double edit_s =
      (double)number_in(edits, 8, size) / duration_of(find(movie, "mvhd")).ticks_a_second;
  const double rest_s =
      (media.ticks - (double)number_in(edits, 8 + size, size)) / media.ticks_a_second;
  const bool is_plain = number_in(edits, 4, 4) == 1 && fabs(edit_s - rest_s) < MISSING_S / 2;
  return is_plain ? fmax(edit_s, rest_s) : 0;
}

static void read_title(Mp4Box movie, AudioInfo* info) {
  const Mp4Box tags = after(find(movie, "udtameta"), VERSION_BYTES);
  const Mp4Box title = after(find(tags, "ilst\251namdata"), TITLE_AT);
  char bytes[4 * NAME_SIZE];
  const size_t size =
      title.end - title.start < sizeof bytes ? title.end - title.start : sizeof bytes;
  const size_t got = size ? file_read_at(title.descriptor, title.start, (uint8_t*)bytes, size) : 0;
  if (got) text_import(info->title, NAME_SIZE, bytes, got);
}

bool mp4_header_read(int descriptor, AudioInfo* info) {
  const Mp4Box file = {descriptor, 0, file_size(descriptor)};
  Mp4Box rest = file;
  const bool is_whole = !is_there(take(&rest, "moof")) && !is_there(rest);
  const Mp4Box movie = find(file, "moov");
  const Mp4Box track = sound_track(movie);
  read_format(track, info);
  info->frames = llround(clamp(length_s(movie, track), 0, 1e9) * info->rate_hz);
  read_title(movie, info);
  return is_whole && is_there(find(file, "mdat")) && info->frames > 0 && info->channels >= 1 &&
         info->channels <= 2;
}

// The boxes are those of ISO/IEC 14496-12, and AAC's own header is in 14496-3.
#include "base/numbers.h"
#include "base/text.h"
#include "decode/file_span.h"
#include "decode/headers.h"

enum { NAME_BYTES = 4, HEAD_BYTES = 8, MOST_BOXES = 1000 };
enum { VERSION_BYTES = 4, SOUND_ENTRY_BYTES = 28, TITLE_AT = 8 };
enum { AAC_LOW_COMPLEXITY = 2 };

// It has no head, and is empty if there is no such box.
typedef FileSpan Mp4Box;

static bool is_there(Mp4Box box) { return span_size(box) > 0; }

// Takes the next of that name from `rest`, which is left as it is at one that does not fit.
static Mp4Box take(Mp4Box* rest, const char* name) {
  for (int i = 0; i < MOST_BOXES && is_there(*rest); i++) {
    const uint64_t stated = span_number(*rest, 0, 4);
    const size_t head = stated == 1 ? 2 * HEAD_BYTES : HEAD_BYTES;
    const uint64_t size = stated == 1 ? span_number(*rest, HEAD_BYTES, 8) : stated;
    if (size < head || size > span_size(*rest)) break;
    const Mp4Box box = span_before(*rest, size);
    *rest = span_after(*rest, size);
    if (span_begins_with(span_after(box, 4), name, NAME_BYTES)) return span_after(box, head);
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
  while (is_there(track) && span_number(find(track, "mdiahdlr"), 8, 4) != sound) {
    track = take(&movie, "trak");
  }
  return track;
}

// A descriptor is a tag, and then a size with seven bits to a byte.
static Mp4Box descriptor_in(Mp4Box box, uint64_t tag) {
  size_t size_bytes = 1;
  while (size_bytes < 4 && span_number(box, size_bytes, 1) & 0x80U) size_bytes++;
  return span_number(box, 0, 1) == tag ? span_after(box, 1 + size_bytes) : (Mp4Box){0};
}

// The entry itself calls every file stereo.
static void read_aac(Mp4Box entry, AudioInfo* info) {
  const Mp4Box stream = descriptor_in(span_after(find(entry, "esds"), VERSION_BYTES), 3);
  const Mp4Box decoder = descriptor_in(span_after(stream, 3), 4);
  const uint64_t bits = span_number(descriptor_in(span_after(decoder, 13), 5), 0, 2);
  if (bits >> 11 != AAC_LOW_COMPLEXITY) return;
  info->rate_hz = aac_rate_hz(bits >> 7 & 15);
  info->channels = (int)(bits >> 3 & 15);
}

static void read_format(Mp4Box track, AudioInfo* info) {
  const Mp4Box entries = span_after(find(track, "mdiaminfstblstsd"), VERSION_BYTES + 4);
  const Mp4Box lossless = find(span_after(find(entries, "alac"), SOUND_ENTRY_BYTES), "alac");
  info->channels = (int)span_number(lossless, 13, 1);
  info->rate_hz = (int)(span_number(lossless, 24, 4) & INT32_MAX);
  read_aac(span_after(find(entries, "mp4a"), SOUND_ENTRY_BYTES), info);
}

// The header of a movie or of its media, whose times have four bytes or eight.
typedef struct {
  double ticks_a_second, ticks;
} Duration;

static Duration duration_of(Mp4Box header) {
  const size_t size = span_number(header, 0, 1) ? 8 : 4;
  return (Duration){fmax((double)span_number(header, VERSION_BYTES + 2 * size, 4), 1),
                    (double)span_number(header, VERSION_BYTES + 2 * size + 4, size)};
}

// An edit may leave out the encoder's silence at the start. With any other, it gives 0.
static double length_s(Mp4Box movie, Mp4Box track) {
  const Duration media = duration_of(find(track, "mdiamdhd"));
  const Mp4Box edits = find(track, "edtselst");
  if (!is_there(edits)) return media.ticks / media.ticks_a_second;
  const size_t size = span_number(edits, 0, 1) ? 8 : 4;
  const double edit_s =
      (double)span_number(edits, 8, size) / duration_of(find(movie, "mvhd")).ticks_a_second;
  const double rest_s =
      (media.ticks - (double)span_number(edits, 8 + size, size)) / media.ticks_a_second;
  const bool is_plain = span_number(edits, 4, 4) == 1 && fabs(edit_s - rest_s) < MISSING_S / 2;
  return is_plain ? fmax(edit_s, rest_s) : 0;
}

static void read_title(Mp4Box movie, AudioInfo* info) {
  const Mp4Box tags = span_after(find(movie, "udtameta"), VERSION_BYTES);
  const Mp4Box title = span_after(find(tags, "ilst\251namdata"), TITLE_AT);
  uint8_t bytes[4 * NAME_SIZE] = {0};
  text_import(info->title, NAME_SIZE, (const char*)bytes, span_read(title, bytes, sizeof bytes));
}

bool mp4_header_read(int descriptor, AudioInfo* info) {
  const Mp4Box file = span_of_file(descriptor, HIGH_BYTE_FIRST);
  Mp4Box rest = file;
  const bool is_whole = !is_there(take(&rest, "moof")) && !is_there(rest);
  const Mp4Box movie = find(file, "moov");
  const Mp4Box track = sound_track(movie);
  read_format(track, info);
  info->frames = llround(clamp(length_s(movie, track), 0, 1e9) * info->rate_hz);
  read_title(movie, info);
  return is_whole && is_there(find(file, "mdat")) && info->frames > 0;
}

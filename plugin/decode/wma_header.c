// The objects are those of Microsoft's Advanced Systems Format.
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "decode/file_span.h"
#include "decode/headers.h"

// Each begins with an id and a size. The first four bytes of the ids tell them apart.
enum { ID_BYTES = 16, HEAD_BYTES = 24, NAME_BYTES = 4, MOST_OBJECTS = 1000 };
static const char HEADER[] = "\x30\x26\xB2\x75", FILE_PROPERTIES[] = "\xA1\xDC\xAB\x8C",
                  STREAM[] = "\x91\x07\xDC\xB7", DESCRIPTION[] = "\x33\x26\xB2\x75",
                  SOUND[] = "\x40\x9E\x69\xF8";

enum { OBJECTS_AT = 6 };
enum { FILE_SIZE_AT = 16, DURATION_AT = 40, PREROLL_AT = 56, FILE_FLAGS_AT = 64, IS_BROADCAST = 1 };
enum { STREAM_FLAGS_AT = 48, IS_ENCRYPTED = 0x8000, CHANNELS_AT = 56, RATE_AT = 58 };
enum { TITLE_AT = 10, UNIT_BYTES = 2 };
static const double DURATION_TICK_S = 1e-7, PREROLL_TICK_S = 1e-3;

// Takes the next of that name from `rest`, without its head. It is empty if there is none.
static FileSpan take(FileSpan* rest, const char* name) {
  for (int i = 0; i < MOST_OBJECTS; i++) {
    const uint64_t size = span_number(*rest, ID_BYTES, 8);
    if (size < HEAD_BYTES) break;
    const FileSpan object = span_before(*rest, size);
    *rest = span_after(*rest, size);
    if (span_begins_with(object, name, NAME_BYTES)) return span_after(object, HEAD_BYTES);
  }
  return (FileSpan){0};
}

static FileSpan find(FileSpan objects, const char* name) { return take(&objects, name); }

static FileSpan header_objects(FileSpan file) {
  if (!span_begins_with(file, HEADER, NAME_BYTES)) return (FileSpan){0};
  return span_after(find(file, HEADER), OBJECTS_AT);
}

// Those of a broadcast mean nothing.
static FileSpan file_properties(FileSpan file) {
  const FileSpan properties = find(header_objects(file), FILE_PROPERTIES);
  return span_number(properties, FILE_FLAGS_AT, 4) & IS_BROADCAST ? (FileSpan){0} : properties;
}

// A title that has been cut may end with the first half of a character.
static bool is_whole_character(const uint8_t* unit) {
  const uint64_t code = number_at(unit, UNIT_BYTES, LOW_BYTE_FIRST);
  return code && (code < 0xD800 || code > 0xDBFF);
}

static void read_title(FileSpan description, AudioInfo* info) {
  uint8_t bytes[4 * NAME_SIZE] = {0xFF, 0xFE};  // which says that it is UTF-16
  const FileSpan title =
      span_before(span_after(description, TITLE_AT), span_number(description, 0, 2));
  span_read(title, bytes + UNIT_BYTES, sizeof bytes - UNIT_BYTES);
  size_t size = sizeof bytes;
  while (!is_whole_character(bytes + size - UNIT_BYTES)) size -= UNIT_BYTES;
  char* text = text_decode(bytes, size, WESTERN);
  if (text) text_import(info->title, NAME_SIZE, text, strlen(text));
  free(text);
}

bool wma_header_read(int descriptor, AudioInfo* info) {
  const FileSpan file = span_of_file(descriptor, LOW_BYTE_FIRST);
  const FileSpan properties = file_properties(file);
  FileSpan rest = header_objects(file);
  read_title(find(rest, DESCRIPTION), info);
  const FileSpan stream = take(&rest, STREAM);
  const double length_s = DURATION_TICK_S * (double)span_number(properties, DURATION_AT, 8) -
                          PREROLL_TICK_S * (double)span_number(properties, PREROLL_AT, 8);
  info->channels = (int)span_number(stream, CHANNELS_AT, 2);
  info->rate_hz = (int)(span_number(stream, RATE_AT, 4) & INT32_MAX);
  info->frames = llround(clamp(length_s, 0, 1e9) * info->rate_hz);
  return span_begins_with(stream, SOUND, NAME_BYTES) && !span_size(find(rest, STREAM)) &&
         !(span_number(stream, STREAM_FLAGS_AT, 2) & IS_ENCRYPTED) && info->frames > 0;
}

bool wma_is_cut(int descriptor) {
  const FileSpan file = span_of_file(descriptor, LOW_BYTE_FIRST);
  return span_number(file_properties(file), FILE_SIZE_AT, 8) > span_size(file) + SLACK_BYTES;
}

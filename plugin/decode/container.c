#include "decode/container.h"

#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "decode/codec.h"
#include "decode/file_span.h"
#include "system/file.h"
#include "system/path.h"

enum { MAGIC_BYTES = 4, HEAD_BYTES = 40, MOST_CHUNKS = 1000, MOST_TAGS = 8 };
enum { ID3_HEAD_BYTES = 10 };
enum { RIFF_SIZE_AT = 4, RF64_WHOLE_AT = 20, RF64_SIZE_AT = 28, OLD_TAG_BYTES = 128 };

// A format whose parts each begin with a name and a size.
typedef struct {
  const char *magic, *sound_chunk;
  size_t first_chunk, name_bytes, size_bytes, alignment;
  ByteOrder order;
  bool size_includes_head;
} Chunked;

static const Chunked CHUNKED[] = {
    {"RIFF", "data", 12, 4, 4, 2, LOW_BYTE_FIRST, false},
    {"RF64", "data", 12, 4, 4, 2, LOW_BYTE_FIRST, false},
    {"RIFX", "data", 12, 4, 4, 2, HIGH_BYTE_FIRST, false},
    {"riff", "data", 40, 16, 8, 8, LOW_BYTE_FIRST, true},
    {"FORM", "SSND", 12, 4, 4, 2, HIGH_BYTE_FIRST, false},
    {"caff", "data", 8, 4, 8, 1, HIGH_BYTE_FIRST, false},
};

typedef struct {
  uint8_t at[HEAD_BYTES];
} Head;

// Past the file's end it has zeros.
static Head head_at(int descriptor, size_t start) {
  Head head = {0};
  file_read_at(descriptor, start, head.at, sizeof head.at);
  return head;
}

static bool has(const uint8_t* bytes, const char* magic) {
  return !memcmp(bytes, magic, strlen(magic));
}

static const Chunked* chunked_format(const Head* head) {
  for (int i = 0; i < COUNT_OF(CHUNKED); i++) {
    if (has(head->at, CHUNKED[i].magic)) return &CHUNKED[i];
  }
  return NULL;
}

// An ID3 tag's size has seven bits to a byte.
static size_t after_tags(int descriptor) {
  size_t start = 0;
  Head head = head_at(descriptor, 0);
  for (int tag = 0; tag < MOST_TAGS && has(head.at, "ID3"); tag++) {
    size_t size = 0;
    for (int i = 6; i < ID3_HEAD_BYTES; i++) size = size << 7 | (head.at[i] & 0x7FU);
    start += ID3_HEAD_BYTES + size;
    head = head_at(descriptor, start);
  }
  return start;
}

Container container_of(int descriptor, const char* path) {
  static const char* const MP3_ENDINGS[] = {".mp3", ".mp2", NULL};
  const size_t start = after_tags(descriptor);
  const Head head = head_at(descriptor, start);
  if (chunked_format(&head) || has(head.at, "fLaC") || has(head.at, "OggS")) {
    return CONTAINER_SNDFILE;
  }
  const bool has_sync = head.at[0] == 0xFF && head.at[1] >= 0xE0;
  const bool is_raw_aac = has_sync && !(head.at[1] & 6);  // where MPEG audio has its layer
  const bool is_wma = has(head.at, "\x30\x26\xB2\x75");
  const bool is_matroska = has(head.at, "\x1A\x45\xDF\xA3");
  if (has(head.at + MAGIC_BYTES, "ftyp") || is_raw_aac || is_wma || is_matroska) {
    return CONTAINER_FFMPEG;
  }
  return has_sync || start || is_among(file_ending(path), MP3_ENDINGS) ? CONTAINER_MP3
                                                                       : CONTAINER_SNDFILE;
}

// With no way to go back, a program writes nearly the largest size, signed or unsigned.
static bool is_placeholder(uint64_t size, size_t size_bytes) {
  const uint64_t top = size >> (size_bytes == sizeof size ? 56 : 24);
  return top == 0x7F || top == 0x80 || top == 0xFF;
}

// Or it writes 0, and then the whole has no true size either. `stated` is where the sound's is, and
// `start` where it counts from. Returns false if the file is cut.
static bool check_sound_size(FileView* view, const Chunked* format, const Head* first,
                             MendedNumber stated, size_t start) {
  const size_t whole = view->span.end;
  MendedNumber outer = {RIFF_SIZE_AT, format->size_bytes == 4 ? 4 : 0, whole - 8};
  if (has(first->at, "RF64")) {
    stated = (MendedNumber){RF64_SIZE_AT, 8, number_at(first->at + RF64_SIZE_AT, 8, format->order)};
    outer = (MendedNumber){RF64_WHOLE_AT, 8, whole - 8};
  }
  const bool is_too_large = stated.number > whole - start + SLACK_BYTES;
  const bool is_unstated = is_too_large ? is_placeholder(stated.number, stated.size)
                                        : !stated.number && span_number(view->span, outer.at,
                                                                        outer.size) != outer.number;
  if (is_unstated && (stated.size == 8 || whole <= UINT32_MAX)) {
    view->mends[0] = (MendedNumber){stated.at, stated.size, whole - start};
    view->mends[1] = outer;
  }
  return is_unstated || !is_too_large;
}

static bool check_sound_chunk(FileView* view, const Chunked* format, const Head* first) {
  const int descriptor = view->span.descriptor;
  const size_t whole = file_size(descriptor);
  const size_t head_bytes = format->name_bytes + format->size_bytes;
  size_t start = format->first_chunk;
  for (int chunk = 0; chunk < MOST_CHUNKS && start + head_bytes <= whole; chunk++) {
    const Head head = head_at(descriptor, start);
    const uint64_t size =
        number_at(head.at + format->name_bytes, format->size_bytes, format->order);
    const MendedNumber stated = {start + format->name_bytes, format->size_bytes, size};
    if (!format->size_includes_head) start += head_bytes;
    if (has(head.at, format->sound_chunk)) {
      return check_sound_size(view, format, first, stated, start);
    }
    if (size > whole - start) return true;  // it has no sound at all, which libsndfile will say
    start += (size + format->alignment - 1) / format->alignment * format->alignment;
  }
  return true;
}

// The pages that begin streams come first in each piece. Returns false if it ends within a page.
static bool end_at_next_piece(FileView* view) {
  bool is_past_start = false;
  size_t body_bytes = 0;
  OggPage page;
  const bool is_flac =
      ogg_page_read(view->span, &page) && span_begins_with(page.body, "\177FLAC", 5);
  FileSpan rest = view->span;
  for (; ogg_page_read(rest, &page) && !(page.begins_stream && is_past_start); rest = page.rest) {
    is_past_start |= !page.begins_stream;
    body_bytes += span_size(page.body);
  }
  if (is_flac && body_bytes > OGG_FLAC_HEAD_BYTES) {
    view->unpaged_size = body_bytes - OGG_FLAC_HEAD_BYTES;
  }
  if (!ogg_page_read(rest, &page)) return !span_begins_with(rest, "OggS", MAGIC_BYTES);
  view->span.end = rest.start;
  return true;
}

bool container_first_piece(int descriptor, FileView* view) {
  const size_t start = after_tags(descriptor);
  const Head head = head_at(descriptor, start);
  const Chunked* format = start ? NULL : chunked_format(&head);
  *view = (FileView){
      .span = span_after(span_of_file(descriptor, format ? format->order : LOW_BYTE_FIRST), start)};
  if (format) return check_sound_chunk(view, format, &head);
  const size_t before_tag = span_size(view->span) - OLD_TAG_BYTES;
  if (span_begins_with(span_after(view->span, before_tag), "TAG", 3)) {
    view->span = span_before(view->span, before_tag);
  }
  return !has(head.at, "OggS") || end_at_next_piece(view);
}

bool container_next_piece(FileView* view, bool* is_cut) {
  const FileSpan rest =
      span_after(span_of_file(view->span.descriptor, view->span.order), view->span.end);
  if (!span_begins_with(rest, "OggS", MAGIC_BYTES)) return false;
  *view = (FileView){.span = rest};
  *is_cut = !end_at_next_piece(view);
  return true;
}

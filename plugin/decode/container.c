#include "decode/container.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "decode/codec.h"
#include "decode/file_span.h"
#include "system/file.h"
#include "system/path.h"

enum { MAGIC_BYTES = 4, HEAD_BYTES = 40, MOST_CHUNKS = 1000, MOST_TAGS = 8 };
enum { ID3_HEAD_BYTES = 10, OGG_HEAD_BYTES = 27, LONGEST_OGG_PAGE = 65307 };
enum { RF64_SIZE_AT = 28 };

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

static bool sound_chunk_is_cut(int descriptor, const Chunked* format, const Head* first) {
  const size_t whole = file_size(descriptor);
  const size_t head_bytes = format->name_bytes + format->size_bytes;
  size_t start = format->first_chunk;
  for (int chunk = 0; chunk < MOST_CHUNKS && start + head_bytes <= whole; chunk++) {
    const Head head = head_at(descriptor, start);
    size_t size_bytes = format->size_bytes;
    uint64_t size = number_at(head.at + format->name_bytes, size_bytes, format->order);
    if (!format->size_includes_head) start += head_bytes;
    if (has(head.at, format->sound_chunk)) {
      if (has(first->at, "RF64")) {
        size = number_at(first->at + RF64_SIZE_AT, size_bytes = 8, format->order);
      }
      return !is_placeholder(size, size_bytes) && size > whole - start + SLACK_BYTES;
    }
    if (size > whole - start) return false;  // it has no sound at all, which libsndfile will say
    start += (size + format->alignment - 1) / format->alignment * format->alignment;
  }
  return false;
}

// A page's head is followed by the sizes of its parts, a byte each.
static bool page_fits(const uint8_t* page, size_t left) {
  size_t size = OGG_HEAD_BYTES + (size_t)page[OGG_HEAD_BYTES - 1];
  if (size > left) return false;
  for (size_t part = size; part > OGG_HEAD_BYTES; part--) size += page[part - 1];
  return size <= left;
}

static bool last_page_is_cut(int descriptor) {
  const size_t whole = file_size(descriptor);
  const size_t start = whole > LONGEST_OGG_PAGE ? whole - LONGEST_OGG_PAGE : 0;
  uint8_t* tail = malloc(LONGEST_OGG_PAGE);
  const size_t size = tail ? file_read_at(descriptor, start, tail, LONGEST_OGG_PAGE) : 0;
  size_t left = MAGIC_BYTES;
  while (left <= size && !has(tail + size - left, "OggS")) left++;
  const bool cut = left <= size && (left < OGG_HEAD_BYTES || !page_fits(tail + size - left, left));
  free(tail);
  return cut;
}

bool container_is_cut(int descriptor) {
  const Head head = head_at(descriptor, 0);
  const Chunked* format = chunked_format(&head);
  if (format) return sound_chunk_is_cut(descriptor, format, &head);
  return has(head.at, "OggS") && last_page_is_cut(descriptor);
}

#include "decode/file_span.h"

#include <string.h>
#include <unistd.h>

#include "system/file.h"

enum { LONGEST_NAME = 16 };

uint64_t number_at(const uint8_t* bytes, size_t size, ByteOrder order) {
  uint64_t number = 0;
  for (size_t i = 0; i < size; i++) {
    number = number << 8 | bytes[order == HIGH_BYTE_FIRST ? i : size - 1 - i];
  }
  return number;
}

FileSpan span_of_file(int descriptor, ByteOrder order) {
  return (FileSpan){descriptor, 0, file_size(descriptor), order};
}

FileSpan span_before(FileSpan span, uint64_t bytes) {
  if (bytes < span_size(span)) span.end = span.start + (size_t)bytes;
  return span;
}

FileSpan span_after(FileSpan span, uint64_t bytes) {
  span.start = span_before(span, bytes).end;
  return span;
}

size_t span_read(FileSpan span, uint8_t* bytes, size_t room) {
  const size_t size = span_size(span_before(span, room));
  return size ? file_read_at(span.descriptor, span.start, bytes, size) : 0;
}

size_t span_stream(FileSpan span, uint8_t* bytes, size_t room) {
  const size_t size = span_size(span_before(span, room));
  if (!size || lseek(span.descriptor, (off_t)span.start, SEEK_SET) < 0) return 0;
  size_t got = 0;
  for (ssize_t more = 0;
       got < size && (more = read(span.descriptor, bytes + got, size - got)) > 0;) {
    got += (size_t)more;
  }
  return got;
}

uint64_t span_number(FileSpan span, size_t at, size_t size) {
  uint8_t bytes[sizeof(uint64_t)] = {0};
  const bool is_within = span_read(span_after(span, at), bytes, size) == size;
  return is_within ? number_at(bytes, size, span.order) : 0;
}

bool span_begins_with(FileSpan span, const char* name, size_t size) {
  uint8_t bytes[LONGEST_NAME] = {0};
  return span_read(span, bytes, size) == size && !memcmp(bytes, name, size);
}

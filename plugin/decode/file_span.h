// Reads a header's numbers and names from a stretch of a file, and never from beyond it.
// Not for the audio thread.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { LOW_BYTE_FIRST, HIGH_BYTE_FIRST } ByteOrder;

/// Of up to eight bytes.
uint64_t number_at(const uint8_t* bytes, size_t size, ByteOrder order);

/// Zeroed, it is empty.
typedef struct {
  int descriptor;
  size_t start, end;
  ByteOrder order;
} FileSpan;

FileSpan span_of_file(int descriptor, ByteOrder order);

static inline size_t span_size(FileSpan span) { return span.end - span.start; }

/// Its first so many bytes, and the rest. Either may be empty.
FileSpan span_before(FileSpan span, uint64_t bytes);
FileSpan span_after(FileSpan span, uint64_t bytes);

/// Returns how many bytes it has read.
size_t span_read(FileSpan span, uint8_t* bytes, size_t room);

/// The same, by the descriptor's own position. In a browser, that is far quicker for one that goes
/// on through a file.
size_t span_stream(FileSpan span, uint8_t* bytes, size_t room);

/// Gives 0 for one that goes past the end.
uint64_t span_number(FileSpan span, size_t at, size_t size);

/// For a name of up to 16 bytes.
bool span_begins_with(FileSpan span, const char* name, size_t size);

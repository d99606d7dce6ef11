// Raw AAC is a row of frames, each with a header of its own: ADTS, in ISO/IEC 14496-3.
#include "base/numbers.h"
#include "decode/file_span.h"
#include "decode/headers.h"

enum { HEAD_BYTES = 7, PIECE_BYTES = 1 << 15, FRAMES_A_BLOCK = 1024 };
enum { SYNC = 0xFFF, LOW_COMPLEXITY = 1 };

int aac_rate_hz(uint64_t number) {
  static const int RATES_HZ[] = {96000, 88200, 64000, 48000, 44100, 32000};
  return number < COUNT_OF(RATES_HZ) ? RATES_HZ[number] : 0;
}

static uint64_t bits_of(uint64_t head, int first, int count) {
  return head >> (8 * HEAD_BYTES - first - count) & ((1U << count) - 1);
}

static uint64_t format_of(uint64_t head) { return bits_of(head, 0, 28); }
static size_t size_of(uint64_t head) { return (size_t)bits_of(head, 30, 13); }
static int64_t blocks_of(uint64_t head) { return 1 + (int64_t)bits_of(head, 54, 2); }

// Gives 0 unless the frames are all of one format, and end where the file does.
static int64_t count_blocks(FileSpan rest, uint64_t format) {
  int64_t blocks = 0;
  while (span_size(rest)) {
    uint8_t piece[PIECE_BYTES];
    const size_t got = span_read(rest, piece, sizeof piece);
    size_t at = 0;
    while (at + HEAD_BYTES <= got) {
      const uint64_t head = number_at(piece + at, HEAD_BYTES, rest.order);
      if (format_of(head) != format || size_of(head) <= HEAD_BYTES) return 0;
      blocks += blocks_of(head);
      at += size_of(head);
    }
    if (!at || at > span_size(rest)) return 0;
    rest = span_after(rest, at);
  }
  return blocks;
}

bool aac_header_read(int descriptor, AudioInfo* info) {
  const FileSpan file = span_of_file(descriptor, HIGH_BYTE_FIRST);
  const uint64_t head = span_number(file, 0, HEAD_BYTES);
  if (bits_of(head, 0, 12) != SYNC || bits_of(head, 16, 2) != LOW_COMPLEXITY) return false;
  info->rate_hz = aac_rate_hz(bits_of(head, 18, 4));
  info->channels = (int)bits_of(head, 23, 3);
  info->frames = FRAMES_A_BLOCK * count_blocks(file, format_of(head));
  return info->frames > 0;
}

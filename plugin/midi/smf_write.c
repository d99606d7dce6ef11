#include <errno.h>
#include <math.h>
#include <string.h>

#include "midi/smf.h"

enum { TICKS_A_QUARTER = 24000, LONGEST_DELTA = 0x0FFFFFFF };
static const double QUARTERS_A_SECOND = 2;

typedef enum { BY_SECONDS, BY_QUARTERS } Placing;

// With no file, it only counts: the track's length must be written before the track.
typedef struct {
  FILE* file;
  Placing placing;
  uint32_t size;
  int64_t tick;
} Writer;

static void put(Writer* writer, const void* bytes, size_t size) {
  if (writer->file) (void)fwrite(bytes, 1, size, writer->file);  // ferror() is asked at the end
  writer->size += (uint32_t)size;
}

static void put_number(Writer* writer, uint32_t number, int size) {
  while (size--) put(writer, &(uint8_t){(uint8_t)(number >> 8 * size)}, 1);
}

static void put_quantity(Writer* writer, uint32_t quantity) {
  for (int shift = 21; shift > 0; shift -= 7) {
    if (quantity >> shift) put_number(writer, quantity >> shift | 0x80, 1);
  }
  put_number(writer, quantity & 0x7F, 1);
}

static void put_delta(Writer* writer, double time_s, double quarters) {
  if (writer->placing == BY_SECONDS) quarters = time_s * QUARTERS_A_SECOND;
  int64_t delta = llround(fmax(quarters * TICKS_A_QUARTER - (double)writer->tick, 0));
  writer->tick += delta;
  for (; delta > LONGEST_DELTA; delta -= LONGEST_DELTA) {
    put_quantity(writer, LONGEST_DELTA);
    put_number(writer, 0xFF0100, 3);  // an empty text, to carry the time
  }
  put_quantity(writer, (uint32_t)delta);
}

static void put_track(Writer* writer, const Sequence* sequence) {
  if (writer->placing == BY_SECONDS) {
    put(writer, "\x00\xFF\x51\x03\x07\xA1\x20", 7);  // 500,000 µs a quarter note
  }
  for (size_t i = 0; i < sequence->count; i++) {
    const Event* event = &sequence->events[i];
    const uint8_t* bytes = event_bytes(sequence, event);
    const uint32_t skipped = bytes[0] == SMF_META && event->size > 1 ? 2 : bytes[0] == MIDI_SYSEX;
    put_delta(writer, event->time_s, event->quarters);
    if (!event_message(sequence, event).status) {
      put(writer, bytes, skipped);
      if (!skipped) put_number(writer, MIDI_SYSEX_END, 1);  // F7 escapes clock and such
      put_quantity(writer, event->size - skipped);
    }
    put(writer, bytes + skipped, event->size - skipped);
  }
  put_delta(writer, sequence->end_s, sequence->end_quarters);
  put_number(writer, 0xFF2F00, 3);
}

static const char* write_file(FILE* file, const Sequence* sequence, Placing placing) {
  Writer counter = {.placing = placing};
  put_track(&counter, sequence);
  Writer writer = {.file = file, .placing = placing};
  put(&writer, "MThd\0\0\0\6\0\0\0\1", 12);
  put_number(&writer, TICKS_A_QUARTER, 2);
  put(&writer, "MTrk", 4);
  put_number(&writer, counter.size, 4);
  put_track(&writer, sequence);
  return fflush(file) || ferror(file) ? strerror(errno) : NULL;
}

const char* smf_write(FILE* file, const Sequence* sequence) {
  return write_file(file, sequence, BY_SECONDS);
}

const char* smf_write_score(FILE* file, const Sequence* sequence) {
  return write_file(file, sequence, BY_QUARTERS);
}

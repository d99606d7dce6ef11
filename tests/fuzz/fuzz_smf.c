// libFuzzer target: any bytes are read or refused, and what is read can be written and read again.
#include <stdlib.h>

#include "midi/smf.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

static void check_round_trip(const Sequence* midi) {
  char* bytes = NULL;
  size_t size = 0;
  FILE* file = open_memstream(&bytes, &size);
  if (!file || smf_write(file, midi) || fclose(file)) abort();
  Sequence again;
  if (smf_parse((const uint8_t*)bytes, size, &again, NULL) || again.count > midi->count) abort();
  sequence_free(&again);
  free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Sequence midi;
  if (smf_parse(data, size, &midi, NULL)) return 0;
  double before_s = 0;
  for (size_t i = 0; i < midi.count; i++) {
    const Event* event = &midi.events[i];
    if (!(event->time_s >= before_s && event->time_s <= midi.end_s)) abort();
    if (!event->size || event->offset + event->size > midi.stored) abort();
    before_s = event->time_s;
  }
  if (midi.end_s < 1e6) check_round_trip(&midi);
  sequence_free(&midi);
  return 0;
}

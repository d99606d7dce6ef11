// libFuzzer target: any bytes are read or refused. What is read can be written and read again, and
// is refused or charted as a clip.
#include <stdlib.h>

#include "clip/form_reader.h"
#include "clip/tempo_map.h"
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

static void check_bars(const Clip* clip, bool compound) {
  Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = 4, .compound = compound});
  const TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  if (!tempo_map_bars(&map, &chart) != !clip->notes.channels) abort();
  int64_t tick = 0;
  for (int number = 0; number < 64; number++) {
    const ChartBar bar = chart_bar_of(&chart, tick);
    if (bar.number != number || bar.first != tick || bar.ticks < 1) abort();
    tick += bar.ticks;
  }
}

static void check_clip(Sequence* midi, const Sequence* metas) {
  Clip* clip = calloc(1, sizeof *clip);
  SongStart song_start;
  Error error;
  if (form_read(midi, metas, NULL, &clip->form, &song_start, &error) &&
      midi_part_make(&clip->notes, midi, song_start.origin, song_start.pickup, &error)) {
    check_bars(clip, false);
    check_bars(clip, true);
  }
  clip_free(clip);
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Sequence midi;
  Sequence metas = {0};
  if (smf_parse(data, size, &midi, &metas)) return 0;
  double before_s = 0;
  for (size_t i = 0; i < midi.count; i++) {
    const Event* event = &midi.events[i];
    if (!(event->time_s >= before_s && event->time_s <= midi.end_s)) abort();
    if (!event->size || event->offset + event->size > midi.stored) abort();
    before_s = event->time_s;
  }
  if (midi.end_s < 1e6) check_round_trip(&midi);
  check_clip(&midi, &metas);
  sequence_free(&midi);
  sequence_free(&metas);
  return 0;
}

#include "app/edit/song_grid.h"

#include "app/analysis/beat_network.h"
#include "base/text.h"
#include "clip/tempo_map.h"
#include "decode/decoder.h"

enum { PIECE_FRAMES = 2048 };

static Clip* load_plain(const char* list_path, const ListedSong* song, const char* built_in,
                        double rate_hz, Error* error) {
  ListedSong plain = *song;
  plain.semitones = 0;
  SongSource source = {.audio = {&SOUND_FILES, rate_hz}, .built_in = built_in};
  text_copy(source.path, PATH_SIZE, list_path);
  return song_source_load(&source, &plain, error);
}

bool song_grid_open(SongGrid* grid, const char* list_path, const ListedSong* song,
                    const char* built_in, double rate_hz, Error* error) {
  Clip* clip = grid->clip = load_plain(list_path, song, built_in, rate_hz, error);
  if (!clip || !(clip->recording || clip->notes.channels)) return clip != NULL;
  const Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = USUAL_METER});
  TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  tempo_map_mark_sections(&map, &chart, &clip->form);
  if (clip->recording) {
    grid->length_s = (double)clip->recording->frames / clip->recording->rate_hz;
  } else {
    map = tempo_map_as_written(map);
    grid->length_s =
        tempo_map_seconds(&map, beats_of(chart_form_tick(&chart, tempo_map_bars(&map, &chart))));
  }
  return timing_of_clip(clip, grid->length_s, &grid->timing) || fail_for_memory(error);
}

void song_grid_free(SongGrid* grid) {
  clip_free(grid->clip);
  grid_free(&grid->timing.grid);
  grid->clip = NULL;
}

void song_grid_sound(const SongGrid* grid, int64_t frame, float sides[2], Error* error) {
  Recording* recording = grid->clip->recording;
  while (atomic_load_explicit(&recording->decoded, memory_order_relaxed) <= frame) {
    recording_decode(recording, error);
  }
  sides[0] = sides[1] = 0;
  for (Bus bus = 0; bus < BUSES; bus++) {
    const Mix* mix = &recording->buses[bus];
    const bool is_heard = bus != BUS_EARS && !(recording->timecode_buses >> bus & 1);
    const float scale = mix->channels && is_heard ? mix->scales[frame / SPAN_FRAMES] : 0;
    if (scale == 0) continue;
    sides[0] += scale * (float)mix->samples[frame * mix->channels];
    sides[1] += scale * (float)mix->samples[(frame + 1) * mix->channels - 1];
  }
}

bool song_grid_chances(const SongGrid* song, Frames* chances) {
  const int64_t frames = song->clip->recording->frames;
  Spectrogram* spectrogram = spectrogram_new();
  Error damage;
  bool heard = true;
  for (int64_t frame = 0; heard && frame < frames;) {
    float mono[PIECE_FRAMES];
    int count = 0;
    for (float sides[2]; count < PIECE_FRAMES && frame < frames; count++) {
      song_grid_sound(song, frame++, sides, &damage);
      mono[count] = (sides[0] + sides[1]) / 2;
    }
    heard = spectrogram_feed(spectrogram, mono, count);
  }
  Spectra spectra;
  heard = heard && spectrogram_finish(spectrogram, &spectra) && beat_chances(&spectra, chances);
  spectrogram_free(spectrogram);
  return heard;
}

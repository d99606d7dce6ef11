#include "app/regrid/click_preview.h"

#include <stdio.h>

#include "app/render/wav.h"
#include "sound/click_synth.h"
#include "system/safe_file.h"

enum { SIDES = 2 };
static const double CLICK_PEAK = 0.4;
static const float MUSIC_GAIN = 0.6F;  // so that the two together do not clip

// What goes only to the ears is left out: a second click would confuse.
static bool put_frames(FILE* file, const SongGrid* song, const BeatGrid* grid, Error* error) {
  const Recording* recording = song->clip->recording;
  ClickSynth click = {0};
  Error damage = {0};
  const GridBeat* beat = grid->beats;
  wav_begin(file, (uint32_t)lround(recording->rate_hz), SIDES, (uint32_t)recording->frames);
  for (int64_t frame = 0; frame < recording->frames && !ferror(file) && !*damage.text; frame++) {
    if (beat < grid->beats + grid->count && beat->time_s * recording->rate_hz <= (double)frame) {
      click_synth_strike(&click, recording->rate_hz, !beat++->place, CLICK_PEAK);
    }
    float sides[SIDES];
    song_grid_sound(song, frame, sides, &damage);
    for (int side = 0; side < SIDES; side++) sides[side] *= MUSIC_GAIN;
    click_synth_render(&click, &sides[0], &sides[1], 1);
    for (int side = 0; side < SIDES; side++) wav_add_sample(file, sides[side]);
  }
  return !*damage.text || fail(error, "%s", damage.text);
}

bool click_preview_write(const SongGrid* song, const BeatGrid* grid, const char* path,
                         Error* error) {
  SafeFile safe;
  const bool put = safe_file_open(&safe, path, error) && put_frames(safe.file, song, grid, error);
  return safe_file_close(&safe, put && safe_file_flush(&safe, error), error);
}

#include "app/edit/click_preview.h"

#include "app/render/wav.h"
#include "host-test/complain.h"
#include "host-test/safe_file.h"
#include "sound/click_synth.h"

enum { SIDES = 2 };
static const double CLICK_PEAK = 0.4;
static const float MUSIC_GAIN = 0.6F;  // so that the two together do not clip

// What goes only to the ears is left out: a second click would confuse.
static bool put_frames(FILE* file, const SongGrid* song, const BeatGrid* grid) {
  const Recording* recording = song->clip->recording;
  ClickSynth click = {0};
  LoadError error = {""};
  const GridBeat* beat = grid->beats;
  wav_begin(file, (uint32_t)lround(recording->rate_hz), SIDES, (uint32_t)recording->frames);
  for (int64_t frame = 0; frame < recording->frames && !ferror(file) && !*error.text; frame++) {
    if (beat < grid->beats + grid->count && beat->time_s * recording->rate_hz <= (double)frame) {
      click_synth_strike(&click, recording->rate_hz, !beat++->place, CLICK_PEAK);
    }
    float sides[SIDES];
    song_grid_sound(song, frame, sides, &error);
    for (int side = 0; side < SIDES; side++) sides[side] *= MUSIC_GAIN;
    click_synth_render(&click, &sides[0], &sides[1], 1);
    for (int side = 0; side < SIDES; side++) wav_add_sample(file, sides[side]);
  }
  return !*error.text || complain("%s", error.text);
}

bool click_preview_write(const SongGrid* song, const BeatGrid* grid, const char* path) {
  SafeFile safe;
  const bool put = safe_file_open(&safe, path) && put_frames(safe.file, song, grid);
  return safe_file_close(&safe, put && safe_file_flush(&safe));
}

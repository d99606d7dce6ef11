#include "app/import/click_preview.h"

#include "app/render/wav.h"
#include "host-test/complain.h"
#include "host-test/safe_file.h"
#include "setlist/library.h"
#include "sound/click_synth.h"

enum { SIDES = 2 };
static const double CLICK_PEAK = 0.4;
static const float MUSIC_GAIN = 0.6F;  // so that the two together do not clip

// What goes only to the ears is left out: a second click would confuse.
static float hall_sample(const Recording* recording, int64_t frame, int side) {
  float sum = 0;
  for (Bus bus = 0; bus < BUSES; bus++) {
    const Mix* mix = &recording->buses[bus];
    if (!mix->channels || bus == BUS_EARS) continue;
    const float scale = mix->scales[frame / SPAN_FRAMES];
    if (scale > 0) sum += scale * (float)mix->samples[frame * mix->channels + side % mix->channels];
  }
  return sum;
}

static void put_frames(FILE* file, const Recording* recording, const BeatGrid* grid) {
  ClickSynth click = {0};
  const GridBeat* beat = grid->beats;
  for (int64_t frame = 0; frame < recording->frames && !ferror(file); frame++) {
    if (beat < grid->beats + grid->count && beat->time_s * recording->rate_hz <= (double)frame) {
      click_synth_strike(&click, recording->rate_hz, !beat++->place, CLICK_PEAK);
    }
    float sides[SIDES];
    for (int side = 0; side < SIDES; side++) {
      sides[side] = MUSIC_GAIN * hall_sample(recording, frame, side);
    }
    click_synth_render(&click, &sides[0], &sides[1], 1);
    for (int side = 0; side < SIDES; side++) wav_add_sample(file, sides[side]);
  }
}

bool click_preview_write(Recording* recording, const BeatGrid* grid, const char* path) {
  LoadError error;
  while (!recording_is_whole(recording)) {
    if (!library_decode(recording, &error)) return complain("%s", error.text);
  }
  SafeFile safe;
  const bool opened = safe_file_open(&safe, path);
  if (opened) {
    wav_begin(safe.file, (uint32_t)lround(recording->rate_hz), SIDES, (uint32_t)recording->frames);
    put_frames(safe.file, recording, grid);
  }
  return safe_file_close(&safe, opened && safe_file_flush(&safe));
}

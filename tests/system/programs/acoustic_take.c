// Writes a count-in and some bars of rock on a synthetic kit, as a WAV file at 48 kHz.
//
//   acoustic-take FILE BPM BARS PEAK_DB
#include <sndfile.h>
#include <stdlib.h>

#include "../../support/synthesis.h"

enum { RATE_HZ = 48000 };

int main(int count, char** words) {
  if (count != 5) return EXIT_FAILURE;
  static Drummer drummer;
  drummer = drummer_make(strtod(words[2], NULL), 1);
  drummer_count_in(&drummer, 4, STICKS);
  drummer_play(&drummer, &ROCK, (int)strtol(words[3], NULL, 10));
  MonoSound track = track_silent(RATE_HZ, drummer.now_s);
  track_mix(&track, synthesise_drums(drummer_finish(&drummer), RATE_HZ, drummer.now_s),
            strtod(words[4], NULL));
  SF_INFO info = {.samplerate = RATE_HZ, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
  SNDFILE* file = sf_open(words[1], SFM_WRITE, &info);
  const sf_count_t frames = (sf_count_t)track.frames;
  const bool done = file && sf_write_float(file, track.samples, frames) == frames;
  free(track.samples);
  sequence_free(&drummer.midi);
  return done && !sf_close(file) ? EXIT_SUCCESS : EXIT_FAILURE;
}

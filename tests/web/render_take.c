// Renders a take as `forebeat render` does, with nothing but the core, so that it can be built both
// natively and for a browser.
//
//   render-take BUNDLE TAKE EVENTS PLAYER [CLIP]    a take is a MIDI file, or a microphone's sound
#include <stdio.h>
#include <stdlib.h>

#include "app/render/render.h"
#include "midi/smf.h"

enum { RATE_HZ = 48000, BLOCK = 128 };

static void print_line(void* unused, LogLevel level, const char* line) {
  (void)unused, (void)level;
  puts(line);
}

static bool read_take(const char* path, Sequence* take, MicFile* mic, Error* error) {
  if (!smf_read(path, take, NULL)) return true;
  const bool is_open = mic_file_open(mic, path, error);
  take->end_s = mic->length_s;
  return is_open;
}

int main(int count, char** words) {
  float controls[CONTROL_COUNT];
  Sequence take = {0};
  MicFile mic = {0};
  Error error = {0};
  if (count < 5) return EXIT_FAILURE;
  controls_default(controls);
  controls[control_find("player")] = strtof(words[4], NULL);
  controls[control_find("clock")] = 1;
  const RenderJob job = {words[2], &take, &mic, .tail_s = 1, .block = BLOCK, .events = words[3]};
  Playback* playback = playback_new(RATE_HZ, controls, words[1], (Log){print_line, NULL}, &error);
  const bool is_rendered =
      playback && read_take(words[2], &take, &mic, &error) &&
      (count < 6 || playback_set_text(playback, TEXT_CLIP, words[5], &error)) &&
      render(playback, &job, &error);
  if (!is_rendered) puts(error.text);
  playback_free(playback);
  sequence_free(&take);
  return is_rendered ? EXIT_SUCCESS : EXIT_FAILURE;
}

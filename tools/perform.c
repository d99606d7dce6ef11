// Writes a generated performance as a MIDI file, and prints the times of its beats.
//
//   perform song OUT.mid            counts in, speeds up, fills and breaks: 19 s
//   perform rock OUT.mid BPM BARS   counts in, and keeps time
#include <stdlib.h>
#include <string.h>

#include "drummer.h"
#include "midi/smf.h"

static void play_song(Drummer* drummer) {
  drummer_play(drummer, &ROCK, 2);
  drummer_ramp(drummer, &ROCK, 3, 126);
  drummer_play(drummer, &FILL, 1);
  drummer_play(drummer, &SILENT_BAR, 1);
  drummer_play(drummer, &FUNK, 1);
}

int main(int argc, char** argv) {
  const bool song = argc == 3 && !strcmp(argv[1], "song");
  const double bpm = argc == 5 && !strcmp(argv[1], "rock") ? strtod(argv[3], NULL) : song ? 112 : 0;
  if (!(bpm > 0)) {
    (void)fputs("usage: perform song OUT.mid | perform rock OUT.mid BPM BARS\n", stderr);
    return EXIT_FAILURE;
  }
  Drummer drummer = drummer_make(bpm, 1);
  drummer_count_in(&drummer, 4, STICKS);
  if (song) play_song(&drummer);
  if (!song) drummer_play(&drummer, &ROCK, (int)strtol(argv[4], NULL, 10));
  for (int beat = 0; beat < drummer.beat_count; beat++) {
    printf("%.6f\n", drummer.beats[beat].time_s);
  }

  FILE* file = fopen(argv[2], "wb");
  const bool written = file && !smf_write(file, drummer_finish(&drummer));
  sequence_free(&drummer.midi);
  if (file && !fclose(file) && written) return EXIT_SUCCESS;
  perror(argv[2]);
  return EXIT_FAILURE;
}

// Writes a generated performance as a MIDI file, and prints the times of its beats.
//
//   perform song OUT.mid            counts in, speeds up, fills and breaks: 19 s
//   perform rock OUT.mid BPM BARS   counts in, and keeps time
//   perform set OUT.mid             two short songs with a second between, and a break in the last
#include <stdlib.h>
#include <string.h>

#include "app/demo/drummer.h"
#include "midi/smf.h"

static void play_song(Drummer* drummer) {
  drummer_play(drummer, &ROCK, 2);
  drummer_ramp(drummer, &ROCK, 3, 126);
  drummer_play(drummer, &FILL, 1);
  drummer_play(drummer, &SILENT_BAR, 1);
  drummer_play(drummer, &FUNK, 1);
}

static void play_set(Drummer* drummer) {
  drummer_play(drummer, &ROCK, 2);
  drummer->now_s += 1;
  drummer->bpm = 190;
  drummer_count_in(drummer, 4, STICKS);
  drummer_play(drummer, &ROCK, 4);
  drummer_play(drummer, &SILENT_BAR, 3);
  drummer_play(drummer, &ROCK, 3);
}

int main(int argc, char** argv) {
  const bool song = argc == 3 && !strcmp(argv[1], "song");
  const bool set = argc == 3 && !strcmp(argv[1], "set");
  const bool rock = argc == 5 && !strcmp(argv[1], "rock");
  const double bpm = rock ? strtod(argv[3], NULL) : song ? 112 : set ? 160 : 0;
  if (!(bpm > 0)) {
    (void)fputs("usage: perform song|set OUT.mid | perform rock OUT.mid BPM BARS\n", stderr);
    return EXIT_FAILURE;
  }
  Drummer drummer = drummer_make(bpm, 1);
  drummer_count_in(&drummer, 4, STICKS);
  if (song) play_song(&drummer);
  if (set) play_set(&drummer);
  if (rock) drummer_play(&drummer, &ROCK, (int)strtol(argv[4], NULL, 10));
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

// The worst run() in a song of 500 bars, with its drum part and without.
//
//   part-cost FOLDER    where it may write the song
#include <stdlib.h>
#include <unistd.h>

#include "app/demo/drummer.h"
#include "measure.h"
#include "midi/smf.h"

#define RATE_HZ 48000
enum { SECTIONS = 125, SECTION_BARS = 4, BPM = 120 };

typedef struct {
  const char* list;
  const Sequence* take;
} Gig;

// On the night, every seventh section is played twice.
static void play_song(Drummer* drummer, bool is_written) {
  static const Rhythm* const GROOVES[] = {&ROCK, &SHUFFLE, &FUNK, &SYNCOPATED, &SHUFFLE};
  for (int section = 0; section < SECTIONS; section++) {
    const int groove = section % COUNT_OF(GROOVES);
    const uint8_t marker[] = {SMF_META, META_MARKER, (uint8_t)('A' + groove)};
    if (is_written) sequence_add(&drummer->midi, drummer->now_s, 0, marker, sizeof marker);
    drummer_play(drummer, GROOVES[groove],
                 SECTION_BARS * (!is_written && section % 7 == 6 ? 2 : 1));
  }
}

static double time_gig(const char* preset, const void* input, uint32_t block, double* block_s) {
  const Gig* gig = input;
  Host* host = measure_host(PLUGIN_MIDI, preset, RATE_HZ);
  host_set_text(host, TEXT_CLIP, gig->list);
  size_t next = 0;
  for (size_t i = 0; (double)host->frame < gig->take->end_s * RATE_HZ; i++) {
    host_send_sequence(host, gig->take, &next, 0, host->frame + block);
    measure_run(host, block, block_s, i);
  }
  host_free(host);
  return 0;
}

static bool write_files(const char* key, const Sequence* song) {
  FILE* midi = fopen("song.mid", "wb");
  FILE* list = fopen("set.txt", "w");
  bool written = midi && list && !smf_write(midi, song) &&
                 fprintf(list, "[Song]\nclip = song.mid\n%s\n", key) > 0;
  if (midi) written = !fclose(midi) && written;
  return list && !fclose(list) && written;
}

int main(int argc, char** argv) {
  static const char* const PRESETS[] = {"backing", "shadow"};
  static const char* const SETTINGS[] = {"part = off", "follow = form"};
  static Drummer written;
  static Drummer played;
  written = drummer_make(BPM, 1);
  played = drummer_make(BPM, 2);
  written.now_s = written.jitter_s = 0;
  play_song(&written, true);
  drummer_count_in(&played, 4, STICKS);
  play_song(&played, false);
  played.midi.end_s = played.now_s;
  const Gig gig = {"set.txt", drummer_finish(&played)};
  if (argc != 2 || chdir(argv[1])) return EXIT_FAILURE;
  for (int p = 0; p < COUNT_OF(PRESETS); p++) {
    for (int k = 0; k < COUNT_OF(SETTINGS); k++) {
      if (!write_files(SETTINGS[k], drummer_finish(&written))) return EXIT_FAILURE;
      printf(
          "%s with %s: worst run() %.0f µs\n", PRESETS[p], SETTINGS[k],
          1e6 * worst_block_s(time_gig, PRESETS[p], &gig, (int64_t)(played.now_s * RATE_HZ) + 1));
    }
  }
  return EXIT_SUCCESS;
}

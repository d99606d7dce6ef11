// Plays for hours of simulated time at 192 kHz, and fails if accuracy or memory drifts.
//
//   soak HOURS
#include <lv2/atom/util.h>

#include "app/demo/drummer.h"
#include "measure.h"

// A beat is a whole number of frames, and the drummer a machine, so every bar is the same.
#define RATE_HZ 192000
#define BEAT_FRAMES 96001
enum { BLOCK = 8192, BAR_FRAMES = 4 * BEAT_FRAMES, SETTLING_BARS = 60 };

typedef struct {
  double cpu_s;
  int64_t notes, worst_frames;
} Hour;

static Hour play_hour(Host* host, const Sequence* bar, int spacing) {
  Hour hour = {.cpu_s = -cpu_s()};
  for (int n = 0; n < (int)((int64_t)3600 * RATE_HZ / BAR_FRAMES) + 1; n++) {
    const int64_t start = host->frame;
    for (size_t next = 0; host->frame < start + BAR_FRAMES;) {
      const int64_t frame = host->frame;
      const uint32_t frames = (uint32_t)min_int(BLOCK, (int)(start + BAR_FRAMES - frame));
      host_send_sequence(host, bar, &next, start, frame + frames);
      host_run(host, frames);
      LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
        if (!is_note_on(message_parse((const uint8_t*)(event + 1), event->body.size))) continue;
        const int64_t heard = frame + event->time.frames + RATE_HZ / 50;
        const int64_t error = llabs(modulo(heard + spacing / 2, spacing) - spacing / 2);
        hour.notes++;
        if (start > (int64_t)SETTLING_BARS * BAR_FRAMES && error > hour.worst_frames) {
          hour.worst_frames = error;
        }
      }
    }
  }
  hour.cpu_s += cpu_s();
  return hour;
}

static bool soak(const char* preset, const Rhythm* rhythm, int hours) {
  Drummer drummer = drummer_make(60.0 * RATE_HZ / BEAT_FRAMES, 1);
  drummer.now_s = drummer.jitter_s = 0;
  drummer_play(&drummer, rhythm, 1);
  Host* host = measure_host(PLUGIN_MIDI, preset, RATE_HZ);
  *host_control(host, "lead_ms") = 20;
  const Hour first = play_hour(host, drummer_finish(&drummer), BEAT_FRAMES);
  const size_t heap = heap_bytes();
  Hour last = first;
  int64_t worst_frames = first.worst_frames;
  bool steady = true;
  for (int hour = 1; hour < hours; hour++) {
    last = play_hour(host, &drummer.midi, BEAT_FRAMES);
    worst_frames = last.worst_frames > worst_frames ? last.worst_frames : worst_frames;
    steady &= last.notes == 7200;
  }
  const long grown = (long)heap_bytes() - (long)heap;
  printf(
      "%s, %d hours: worst error %ld frames; %s; heap grew %ld bytes; CPU %.2f s in the first "
      "hour, %.2f s in the last\n",
      preset, hours, (long)worst_frames, steady ? "no beat lost" : "BEATS LOST", grown, first.cpu_s,
      last.cpu_s);
  host_free(host);
  sequence_free(&drummer.midi);
  return steady && worst_frames <= 1 && !grown;
}

int main(int argc, char** argv) {
  static const Rhythm QUARTERS = {4, {{SNARE, "XXXX"}}};
  const int hours = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 48;
  const bool interval = soak("interval", &QUARTERS, hours);
  return soak("click", &ROCK, hours) && interval ? EXIT_SUCCESS : EXIT_FAILURE;
}

// What Forebeat Stage costs while it stretches a recording, or eight stems to eight outputs.
//
//   stage-cost < paths    one MIDI file a line, of which it plays half a minute of every 48th
#include <sndfile.h>
#include <unistd.h>

#include "base/noise.h"
#include "measure.h"
#include "midi/smf.h"

#define RATE_HZ 48000
#define BLOCK 256
enum { FILE_HZ = 44100, SECONDS = 30, REPEATS = 3, STRIDE = 48 };
enum { BLOCKS = SECONDS * RATE_HZ / BLOCK, SONG_S = 300, MOST_TAKES = 64 };

#define EIGHT_STEMS                                                                     \
  "stem = a.flac\nstem = a.flac\nstem = a.flac\nstem = a.flac\nstem = a.flac -> ears\n" \
  "stem = a.flac -> 5-6\nstem = a.flac -> 7\nstem = a.flac -> 8\n"
#define ARRANGED                                                                               \
  "sections = Verse 1, Chorus 3, Out 5\norder = Chorus, Verse x2, Chorus x2, Out\ncues = on\n" \
  "send = Chorus -> program 5\n"

typedef struct {
  const char *name, *keys;
  Outputs outputs;
  bool has_microphone, has_timecode;
} Case;

static const Case CASES[] = {
    {"A recording, in stereo", "clip = a.flac\n", OUTPUTS_STEREO, false, false},
    {"The same, with 8 outputs", "clip = a.flac\n", OUTPUTS_8, false, false},
    {"Eight stems on 8 outputs, and a microphone", EIGHT_STEMS, OUTPUTS_8, true, false},
    {"The same, in an order, with cues and timecode", EIGHT_STEMS ARRANGED, OUTPUTS_8, true, true},
    {"Eight stems, 6 semitones down", EIGHT_STEMS "transpose = -6\n", OUTPUTS_8, true, false}};

// The vocoder has more to do for more peaks in the spectrum, and noise has the most.
static bool write_noise(const char* path) {
  SF_INFO info = {
      .samplerate = FILE_HZ, .channels = 2, .format = SF_FORMAT_FLAC | SF_FORMAT_PCM_16};
  SNDFILE* file = sf_open(path, SFM_WRITE, &info);
  Noise noise = noise_seeded(1);
  for (int piece = 0; file && piece < 100 * SONG_S; piece++) {
    double samples[2 * FILE_HZ / 100];
    for (int i = 0; i < COUNT_OF(samples); i++) samples[i] = 0.5 * (noise_uniform(&noise) - 0.5);
    sf_write_double(file, samples, COUNT_OF(samples));
  }
  return file && !sf_close(file);
}

static bool write_list(const char* path, const char* keys) {
  FILE* file = fopen(path, "w");
  return file && fprintf(file, "[Song]\ntempo = 110\n%s", keys) > 0 && !fclose(file);
}

// A burst of noise for each of the drummer's notes, over a hiss.
static void fill_microphone(Host* host, bool struck, Noise* noise, double* height) {
  if (struck) *height = 0.5;
  for (int i = 0; i < BLOCK; i++) {
    host->mic[i] = (float)(((*height *= 0.999) + 1e-3) * (noise_uniform(noise) - 0.5));
  }
}

static double resident_mb(void) {
  char line[128] = "";
  FILE* file = fopen("/proc/self/statm", "r");
  if (!file || !fgets(line, sizeof line, file) || fclose(file)) exit(EXIT_FAILURE);
  return strtod(strchr(line, ' '), NULL) * getpagesize() / 1e6;
}

typedef struct {
  double ready_s, whole_s, resident_mb, spent_s, sounded_s, worst_s;
} Cost;

static Host* load(Case song, const char* list, Cost* cost) {
  Host* host = measure_host(PLUGIN_STAGE8, "backing", RATE_HZ);
  *host_control(host, "outputs") = (float)song.outputs;
  *host_control(host, "mtc") = song.has_timecode ? 30 : 0;
  *host_control(host, "ltc") = song.has_timecode ? 8 : 0;
  *host_control(host, "freewheel") = 1;
  const double asked_s = wall_now_s();
  host_set_text(host, TEXT_CLIP, list);
  cost->ready_s = fmax(cost->ready_s, wall_now_s() - asked_s);
  do {
    host_work(host);
    host_run(host, 0);
  } while (ring_front(&host->worker.requests.ring, WORK_QUEUE_SIZE) >= 0);
  cost->whole_s = wall_now_s() - asked_s;
  cost->resident_mb = resident_mb();
  return host;
}

static void play(Host* host, Case song, const Sequence* take, double block_s[BLOCKS],
                 bool sounded[BLOCKS]) {
  Noise noise = noise_seeded(2);
  double height = 0;
  size_t next = 0;
  const int64_t start = host->frame;
  for (size_t i = 0; i < BLOCKS; i++) {
    const size_t first = next;
    host_send_sequence(host, take, &next, start, host->frame + BLOCK);
    const bool struck = next > first && is_note_on(event_message(take, &take->events[first]));
    if (song.has_microphone) fill_microphone(host, struck, &noise, &height);
    measure_run(host, BLOCK, block_s, i);
    sounded[i] = host->out[0][0] != 0;
  }
}

// The work repeats exactly and the machine's interruptions do not, so each block counts at its
// best. Each repeat has an instance of its own, which plays all the takes.
static Cost measure(Case song, const char* list, const Sequence* takes, int count) {
  static double block_s[MOST_TAKES][BLOCKS];
  static bool sounded[MOST_TAKES][BLOCKS];
  Cost cost = {0};
  for (int i = 0; i < count * BLOCKS; i++) block_s[i / BLOCKS][i % BLOCKS] = INFINITY;
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    Host* host = load(song, list, &cost);
    for (int take = 0; take < count; take++) {
      lilv_instance_deactivate(host->instance);
      lilv_instance_activate(host->instance);
      play(host, song, &takes[take], block_s[take], sounded[take]);
    }
    host_free(host);
  }
  for (int i = 0; i < count * BLOCKS; i++) {
    const double spent_s = block_s[i / BLOCKS][i % BLOCKS];
    cost.worst_s = fmax(cost.worst_s, spent_s);
    if (!sounded[i / BLOCKS][i % BLOCKS]) continue;
    cost.spent_s += spent_s;
    cost.sounded_s += (double)BLOCK / RATE_HZ;
  }
  return cost;
}

static int read_takes(Sequence takes[MOST_TAKES]) {
  char path[4096];
  int count = 0;
  for (int line = 0; count < MOST_TAKES && fgets(path, sizeof path, stdin); line++) {
    path[strcspn(path, "\n")] = '\0';
    if (line % STRIDE == 0 && smf_read(path, &takes[count++], NULL)) exit(EXIT_FAILURE);
  }
  return count;
}

int main(void) {
  static Sequence takes[MOST_TAKES];
  const int count = read_takes(takes);
  char folder[] = "/tmp/forebeat-XXXXXX";
  char clip[64];
  char list[64];
  if (!mkdtemp(folder)) return EXIT_FAILURE;
  (void)snprintf(clip, sizeof clip, "%s/a.flac", folder);
  (void)snprintf(list, sizeof list, "%s/set.txt", folder);
  bool fine = write_noise(clip);
  printf(
      "| Five minutes of FLAC | Share of a core | Worst run() of %d frames, which last %.0f µs | "
      "Ready | All decoded | Memory |\n| --- | --- | --- | --- | --- | --- |\n",
      BLOCK, 1e6 * BLOCK / RATE_HZ);
  for (int i = 0; i < COUNT_OF(CASES) && (fine = fine && write_list(list, CASES[i].keys)); i++) {
    const Cost cost = measure(CASES[i], list, takes, count);
    printf("| %s | %.1f %% | %.0f µs | %.0f ms | %.1f s | %.0f MB |\n", CASES[i].name,
           100 * cost.spent_s / cost.sounded_s, 1e6 * cost.worst_s, 1000 * cost.ready_s,
           cost.whole_s, cost.resident_mb);
    (void)fflush(stdout);
  }
  unlink(clip);
  unlink(list);
  rmdir(folder);
  return fine ? EXIT_SUCCESS : EXIT_FAILURE;
}

#include "sound/stretcher.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "sound/splicer.h"
#include "sound/vocoder.h"

static const double SPLICE_S = 0.005;  // ends on the bar line, so that the downbeat is whole
static const double FADE_OUT_S = 0.25;
static const double JUMP_S = 0.04;          // further from the playhead than this, it splices
static const double HORIZON_S = 0.02;       // over which a smaller error is worked off,
static const double MOST_CORRECTION = 0.2;  // by no more than this share of the speed
static const double SLOWEST = 0.25, FASTEST = 4;
// Where in its window Rubber Band's sound comes from, by where attacks land. It reports a half, but
// only reads ahead in the last fifth, and a stretched attack begins a little early.
static const double HEARD_SHARE = 0.45;
// Whichever way it is stretched, an attack is spread, and so begins early
// by this times the logarithm of the speed.
static const double SPREAD_S = 0.0025;
enum { SLICE_FRAMES = 64, PRIMING_HOPS = 4 };

struct Stretcher {
  Vocoder* vocoder;
  double rate_hz;
  int window;  ///< the frames that it holds when it makes a hop,
  int middle;  ///< and the one of them that is heard this long after that hop's first
  Splicer splicer;
  int silent_frames;  ///< fed in a row. Once they fill it, it need not run
  uint32_t hop_frames;
  uint32_t made, taken;
  float in[2][MOST_HOP_FRAMES], out[2][2 * MOST_HOP_FRAMES];
};

static uint32_t vocode(Stretcher* stretcher, double speed) {
  float* const in[] = {stretcher->in[0], stretcher->in[1]};
  float* const out[] = {stretcher->out[0] + stretcher->made, stretcher->out[1] + stretcher->made};
  return (uint32_t)vocoder_hop(stretcher->vocoder, in, out, speed);
}

Stretcher* stretcher_new(double rate_hz, Bus bus) {
  Stretcher* stretcher = memory_resident(sizeof *stretcher);
  if (!stretcher || !(stretcher->vocoder = vocoder_new(rate_hz, bus_width(bus)))) {
    free(stretcher);
    return NULL;
  }
  stretcher->rate_hz = rate_hz;
  stretcher->splicer.bus = bus;
  stretcher->window = vocoder_window(stretcher->vocoder);
  stretcher->middle = (int)(HEARD_SHARE * stretcher->window);
  for (int hop = 0; hop < PRIMING_HOPS; hop++) stretcher->hop_frames = vocode(stretcher, 1);
  stretcher->silent_frames = INT32_MAX / 2;
  return stretcher;
}

void stretcher_free(Stretcher* stretcher) {
  if (stretcher) vocoder_free(stretcher->vocoder);
  free(stretcher);
}

uint32_t stretcher_ready(const Stretcher* stretcher) { return stretcher->made - stretcher->taken; }
uint32_t stretcher_hop_frames(const Stretcher* stretcher) { return stretcher->hop_frames; }

// A playhead in its recording's frames.
typedef struct {
  const Recording* recording;
  double frame;
  double speed;  // for each frame that is heard
} Target;

// For the sound that comes so many frames after those that are ready.
static Target target_at(const Stretcher* stretcher, const LookAhead* look, double ahead) {
  const double ahead_s = (stretcher_ready(stretcher) + ahead) / stretcher->rate_hz;
  const Playhead playhead = look ? look->at(look->context, ahead_s) : (Playhead){0};
  const Recording* recording = playhead.recording;
  if (!recording || !recording->buses[stretcher->splicer.bus].channels) return (Target){NULL, 0, 1};
  const double speed =
      clamp(playhead.speed * recording->rate_hz / stretcher->rate_hz, SLOWEST, FASTEST);
  const double spread = SPREAD_S * stretcher->rate_hz * fabs(log(speed));
  return (Target){recording, playhead.at_s * recording->rate_hz - spread, speed};
}

static bool is_near(const Stretcher* stretcher, const Recording* recording, double frame) {
  const ReadPosition position = stretcher->splicer.now;
  return recording == position.recording &&
         (!recording || fabs(frame - (double)position.frame) < JUMP_S * stretcher->rate_hz);
}

// Splices if the playhead is elsewhere.
static void follow(Stretcher* stretcher, Target target, int early_frames) {
  const double frame = target.frame - early_frames;
  if (is_near(stretcher, target.recording, frame)) return;
  const double fade_s = target.recording ? SPLICE_S : FADE_OUT_S;
  splicer_cut(&stretcher->splicer, (ReadPosition){target.recording, llround(frame)},
              (int)(fade_s * stretcher->rate_hz));
}

// By how many frames the playhead is ahead of the coming hop. Across a splice, nobody can say.
static double error_at_middle(const Stretcher* stretcher, Target middle, int frames) {
  const double next = middle.frame + stretcher->window - stretcher->middle - frames;
  const bool known = middle.recording && is_near(stretcher, middle.recording, next);
  return known ? next - (double)stretcher->splicer.now.frame : 0;
}

// Reads what one hop needs. Returns the speed for that hop.
static double feed(Stretcher* stretcher, int frames, const LookAhead* look) {
  const int early = (int)(SPLICE_S * stretcher->rate_hz) + SLICE_FRAMES;
  const double past_middle = stretcher->window - stretcher->middle - frames + early;
  const Target middle = target_at(stretcher, look, stretcher->middle);
  const double error = error_at_middle(stretcher, middle, frames);
  for (int done = 0; done < frames; done += SLICE_FRAMES) {
    const double ahead = stretcher->middle + (past_middle + done) / middle.speed;
    follow(stretcher, target_at(stretcher, look, ahead), early);
    splicer_read(&stretcher->splicer, stretcher->in[0] + done, stretcher->in[1] + done,
                 min_int(SLICE_FRAMES, frames - done));
  }
  const double most = MOST_CORRECTION * middle.speed;
  return middle.speed + clamp(error / (HORIZON_S * stretcher->rate_hz), -most, most);
}

bool stretcher_is_idle(const Stretcher* stretcher) {
  return stretcher->silent_frames > 2 * stretcher->window;
}

// Moves the frames that are ready to the front.
static void make_room(Stretcher* stretcher) {
  stretcher->made = stretcher_ready(stretcher);
  for (int side = 0; side < 2; side++) {
    float* out = stretcher->out[side];
    memmove(out, out + stretcher->taken, stretcher->made * sizeof *out);
  }
  stretcher->taken = 0;
}

void stretcher_hop(Stretcher* stretcher, const LookAhead* look) {
  make_room(stretcher);
  const bool was_idle = stretcher_is_idle(stretcher);
  const int frames = vocoder_needs(stretcher->vocoder);
  const bool was_silent = splicer_is_silent(&stretcher->splicer);
  const double speed = look || !was_idle ? feed(stretcher, frames, look) : 1;
  const bool silent = was_silent && splicer_is_silent(&stretcher->splicer);
  if (silent && was_idle) {
    stretcher->made += stretcher->hop_frames;
    return;
  }
  for (int side = 0; was_idle && side < 2; side++) {
    memset(stretcher->out[side], 0, stretcher->made * sizeof(float));
  }
  stretcher->silent_frames = silent ? stretcher->silent_frames + frames : 0;
  stretcher->hop_frames = (uint32_t)max_int((int)vocode(stretcher, speed), 1);
  stretcher->made += stretcher->hop_frames;
}

bool stretcher_take(Stretcher* stretcher, uint32_t frames, const float* sides[2]) {
  const uint32_t first = stretcher->taken;
  stretcher->taken += frames;
  sides[0] = stretcher->out[0] + first;
  sides[1] = stretcher->out[bus_width(stretcher->splicer.bus) - 1] + first;
  return !stretcher_is_idle(stretcher);
}

bool stretcher_reads(const Stretcher* stretcher, const Recording* recording) {
  return stretcher->splicer.now.recording == recording ||
         stretcher->splicer.old.recording == recording;
}

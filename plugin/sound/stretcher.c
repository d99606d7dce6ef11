#include "sound/stretcher.h"

#include <rubberband/rubberband-c.h>
#include <stdlib.h>
#include <string.h>

#include "model/memory.h"
#include "model/numbers.h"
#include "sound/splicer.h"

static const double SPLICE_S = 0.005;  // ends on the bar line, so that the downbeat is whole
static const double FADE_OUT_S = 0.25;
static const double JUMP_S = 0.04;          // further from the playhead than this, it splices
static const double HORIZON_S = 0.02;       // over which a smaller error is worked off,
static const double MOST_CORRECTION = 0.2;  // by no more than this share of the speed
static const double SLOWEST = 0.25, FASTEST = 4;
static const double GAIN_S = 0.02;
static const double RELEASE_S = 0.3;  // of the limiter
// Where in its window Rubber Band's sound comes from, by where attacks land. It reports a half, but
// only reads ahead in the last fifth, and a stretched attack begins a little early.
static const double HEARD_SHARE = 0.45;
static const double LOWEST_RATE_HZ = 8000, HIGHEST_RATE_HZ = 192000;  // Rubber Band's
enum { SLICE_FRAMES = 64, MOST_FRAMES = 16384, MOST_ROUNDS = 4, IDLE_FRAMES = 256 };

struct Stretcher {
  RubberBandState band;
  double rate_hz;
  int window;  ///< the frames that it holds when it makes a hop,
  int middle;  ///< and the one of them that is heard this long after that hop's first
  Splicer splicer;
  int silent_frames;  ///< fed in a row. Once they fill it, it need not run
  float gain;
  float peak;  ///< of late, fading, and never under full scale
  uint32_t made, taken;
  float in[2][MOST_FRAMES], out[2][MOST_FRAMES];
};

static void process(Stretcher* stretcher, uint32_t frames) {
  const float* const in[] = {stretcher->in[0], stretcher->in[1]};
  float* const out[] = {stretcher->out[0], stretcher->out[1]};
  rubberband_process(stretcher->band, in, frames, false);
  const int ready = clamp_int(rubberband_available(stretcher->band), 0, MOST_FRAMES);
  stretcher->made = rubberband_retrieve(stretcher->band, out, (unsigned)ready);
}

static uint32_t frames_needed(const Stretcher* stretcher) {
  return (uint32_t)min_int((int)rubberband_get_samples_required(stretcher->band), MOST_FRAMES);
}

Stretcher* stretcher_new(double rate_hz) {
  Stretcher* stretcher = memory_resident(sizeof *stretcher);
  if (!stretcher) return NULL;
  stretcher->rate_hz = rate_hz;
  stretcher->band = rubberband_new(
      (unsigned)clamp(rate_hz, LOWEST_RATE_HZ, HIGHEST_RATE_HZ), 2,
      RubberBandOptionProcessRealTime | RubberBandOptionEngineFiner | RubberBandOptionWindowShort |
          RubberBandOptionChannelsTogether | RubberBandOptionThreadingNever,
      1, 1);
  rubberband_set_max_process_size(stretcher->band, MOST_FRAMES);
  stretcher->window = 2 * (int)rubberband_get_preferred_start_pad(stretcher->band);
  stretcher->middle = (int)(HEARD_SHARE * stretcher->window);
  for (int round = 0; round < MOST_ROUNDS; round++) process(stretcher, frames_needed(stretcher));
  stretcher->silent_frames = INT32_MAX / 2;
  stretcher->made = 0;
  return stretcher;
}

void stretcher_free(Stretcher* stretcher) {
  if (stretcher) rubberband_delete(stretcher->band);
  free(stretcher);
}

uint32_t stretcher_ready(const Stretcher* stretcher) { return stretcher->made - stretcher->taken; }

static bool is_near(const Stretcher* stretcher, const Recording* recording, double frame) {
  const Tape tape = stretcher->splicer.now;
  return recording == tape.recording &&
         (!recording || fabs(frame - (double)tape.frame) < JUMP_S * stretcher->rate_hz);
}

// Splices if the playhead is elsewhere.
static void follow(Stretcher* stretcher, Playhead playhead, int early_frames) {
  const double frame = playhead.at_s * stretcher->rate_hz - early_frames;
  if (is_near(stretcher, playhead.recording, frame)) return;
  const double fade_s = playhead.recording ? SPLICE_S : FADE_OUT_S;
  splicer_cut(&stretcher->splicer, (Tape){playhead.recording, llround(frame)},
              (int)(fade_s * stretcher->rate_hz));
}

// By how many frames the playhead is ahead of the coming hop. Across a splice, nobody can say.
static double error_at_middle(const Stretcher* stretcher, Playhead middle, int frames) {
  const double next =
      middle.at_s * stretcher->rate_hz + stretcher->window - stretcher->middle - frames;
  const bool known = middle.recording && is_near(stretcher, middle.recording, next);
  return known ? next - (double)stretcher->splicer.now.frame : 0;
}

// Reads what one hop needs. Returns the speed for that hop.
static double feed(Stretcher* stretcher, int frames, LookAhead look, const void* context) {
  const double rate_hz = stretcher->rate_hz;
  const int early = (int)(SPLICE_S * rate_hz) + SLICE_FRAMES;
  const double past_middle = stretcher->window - stretcher->middle - frames + early;
  const Playhead middle = look(context, stretcher->middle / rate_hz);
  const double speed = middle.recording ? clamp(middle.speed, SLOWEST, FASTEST) : 1;
  const double error = error_at_middle(stretcher, middle, frames);
  for (int done = 0; done < frames; done += SLICE_FRAMES) {
    const double ahead = stretcher->middle + (past_middle + done) / speed;
    follow(stretcher, look(context, ahead / rate_hz), early);
    splicer_read(&stretcher->splicer, stretcher->in[0] + done, stretcher->in[1] + done,
                 min_int(SLICE_FRAMES, frames - done));
  }
  const double most = MOST_CORRECTION * speed;
  return speed + clamp(error / (HORIZON_S * rate_hz), -most, most);
}

static void rest(Stretcher* stretcher) {
  stretcher->made = IDLE_FRAMES;
  memset(stretcher->out[0], 0, IDLE_FRAMES * sizeof(float));
  memset(stretcher->out[1], 0, IDLE_FRAMES * sizeof(float));
}

static bool is_empty(const Stretcher* stretcher) {
  return stretcher->silent_frames > 2 * stretcher->window;
}

void stretcher_hop(Stretcher* stretcher, LookAhead look, const void* context) {
  stretcher->made = stretcher->taken = 0;
  for (int round = 0; !stretcher->made && round < MOST_ROUNDS; round++) {
    const int frames = (int)frames_needed(stretcher);
    const bool was_silent = splicer_is_silent(&stretcher->splicer);
    const double speed = feed(stretcher, frames, look, context);
    const bool silent = was_silent && splicer_is_silent(&stretcher->splicer);
    if (silent && is_empty(stretcher)) break;
    stretcher->silent_frames = silent ? stretcher->silent_frames + frames : 0;
    rubberband_set_time_ratio(stretcher->band, 1 / speed);
    process(stretcher, (uint32_t)frames);
  }
  if (!stretcher->made) rest(stretcher);
}

// Stretching undoes what made a loud master fit, so its peaks are limited again.
void stretcher_take(Stretcher* stretcher, float* left, float* right, uint32_t frames, float gain) {
  const float most = (float)(1 / (GAIN_S * stretcher->rate_hz));
  const float kept = (float)(1 - 1 / (RELEASE_S * stretcher->rate_hz));
  for (uint32_t i = 0; i < frames; i++, stretcher->taken++) {
    stretcher->gain += clampf(gain - stretcher->gain, -most, most);
    const float l = stretcher->gain * stretcher->out[0][stretcher->taken];
    const float r = stretcher->gain * stretcher->out[1][stretcher->taken];
    stretcher->peak = fmaxf(fmaxf(kept * stretcher->peak, 1), fmaxf(fabsf(l), fabsf(r)));
    left[i] = l / stretcher->peak;
    right[i] = r / stretcher->peak;
  }
}

bool stretcher_reads_other(const Stretcher* stretcher, const Recording* recording) {
  const Splicer* splicer = &stretcher->splicer;
  return (splicer->now.recording && splicer->now.recording != recording) ||
         (splicer->old.recording && splicer->old.recording != recording);
}

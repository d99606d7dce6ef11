#include "sound/stretcher.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "sound/pace.h"
#include "sound/splicer.h"
#include "sound/vocoder.h"

static const double SPLICE_S = 0.005;  // ends on the bar line, so that the downbeat is whole
static const double REMIX_S = 0.03;
static const double FADE_OUT_S = 0.25;
static const double JUMP_S = 0.04;  // further from the playhead than this, it splices
static const double SLOWEST = 0.25, FASTEST = 4;
static const double LEAD_HOPS = 0.25;  // more than a block of 256 frames
enum { SLICE_FRAMES = 64, TIMECODE_HOPS = 2 * (WINDOW_HOPS + GRAIN_HOPS) };

// One side of a bus.
typedef struct {
  Bus bus;
  int side;
  float* window;
  float* sum;         ///< of the grains so far, from the hop that is being taken
  int silent_frames;  ///< at the end of the window. Once they fill it, the channel is no work
  int sounding_hops;  ///< until the last of its grains is over
  int timecode_hops;  ///< until any timecode is well past
} StretchedSide;

struct Stretcher {
  double rate_hz;
  unsigned buses;
  int hop, window, grain;
  int lead;          ///< how long before a hop its first half is done,
  bool is_analysed;  ///< and whether it has been
  Splicer splicer;   ///< at the end of the windows
  AttackFinder finder;
  Pace pace;
  Vocoder* vocoder;
  int count;
  StretchedSide channels[MOST_VOCODED_CHANNELS];
  int taken;     ///< of the hop
  float* mixed;  ///< what has just been read, of all channels
  float memory[];
};

Stretcher* stretcher_new(double rate_hz, unsigned buses, double delay_hops) {
  const int hop = vocoder_hop_at(rate_hz);
  const int window = WINDOW_HOPS * hop;
  const int grain = GRAIN_HOPS * hop;
  int count = 0;
  for (Bus bus = 0; bus < BUSES; bus++) count += buses & 1U << bus ? bus_width(bus) : 0;
  const int floats = window + count * (window + grain);
  Stretcher* stretcher = memory_resident(sizeof *stretcher + (size_t)floats * sizeof(float));
  if (!stretcher) return NULL;
  *stretcher = (Stretcher){.rate_hz = rate_hz,
                           .buses = buses,
                           .hop = hop,
                           .window = window,
                           .grain = grain,
                           .lead = (int)(LEAD_HOPS * hop),
                           .finder = attack_finder_make(rate_hz),
                           .pace = pace_make(hop),
                           .vocoder = vocoder_new(hop, count),
                           .taken = (int)((1 - LEAD_HOPS - delay_hops) * hop),
                           .mixed = stretcher->memory};
  float* unused = stretcher->mixed + window;
  for (Bus bus = 0; bus < BUSES; bus++) {
    for (int side = 0; buses & 1U << bus && side < bus_width(bus); side++) {
      stretcher->channels[stretcher->count++] =
          (StretchedSide){bus, side, unused, unused + window, window, 0, 0};
      unused += window + grain;
    }
  }
  if (stretcher->vocoder) return stretcher;
  free(stretcher);
  return NULL;
}

void stretcher_free(Stretcher* stretcher) {
  if (stretcher) vocoder_free(stretcher->vocoder);
  free(stretcher);
}

uint32_t stretcher_ready(const Stretcher* stretcher) {
  return (uint32_t)(stretcher->hop - (stretcher->is_analysed ? 0 : stretcher->lead) -
                    stretcher->taken);
}

// A playhead in its recording's frames.
typedef struct {
  ReadPosition position;
  double speed;  // for each frame that is heard
} Target;

// For the sound that comes so many frames after the middle of the coming grain.
static Target target_at(const Stretcher* stretcher, const LookAhead* look, double ahead) {
  const double ahead_s = (stretcher->lead + stretcher->grain / 2.0 + ahead) / stretcher->rate_hz;
  const Playhead playhead = look ? look->at(look->context, ahead_s) : (Playhead){0};
  const Recording* recording = playhead.recording;
  if (!recording || !(recording_buses(recording) & stretcher->buses)) return (Target){.speed = 1};
  const double frame = playhead.at_s * recording->rate_hz;
  const double speed = playhead.speed * recording->rate_hz / stretcher->rate_hz;
  return (Target){{recording, llround(frame), playhead.gain}, clamp(speed, SLOWEST, FASTEST)};
}

static bool is_near(const Stretcher* stretcher, ReadPosition position) {
  const ReadPosition now = stretcher->splicer.now;
  if (!now.recording) return !position.recording;
  return recordings_line_up(position.recording, now.recording) &&
         fabs((double)(position.frame - now.frame)) < JUMP_S * stretcher->rate_hz;
}

// It fades over at the very frame that it is reading.
static void take_new_mix(Stretcher* stretcher, ReadPosition position) {
  const ReadPosition now = stretcher->splicer.now;
  if (position.recording == now.recording && position.gain == now.gain) return;
  position.frame = now.frame;
  splicer_cut(&stretcher->splicer, position, (int)(REMIX_S * stretcher->rate_hz));
}

// Moves the pace's playhead on to the coming hop. Across a splice, it can only go by the speed.
static void locate(Stretcher* stretcher, Target middle) {
  Pace* pace = &stretcher->pace;
  const int64_t last_middle = stretcher->splicer.now.frame - stretcher->window / 2;
  const double playhead = (double)(middle.position.frame - last_middle);
  pace->playhead += middle.speed * stretcher->hop;
  const bool is_known =
      recordings_line_up(middle.position.recording, stretcher->splicer.now.recording) &&
      fabs(playhead - pace->playhead) < JUMP_S * stretcher->rate_hz;
  if (is_known) pace->playhead = playhead;
}

// What a frame of the coming window should hold. It looks a splice's length further on.
static ReadPosition position_for(const Stretcher* stretcher, const LookAhead* look, int frame,
                                 int step, double speed) {
  const int early = (int)(SPLICE_S * stretcher->rate_hz) + SLICE_FRAMES;
  const double playhead = stretcher->window / 2.0 + stretcher->pace.playhead - step;
  ReadPosition position = target_at(stretcher, look, (frame + early - playhead) / speed).position;
  position.frame -= early;
  return position;
}

static bool has_timecode(ReadPosition position, Bus bus) {
  return position.recording && position.recording->timecode_buses >> bus & 1;
}

static void read_slice(Stretcher* stretcher, int first, int frames) {
  const Splicer* splicer = &stretcher->splicer;
  for (int i = 0; i < stretcher->count; i++) {
    StretchedSide* channel = &stretcher->channels[i];
    float* samples = channel->window + first;
    const bool is_heard = splicer_read(splicer, channel->bus, channel->side, samples, frames);
    channel->silent_frames =
        is_heard ? 0 : min_int(channel->silent_frames + frames, stretcher->window);
    if (has_timecode(splicer->now, channel->bus) || has_timecode(splicer->old, channel->bus)) {
      channel->timecode_hops = TIMECODE_HOPS;
    }
    for (int k = 0; is_heard && k < frames; k++) stretcher->mixed[first + k] += samples[k];
  }
  splicer_pass(&stretcher->splicer, frames);
}

static void shift(float* samples, int size, int frames) {
  memmove(samples, samples + frames, (size_t)(size - frames) * sizeof *samples);
  memset(samples + size - frames, 0, (size_t)frames * sizeof *samples);
}

static bool is_silent(const Stretcher* stretcher, const StretchedSide* channel) {
  return channel->silent_frames == stretcher->window;
}

// Moves the windows on by a step, and splices wherever the playhead is elsewhere. A start, jump or
// stop that was not foreseen lies in what has been read already, so all of that is read again.
static Rise read_step(Stretcher* stretcher, const LookAhead* look, int step, double speed) {
  const int window = stretcher->window;
  const ReadPosition next = position_for(stretcher, look, window - step, step, speed);
  const int frames = is_near(stretcher, next) ? step : window;
  splicer_pass(&stretcher->splicer, step - frames);
  for (int i = 0; i < stretcher->count; i++) {
    StretchedSide* channel = &stretcher->channels[i];
    if (!is_silent(stretcher, channel)) shift(channel->window, window, frames);
  }
  memset(stretcher->mixed + window - frames, 0, (size_t)frames * sizeof(float));
  for (int first = window - frames; first < window; first += SLICE_FRAMES) {
    const ReadPosition position = position_for(stretcher, look, first, step, speed);
    if (is_near(stretcher, position)) {
      take_new_mix(stretcher, position);
    } else if (position.recording || first >= window / 2) {
      const double fade_s = position.recording ? SPLICE_S : FADE_OUT_S;
      splicer_cut(&stretcher->splicer, position, (int)(fade_s * stretcher->rate_hz));
    }
    read_slice(stretcher, first, min_int(SLICE_FRAMES, window - first));
  }
  return attack_finder_hear(&stretcher->finder, stretcher->mixed + window - frames, frames);
}

static void analyse(Stretcher* stretcher, const LookAhead* look) {
  const Target middle = target_at(stretcher, look, 0);
  locate(stretcher, middle);
  const int step = pace_step(&stretcher->pace, middle.speed);
  const Rise rise = read_step(stretcher, look, step, middle.speed);
  if (pace_pass(&stretcher->pace, step, rise)) vocoder_expect_attack(stretcher->vocoder);
  const float* windows[MOST_VOCODED_CHANNELS] = {0};
  bool is_heard = false;
  for (int i = 0; i < stretcher->count; i++) {
    const StretchedSide* channel = &stretcher->channels[i];
    windows[i] = is_silent(stretcher, channel) ? NULL : channel->window;
    is_heard |= windows[i] || channel->sounding_hops;
  }
  if (is_heard) {
    vocoder_analyse(stretcher->vocoder, windows, step, pace_has_attack(&stretcher->pace));
  }
}

static void synthesise(Stretcher* stretcher) {
  for (int i = 0; i < stretcher->count; i++) {
    StretchedSide* channel = &stretcher->channels[i];
    if (channel->timecode_hops) channel->timecode_hops--;
    if (channel->sounding_hops) {
      shift(channel->sum, stretcher->grain, stretcher->hop);
      channel->sounding_hops--;
    }
    if (is_silent(stretcher, channel)) continue;
    vocoder_synthesise(stretcher->vocoder, i, channel->sum);
    channel->sounding_hops = GRAIN_HOPS;
  }
  stretcher->taken = 0;
}

void stretcher_work(Stretcher* stretcher, const LookAhead* look) {
  if (stretcher->is_analysed) {
    synthesise(stretcher);
  } else {
    analyse(stretcher, look);
  }
  stretcher->is_analysed = !stretcher->is_analysed;
}

const float* stretcher_side(const Stretcher* stretcher, Bus bus, int side) {
  for (int i = 0; i < stretcher->count; i++) {
    const StretchedSide* channel = &stretcher->channels[i];
    if (channel->bus == bus && channel->side == side && channel->sounding_hops) {
      return channel->sum + stretcher->taken;
    }
  }
  return NULL;
}

bool stretcher_has_timecode(const Stretcher* stretcher, Bus bus) {
  for (int i = 0; i < stretcher->count; i++) {
    if (stretcher->channels[i].bus == bus) return stretcher->channels[i].timecode_hops > 0;
  }
  return false;
}

void stretcher_pass(Stretcher* stretcher, uint32_t frames) { stretcher->taken += (int)frames; }

bool stretcher_reads(const Stretcher* stretcher, const Recording* recording) {
  return stretcher->splicer.now.recording == recording ||
         stretcher->splicer.old.recording == recording;
}

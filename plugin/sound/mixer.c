#include "sound/mixer.h"

#include <string.h>

#include "base/numbers.h"

static const double GAIN_S = 0.02;    // for a change from silence to full level
static const double RELEASE_S = 0.3;  // of the limiters

static void clear(Pair pair, uint32_t frames) {
  for (int side = 0; side < 2; side++) memset(pair[side], 0, frames * sizeof(float));
}

static void add(float* to, const float* from, const float* gains, uint32_t frames) {
  for (uint32_t i = 0; i < frames; i++) to[i] += gains ? gains[i] * from[i] : from[i];
}

static void glide(const Mixer* mixer, float* gain, float wanted, float* gains, uint32_t frames) {
  const float most = (float)(1 / (GAIN_S * mixer->rate_hz));
  for (uint32_t i = 0; i < frames; i++) {
    gains[i] = *gain = *gain == wanted ? wanted : clampf(wanted, *gain - most, *gain + most);
  }
}

// A bus whose output is not there, or is taken, joins the hall.
static void add_backing(Mixer* mixer, Bus bus, int side, const float* samples,
                        MixerSettings settings, const float* gains, uint32_t frames) {
  const int taken = settings.taken_output - 1 - bus_output(bus);
  const bool is_there =
      bus_output(bus) < outputs_count(settings.outputs) && (taken < 0 || taken >= bus_width(bus));
  for (int hall = 0; hall < 2; hall++) {
    if (hall != side && bus_width(bus) == 2) continue;
    add(mixer->backing[hall], samples, NULL, frames);
    if (!is_there) add(mixer->pairs[BUS_HALL][hall], samples, gains, frames);
  }
  const int output = bus_output(bus) + side;
  if (is_there) add(mixer->pairs[output / 2][output % 2], samples, gains, frames);
}

static void add_timecode(Mixer* mixer, int output, const float* samples, Outputs outputs,
                         uint32_t frames) {
  if (output < outputs_count(outputs)) {
    add(mixer->pairs[output / 2][output % 2], samples, NULL, frames);
  }
}

static void add_buses(Mixer* mixer, Stretchers* stretchers, MixerSettings settings,
                      uint32_t frames) {
  float gains[MOST_MIXED_FRAMES];
  glide(mixer, &mixer->hall_gain, settings.hall_gain, gains, frames);
  for (Bus bus = 0; bus < BUSES; bus++) {
    for (int side = 0; side < bus_width(bus); side++) {
      const float* samples = stretchers_side(stretchers, bus, side);
      if (!samples) continue;
      if (bus == BUS_EARS) {
        add(mixer->pairs[BUS_EARS][side], samples, NULL, frames);
      } else if (stretcher_has_timecode(stretchers->backing, bus)) {
        add_timecode(mixer, bus_output(bus) + side, samples, settings.outputs, frames);
      } else {
        add_backing(mixer, bus, side, samples, settings, gains, frames);
      }
    }
  }
  stretchers_pass(stretchers, frames);
  for (uint32_t i = 0; i < frames; i++) mixer->room[i] = gains[i] * mixer->backing[0][i];
  if (settings.outputs < OUTPUTS_4) return;
  glide(mixer, &mixer->ears_gain, settings.ears_gain, gains, frames);
  for (int side = 0; side < 2; side++) {
    add(mixer->pairs[BUS_EARS][side], mixer->backing[side], gains, frames);
  }
}

// Stretching undoes what made a loud master fit, and stems may add up to more than full scale.
static void limit(Mixer* mixer, int pair, uint32_t frames) {
  const float kept = (float)(1 - 1 / (RELEASE_S * mixer->rate_hz));
  float* left = mixer->pairs[pair][0];
  float* right = mixer->pairs[pair][1];
  float peak = mixer->peaks[pair];
  for (uint32_t i = 0; i < frames; i++) {
    if (peak <= 1 && fabsf(left[i]) <= 1 && fabsf(right[i]) <= 1) continue;
    peak = fmaxf(fmaxf(kept * peak, 1), fmaxf(fabsf(left[i]), fabsf(right[i])));
    left[i] /= peak;
    right[i] /= peak;
  }
  mixer->peaks[pair] = peak;
}

// The ears go to the first output, and the hall to the second.
static void split(Mixer* mixer, uint32_t frames) {
  float(*hall)[MOST_MIXED_FRAMES] = mixer->pairs[BUS_HALL];
  for (uint32_t i = 0; i < frames; i++) {
    hall[1][i] = (hall[0][i] + hall[1][i]) / 2;
    hall[0][i] = (mixer->pairs[BUS_EARS][0][i] + mixer->pairs[BUS_EARS][1][i]) / 2;
  }
}

void mixer_render(Mixer* mixer, Stretchers* stretchers, MixerSettings settings,
                  float* const outputs[MOST_OUTPUTS], uint32_t frames) {
  const int count = outputs_count(settings.outputs);
  const int pairs = max_int(count / 2, BUS_EARS + 1);
  for (int pair = 0; pair < pairs; pair++) clear(mixer->pairs[pair], frames);
  clear(mixer->backing, frames);
  add_buses(mixer, stretchers, settings, frames);
  const Bus clicked = outputs_have_ears(settings.outputs) ? BUS_EARS : BUS_HALL;
  click_synth_render(&mixer->click, mixer->pairs[clicked][0], mixer->pairs[clicked][1], frames);
  voice_render(&mixer->voice, mixer->rate_hz, mixer->pairs[BUS_EARS][0], mixer->pairs[BUS_EARS][1],
               frames);
  for (int pair = 0; pair < pairs; pair++) limit(mixer, pair, frames);
  if (settings.outputs == OUTPUTS_SPLIT) split(mixer, frames);
  for (int output = 0; output < MOST_OUTPUTS; output++) {
    if (!outputs[output]) continue;
    if (output < count) {
      memcpy(outputs[output], mixer->pairs[output / 2][output % 2], frames * sizeof(float));
    } else {
      memset(outputs[output], 0, frames * sizeof(float));
    }
  }
}

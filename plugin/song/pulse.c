#include "song/pulse.h"

#include "song/tuning.h"

static const double MOST_CHANGE = 0.024;  // from tick to tick: under 3 % once rounded to frames
static const double MOST_BEND = 0.3;      // from the believed tempo, while catching up
static const double LEVEL_BEATS = 0.25;   // nearer than this, it is clear which beat is which

void pulse_start(Pulse* pulse, Ramp belief, double heard_s) {
  const double ticks = ramp_at(belief, heard_s) * TICKS_A_BEAT;
  const int64_t first = (int64_t)ceil(ticks);
  const double tick_s = 1 / (belief.w * TICKS_A_BEAT);
  *pulse = (Pulse){.running = true,
                   .next = first,
                   .next_s = heard_s + ((double)first - ticks) * tick_s,
                   .tick_s = tick_s,
                   .even_tick_s = tick_s};
}

void pulse_shift(Pulse* pulse, double seconds) {
  pulse->next_s += seconds;
  for (int i = 0; i < REMEMBERED_TICKS; i++) pulse->past_s[i] += seconds;
}

static double beats_behind(const Pulse* pulse, Ramp belief) {
  return ramp_at(belief, pulse->next_s) - (double)pulse->next / TICKS_A_BEAT;
}

int64_t pulse_locate(Pulse* pulse, Ramp belief) {
  const double behind = beats_behind(pulse, belief);
  const int64_t beats = fabs(wrap(behind, 1)) < LEVEL_BEATS ? llround(behind) : 0;
  pulse->next += beats * TICKS_A_BEAT;
  return beats;
}

// The share by which ticks should be shortened when the belief is `lag` ticks ahead. It aims to
// be level by the next beat, but no faster than it can straighten out again.
static double bend_for(double lag, int ticks_to_beat) {
  const double wanted = fabs(lag) / clamp(ticks_to_beat, SHORTEST_HORIZON, LONGEST_HORIZON);
  const double brakeable = sqrt(2 * MOST_CHANGE * fabs(lag));
  return copysign(fmin(fmin(wanted, brakeable), MOST_BEND), lag);
}

int64_t pulse_tick(Pulse* pulse, Ramp belief) {
  const double lag = wrap(beats_behind(pulse, belief), 1);
  const int64_t now = pulse->next;
  pulse->even_tick_s = 1 / (belief.w * TICKS_A_BEAT);
  const double wanted_s =
      pulse->even_tick_s *
      (1 - bend_for(lag * TICKS_A_BEAT, TICKS_A_BEAT - modulo(now, TICKS_A_BEAT)));
  pulse->tick_s =
      clamp(wanted_s, pulse->tick_s * (1 - MOST_CHANGE), pulse->tick_s * (1 + MOST_CHANGE));
  pulse->past_s[modulo(pulse->given++, REMEMBERED_TICKS)] = pulse->next_s;
  pulse->next++;
  pulse->next_s += pulse->tick_s;
  return now;
}

Pulse pulse_foreseen(const Pulse* pulse, Ramp belief, double heard_s) {
  Pulse foreseen = *pulse;
  while (foreseen.next_s < heard_s) pulse_tick(&foreseen, belief);
  return foreseen;
}

static int64_t oldest_tick(const Pulse* pulse) {
  return pulse->next - (pulse->given < REMEMBERED_TICKS ? pulse->given : REMEMBERED_TICKS);
}

static double tick_time(const Pulse* pulse, int64_t tick) {
  const int64_t ago = pulse->next - tick;
  return ago ? pulse->past_s[modulo(pulse->given - ago, REMEMBERED_TICKS)] : pulse->next_s;
}

// The known tick nearest before a wanted one, and the length of a tick from there on.
static double length_from(const Pulse* pulse, int64_t tick, bool beyond) {
  return beyond || tick == pulse->next ? pulse->even_tick_s
                                       : tick_time(pulse, tick + 1) - tick_time(pulse, tick);
}

double pulse_time_of(const Pulse* pulse, double position) {
  const double ticks = position * TICKS_A_BEAT;
  const int64_t tick =
      (int64_t)clamp(floor(ticks), (double)oldest_tick(pulse), (double)pulse->next);
  const double rest = ticks - (double)tick;
  return tick_time(pulse, tick) + rest * length_from(pulse, tick, rest < 0);
}

double pulse_position_at(const Pulse* pulse, double heard_s) {
  int64_t tick = pulse->next;
  while (tick > oldest_tick(pulse) && tick_time(pulse, tick) > heard_s) tick--;
  const double rest_s = heard_s - tick_time(pulse, tick);
  return ((double)tick + rest_s / length_from(pulse, tick, rest_s < 0)) / TICKS_A_BEAT;
}

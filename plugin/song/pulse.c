#include "song/pulse.h"

#include "track/tuning.h"

static const double MOST_CHANGE = 0.024;  // from tick to tick: under 3 % once rounded to frames
static const double MOST_BEND = 0.3;      // from the believed tempo, while catching up

void pulse_start(Pulse* pulse, Ramp belief, int beats_per_bar, double heard_s) {
  const double ticks = ramp_at(belief, heard_s) * TICKS_A_BEAT;
  const int64_t first = (int64_t)ceil(ticks);
  const double tick_s = 1 / (belief.w * TICKS_A_BEAT);
  const int64_t first_downbeat = -floor_div(-first, beats_per_bar * TICKS_A_BEAT) * beats_per_bar;
  *pulse = (Pulse){.running = true,
                   .next = first,
                   .first = first,
                   .next_s = heard_s + ((double)first - ticks) * tick_s,
                   .tick_s = tick_s,
                   .even_tick_s = tick_s,
                   .to_song = -first_downbeat};
}

void pulse_shift(Pulse* pulse, double seconds) {
  pulse->next_s += seconds;
  for (int i = 0; i < REMEMBERED_TICKS; i++) pulse->past_s[i] += seconds;
}

SongTime pulse_song_time(const Pulse* pulse, int64_t tick) {
  return (SongTime){floor_div(tick, TICKS_A_BEAT) + pulse->to_song, modulo(tick, TICKS_A_BEAT)};
}

// Moves the song by the fewest beats that put its bar lines on the belief's.
static void align_bar(Pulse* pulse, int64_t beat, int beats_per_bar) {
  const int behind = modulo(pulse->to_belief - pulse->to_song, beats_per_bar);
  const bool begun = beat + pulse->to_song > 0;
  const bool back = 2 * behind > beats_per_bar && beat + pulse->to_song + behind >= beats_per_bar;
  pulse->to_song +=
      (begun ? back : beat + pulse->to_song + behind > 0) ? behind - beats_per_bar : behind;
}

// The share by which ticks should be shortened when the belief is `lag` ticks ahead. It aims to
// be level by the next beat, but no faster than it can straighten out again.
static double bend_for(double lag, int ticks_to_beat) {
  const double wanted = fabs(lag) / clamp(ticks_to_beat, SHORTEST_HORIZON, LONGEST_HORIZON);
  const double brakeable = sqrt(2 * MOST_CHANGE * fabs(lag));
  return copysign(fmin(fmin(wanted, brakeable), MOST_BEND), lag);
}

SongTime pulse_tick(Pulse* pulse, Ramp belief, int beats_per_bar) {
  const double ahead = ramp_at(belief, pulse->next_s) - (double)pulse->next / TICKS_A_BEAT;
  const double lag = wrap(ahead, 1);
  const int tick = modulo(pulse->next, TICKS_A_BEAT);
  pulse->to_belief = llround(ahead - lag);
  if (tick == 0 && fabs(lag) < 0.25) align_bar(pulse, pulse->next / TICKS_A_BEAT, beats_per_bar);
  const SongTime now = pulse_song_time(pulse, pulse->next);

  pulse->even_tick_s = 1 / (belief.w * TICKS_A_BEAT);
  const double wanted_s =
      pulse->even_tick_s * (1 - bend_for(lag * TICKS_A_BEAT, TICKS_A_BEAT - tick));
  pulse->tick_s =
      clamp(wanted_s, pulse->tick_s * (1 - MOST_CHANGE), pulse->tick_s * (1 + MOST_CHANGE));
  pulse->past_s[modulo(pulse->next++, REMEMBERED_TICKS)] = pulse->next_s;
  pulse->next_s += pulse->tick_s;
  return now;
}

static int64_t oldest_tick(const Pulse* pulse) {
  const int64_t oldest = pulse->next - REMEMBERED_TICKS;
  return oldest > pulse->first ? oldest : pulse->first;
}

static double tick_time(const Pulse* pulse, int64_t tick) {
  return tick == pulse->next ? pulse->next_s : pulse->past_s[modulo(tick, REMEMBERED_TICKS)];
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

#include "timebase.h"

#include <jack/transport.h>

static const double TICKS = 1920;  // a beat, as in Ardour and Carla

// A bar line moves by half a bar at most, so a song that goes further back has begun again.
static bool has_begun_again(const Timebase* timebase, double beats, int beats_per_bar) {
  return beats < fmax(timebase->beats - beats_per_bar / 2.0, 0) - 0.5;
}

void timebase_follow(Timebase* timebase, jack_client_t* client, const Status* status,
                     int beats_per_bar, double lead_s) {
  const int64_t whole = (int64_t)(status->bar - 1) * beats_per_bar + status->beat - 1;
  const double beats = (double)whole + status->phase + lead_s * status->bpm / 60;
  const double beats_a_frame = status->bpm / 60.0 / jack_get_sample_rate(client);
  // The transport takes two cycles to get rolling, so it is asked that much before the downbeat.
  const double start_up = 2 * beats_a_frame * jack_get_buffer_size(client);
  if (timebase->rolling && (!status->beat || has_begun_again(timebase, beats, beats_per_bar))) {
    jack_transport_stop(client);
    jack_transport_locate(client, 0);
    timebase->rolling = false;
  } else if (!timebase->rolling && status->beat && beats + start_up >= 0) {
    // Some followers go by the frame, so a song that is joined late or after a break needs its own.
    const double frame = beats > 0 ? (beats + start_up) / beats_a_frame : 0;
    jack_transport_locate(client, (jack_nframes_t)fmin(frame, INT32_MAX));
    jack_transport_start(client);
    timebase->rolling = true;
  }
  timebase->beats = timebase->rolling ? fmax(beats, 0) : 0;
  timebase->beats_per_bar = beats_per_bar;
  if (status->bpm > 0) timebase->bpm = status->bpm;
}

void timebase_report(jack_transport_state_t state, jack_nframes_t frames, jack_position_t* position,
                     int moved, void* data) {
  (void)state, (void)frames, (void)moved;
  const Timebase* timebase = data;
  if (timebase->bpm == 0) return;
  const int64_t whole = (int64_t)timebase->beats;
  const int64_t bar = whole / timebase->beats_per_bar;
  position->valid = JackPositionBBT;
  position->bar = (int32_t)bar + 1;
  position->beat = modulo(whole, timebase->beats_per_bar) + 1;
  position->tick = (int32_t)((timebase->beats - (double)whole) * TICKS);
  position->bar_start_tick = (double)(bar * timebase->beats_per_bar) * TICKS;
  position->beats_per_bar = (float)timebase->beats_per_bar;
  position->beat_type = 4;
  position->ticks_per_beat = TICKS;
  position->beats_per_minute = timebase->bpm;
}

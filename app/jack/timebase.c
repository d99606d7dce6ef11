#include "app/jack/timebase.h"

#include <jack/transport.h>

static const double TICKS = 1920;  // a beat, as in Ardour and Carla

// A bar line moves by half a bar at most, so a song that goes further back has begun again.
static bool has_begun_again(const Timebase* timebase, double beats) {
  return beats < fmax(timebase->beats - timebase->bar_beats / 2, 0) - 0.5;
}

// A lead may reach into the bar after the status's, or the one before, which are taken to be as
// long.
static void place(Timebase* timebase, const Status* status, double beats) {
  const double start = status->position - ((float)status->beat - 1 + status->phase);
  const double bars = floor((beats - start) / status->bar_beats);
  const bool begun = timebase->rolling && beats > 0;
  timebase->beats = begun ? beats : 0;
  timebase->bar = begun ? max_int(status->bar + (int)bars, 1) : 1;
  timebase->bar_start = begun ? start + bars * status->bar_beats : 0;
  timebase->bar_beats = status->bar_beats;
  if (status->bpm > 0) timebase->bpm = status->bpm;
}

void timebase_follow(Timebase* timebase, jack_client_t* client, const Status* status,
                     double lead_s) {
  const double beats = status->position + lead_s * status->bpm / 60;
  const double beats_a_frame = status->bpm / 60.0 / jack_get_sample_rate(client);
  // The transport takes two cycles to get rolling, so it is asked that much before the downbeat.
  const double start_up = 2 * beats_a_frame * jack_get_buffer_size(client);
  if (timebase->rolling && (!status->beat || has_begun_again(timebase, beats))) {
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
  if (status->bar_beats > 0) place(timebase, status, beats);
}

void timebase_report(jack_transport_state_t state, jack_nframes_t frames, jack_position_t* position,
                     int moved, void* data) {
  (void)state, (void)frames, (void)moved;
  const Timebase* timebase = data;
  if (timebase->bpm == 0) return;
  const double in_bar = timebase->beats - timebase->bar_start;
  position->valid = JackPositionBBT;
  position->bar = timebase->bar;
  position->beat = (int32_t)in_bar + 1;
  position->tick = (int32_t)((in_bar - floor(in_bar)) * TICKS);
  position->bar_start_tick = round(timebase->bar_start * TICKS_A_BEAT) * (TICKS / TICKS_A_BEAT);
  position->beats_per_bar = (float)timebase->bar_beats;
  position->beat_type = 4;
  position->ticks_per_beat = TICKS;
  position->beats_per_minute = timebase->bpm;
}

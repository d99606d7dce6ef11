#include "play/visuals.h"

static const double FRAME_S = 1.0 / 60;  // phases come as often as a projector draws

void visuals_start(Visuals* visuals, const Pulse* pulse, double now_s) {
  visuals->active = true;
  visuals->position = pulse_position_at(pulse, now_s + visuals->anticipator.lead_s);
  // With a longer lead than the notes have, the song's first beat may be due already.
  const double first = (double)pulse->first / TICKS_A_BEAT;
  visuals->half_beat = (int64_t)ceil(2 * (pulse->next == pulse->first ? first : visuals->position));
  visuals->frame_s = now_s;
  anticipator_start(&visuals->anticipator, pulse, now_s);
}

void visuals_stop(Visuals* visuals, CueSink sink) {
  if (visuals->started) cue_send(sink, CUE_STOP, 1, 0);
  visuals->active = visuals->started = false;
}

static double half_beat_s(const Visuals* visuals, const Pulse* pulse) {
  return pulse_time_of(pulse, (double)visuals->half_beat / 2) - visuals->anticipator.lead_s;
}

double visuals_due_s(const Visuals* visuals, const Pulse* pulse) {
  if (!visuals->active) return INFINITY;
  return fmin(fmin(visuals->frame_s, half_beat_s(visuals, pulse)),
              anticipator_due_s(&visuals->anticipator, pulse));
}

static void cue_half_beat(Visuals* visuals, const Pulse* pulse, const Follower* follower,
                          CueSink sink, double now_s) {
  const int beats = follower_bar_beats(follower);
  const int64_t beat = floor_div(visuals->half_beat, 2);
  const int64_t song_beat = beat + pulse->to_song;
  if (!visuals->started) cue_send(sink, CUE_START, 1, 0);
  visuals->started = true;
  if (visuals->half_beat++ % 2 == 0) {
    cue_send(sink, CUE_BEAT, modulo(song_beat, beats) + 1, 0);
    if (modulo(song_beat, beats) == 0) cue_send(sink, CUE_BAR, (int)(song_beat / beats) + 1, 0);
    cue_send(sink, CUE_TEMPO, 0, 60 * follower->belief.ramp.w);
    cue_send(sink, CUE_CONFIDENCE, 0, follower_confidence(follower, now_s));
  }
  const double left_s =
      pulse_time_of(pulse, (double)beat + 1) - visuals->anticipator.lead_s - now_s;
  cue_send(sink, CUE_NEXT, modulo(song_beat + 1, beats) + 1, fmax(left_s, 0));
}

static void cue_phases(Visuals* visuals, const Pulse* pulse, int beats, CueSink sink,
                       double now_s) {
  visuals->frame_s += FRAME_S;
  visuals->position =
      fmax(visuals->position, pulse_position_at(pulse, now_s + visuals->anticipator.lead_s));
  if (!visuals->started) return;
  const double beat = floor(visuals->position);
  const double phase = visuals->position - beat;
  cue_send(sink, CUE_BEAT_PHASE, 0, phase);
  cue_send(sink, CUE_BAR_PHASE, 0, (modulo((int64_t)beat + pulse->to_song, beats) + phase) / beats);
}

void visuals_step(Visuals* visuals, const Pulse* pulse, const Follower* follower, CueSink sink,
                  double now_s) {
  const double due_s = visuals_due_s(visuals, pulse);
  Expected hit;
  if (half_beat_s(visuals, pulse) <= due_s) {
    cue_half_beat(visuals, pulse, follower, sink, now_s);
  } else if (visuals->frame_s <= due_s) {
    cue_phases(visuals, pulse, follower_bar_beats(follower), sink, now_s);
  } else if (anticipator_step(&visuals->anticipator, pulse, follower, now_s, &hit)) {
    cue_send(sink, CUE_HIT, (int)hit.drum, hit.velocity / 127.0);
  }
}

#include "play/visuals.h"

static const double FRAME_S = 1.0 / 60;  // phases come as often as a projector draws

void visuals_start(Visuals* visuals, const Pulse* pulse, double now_s) {
  visuals->active = true;
  visuals->position = pulse_position_at(pulse, now_s + visuals->anticipator.lead_s);
  // With a longer lead than the notes have, the song's first beat may be due already.
  const double first = (double)pulse->next / TICKS_A_BEAT;
  visuals->half_beat = (int64_t)ceil(2 * (pulse->given ? visuals->position : first));
  visuals->frame_s = now_s;
  visuals_resync(visuals);
  anticipator_start(&visuals->anticipator, pulse, now_s);
}

void visuals_stop(Visuals* visuals, CueSink sink) {
  if (visuals->started) cue_send(sink, CUE_STOP, 1, 0);
  visuals->active = visuals->started = false;
}

void visuals_move(Visuals* visuals, int64_t beats, Chart chart) {
  visuals->half_beat += 2 * beats;
  visuals->position += (double)beats;
  anticipator_move(&visuals->anticipator, beats);
  steering_move(&visuals->steering, beats, chart);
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
  const Chart chart = follower_chart(follower);
  const int64_t beat = floor_div(visuals->half_beat, 2);
  const ChartBar bar = chart_bar_at(chart, (double)beat);
  if (!visuals->started) cue_send(sink, CUE_START, 1, 0);
  visuals->started = true;
  if (visuals->half_beat++ % 2 == 0) {
    cue_send(sink, CUE_BEAT, (int)(beat - bar.first) + 1, 0);
    if (beat == bar.first) cue_send(sink, CUE_BAR, (int)bar.number + 1, 0);
    cue_send(sink, CUE_TEMPO, 0, 60 * follower->belief.ramp.w);
    cue_send(sink, CUE_CONFIDENCE, 0, follower_confidence(follower, now_s));
    const Ramp ramp = {now_s, (double)beat, follower->belief.ramp.w};
    steering_beat(&visuals->steering, sink, ramp, chart);
  }
  const double left_s =
      pulse_time_of(pulse, (double)beat + 1) - visuals->anticipator.lead_s - now_s;
  cue_send(sink, CUE_NEXT, chart_beat_in_bar(chart, beat + 1) + 1, fmax(left_s, 0));
}

static void cue_phases(Visuals* visuals, const Pulse* pulse, Chart chart, CueSink sink,
                       double now_s) {
  visuals->frame_s += FRAME_S;
  visuals->position =
      fmax(visuals->position, pulse_position_at(pulse, now_s + visuals->anticipator.lead_s));
  if (!visuals->started) return;
  cue_send(sink, CUE_BEAT_PHASE, 0, visuals->position - floor(visuals->position));
  cue_send(sink, CUE_BAR_PHASE, 0, chart_bar_phase(chart, visuals->position));
}

void visuals_step(Visuals* visuals, const Pulse* pulse, const Follower* follower, CueSink sink,
                  double now_s) {
  const double due_s = visuals_due_s(visuals, pulse);
  Expected hit;
  if (half_beat_s(visuals, pulse) <= due_s) {
    cue_half_beat(visuals, pulse, follower, sink, now_s);
  } else if (visuals->frame_s <= due_s) {
    cue_phases(visuals, pulse, follower_chart(follower), sink, now_s);
  } else if (anticipator_step(&visuals->anticipator, pulse, follower, now_s, &hit)) {
    cue_send(sink, CUE_HIT, (int)hit.drum, hit.velocity / 127.0);
  }
}

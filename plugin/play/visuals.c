#include "play/visuals.h"

#include "form/route.h"
#include "song/coast.h"

enum { HALF_BEAT = TICKS_A_BEAT / 2 };
static const double FRAME_S = 1.0 / 60;  // phases come as often as a projector draws

void visuals_start(Visuals* visuals, const Pulse* pulse, const Chart* chart, double now_s) {
  visuals->active = true;
  visuals->section = -1;
  visuals->position = pulse_position_at(pulse, now_s + visuals->scheduler.lead_s);
  // With a longer lead than the notes have, the song's first beat may be due already.
  const int64_t first =
      pulse->given ? (int64_t)ceil(visuals->position * TICKS_A_BEAT) : pulse->next;
  visuals->half_beat = chart_round_up(chart, first, HALF_BEAT);
  visuals->frame_s = now_s;
  visuals_resync(visuals);
  hit_scheduler_start(&visuals->scheduler, pulse, now_s);
}

void visuals_stop(Visuals* visuals, CueSink sink) {
  if (visuals->started) cue_send(sink, CUE_STOP, 1, 0);
  visuals->active = visuals->started = false;
}

void visuals_move(Visuals* visuals, int64_t beats, const Chart* chart) {
  visuals->half_beat += beats * TICKS_A_BEAT;
  visuals->position += (double)beats;
  hit_scheduler_move(&visuals->scheduler, beats);
  clock_steering_move(&visuals->steering, beats, chart);
}

static double half_beat_s(const Visuals* visuals, const Pulse* pulse) {
  return pulse_time_of(pulse, beats_of(visuals->half_beat)) - visuals->scheduler.lead_s;
}

double visuals_due_s(const Visuals* visuals, const Pulse* pulse) {
  if (!visuals->active) return INFINITY;
  return fmin(fmin(visuals->frame_s, half_beat_s(visuals, pulse)),
              hit_scheduler_due_s(&visuals->scheduler, pulse));
}

// A section is announced on its first downbeat, or on the first that the song comes into it by.
static void cue_section(Visuals* visuals, const Chart* chart, ChartBar bar, CueSink sink) {
  const int index = bar.number < 0 ? -1 : route_section_place(chart, bar).section;
  const Section* section = index < 0 ? NULL : &chart->form->sections[index];
  const bool news = section && (index != visuals->section || section->bar == bar.form_bar);
  if (chart->after.is_drummers && chart->after.tick == bar.first) {
    cue_announce(sink, CUE_JUMP, (int)chart_as_written(chart, bar).form_bar + 1,
                 section ? section->name : "");
  }
  if (news) {
    cue_announce(sink, CUE_SECTION, form_written_section(chart->form, index) + 1, section->name);
  }
  visuals->section = index;
}

static void cue_beat(Visuals* visuals, const Follower* follower, int64_t tick, CueSink sink,
                     double now_s) {
  const Chart* chart = follower_chart(follower);
  const ChartBar bar = chart_bar_of(chart, tick);
  const double w = follower_w(follower);
  cue_send(sink, CUE_BEAT, (int)(tick - bar.first) / TICKS_A_BEAT + 1, 0);
  if (tick == bar.first) {
    cue_send(sink, CUE_BAR, (int)bar.number + 1, 0);
    cue_section(visuals, chart, bar, sink);
  }
  cue_send(sink, CUE_TEMPO, 0, 60 * w);
  cue_send(sink, CUE_CONFIDENCE, 0, follower_confidence(follower, now_s));
  clock_steering_beat(&visuals->steering, sink, (Ramp){now_s, beats_of(tick), w}, chart);
}

static void cue_half_beat(Visuals* visuals, const Pulse* pulse, const Follower* follower,
                          CueSink sink, double now_s) {
  const Chart* chart = follower_chart(follower);
  const int64_t tick = visuals->half_beat;
  const int64_t next_beat = chart_round_up(chart, tick + 1, TICKS_A_BEAT);
  visuals->half_beat = chart_round_up(chart, tick + 1, HALF_BEAT);
  if (!visuals->started) cue_send(sink, CUE_START, 1, 0);
  visuals->started = true;
  if (chart_in_bar(chart, tick) % TICKS_A_BEAT == 0) cue_beat(visuals, follower, tick, sink, now_s);
  const double left_s =
      pulse_time_of(pulse, beats_of(next_beat)) - visuals->scheduler.lead_s - now_s;
  cue_send(sink, CUE_NEXT, chart_in_bar(chart, next_beat) / TICKS_A_BEAT + 1, fmax(left_s, 0));
}

static void cue_phases(Visuals* visuals, const Pulse* pulse, const Chart* chart, CueSink sink,
                       double now_s) {
  visuals->frame_s += FRAME_S;
  visuals->position =
      fmax(visuals->position, pulse_position_at(pulse, now_s + visuals->scheduler.lead_s));
  if (!visuals->started) return;
  cue_send(sink, CUE_BEAT_PHASE, 0, chart_beat_phase(chart, visuals->position));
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
  } else if (hit_scheduler_step(&visuals->scheduler, pulse, follower, now_s, &hit)) {
    cue_send(sink, CUE_HIT, (int)hit.drum, hit.velocity / 127.0);
  }
}

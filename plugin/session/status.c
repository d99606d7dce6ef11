#include "session/status.h"

#include <string.h>

#include "engine/active_clip.h"

static bool is_watched(const ReadoutFeed* feed, const Engine* engine) {
  return engine->frame < feed->watched_until;
}

void readout_watch(ReadoutFeed* feed, const Engine* engine, bool watching) {
  feed->watched_until = watching ? engine->frame + (int64_t)(WATCH_S * engine->rate_hz) : 0;
}

void readout_mark(ReadoutFeed* feed, const Engine* engine, Mark mark) {
  Readout* next = &feed->next;
  if (is_watched(feed, engine) && next->mark_count < MOST_MARKS) {
    next->marks[next->mark_count++] = mark;
  }
}

bool readout_is_due(const ReadoutFeed* feed, const Engine* engine) {
  return is_watched(feed, engine) && engine->frame >= feed->due_frame;
}

static int bar_to_show(const BeatMode* mode) {
  const ChartBar bar = active_clip_bar(mode);
  if (!mode->pulse.running || bar.number < 0) return 0;
  const Chart* chart = follower_chart(&mode->follower);
  const int64_t shown = route_has_end(chart) ? chart_as_written(chart, bar).form_bar : bar.number;
  return (int)(shown % INT16_MAX) + 1;
}

// A tempo map that was found in a recording differs a little from each beat to the next.
static float written_bpm(const BeatMode* mode) {
  ChartBar bar = active_clip_bar(mode);
  if (bar.number < 0) bar = chart_bar_of(follower_chart(&mode->follower), 0);
  bar = chart_as_written(follower_chart(&mode->follower), bar);
  int beats = 0;
  double sum_w = 0;
  for (int tick = 0; tick < bar.ticks; tick += TICKS_A_BEAT, beats++) {
    sum_w += tempo_map_written_w(&mode->tempo_map, beats_of(bar.form_first + tick));
  }
  return (float)(60 * sum_w / max_int(beats, 1));
}

static void describe_song(const BeatMode* mode, SongReadout* song) {
  const SongInfo* info = &mode->clips.info;
  const Form* form = follower_chart(&mode->follower)->form;
  const Clip* played = mode->backing.clip;
  ChartBar bar = active_clip_bar(mode);
  if (bar.number < 0) bar = chart_bar_of(follower_chart(&mode->follower), 0);
  const SectionPlace place = route_section_place(follower_chart(&mode->follower), bar);
  *song = (SongReadout){.number = (int16_t)(info->count ? info->number + 1 : 0),
                        .count = (int16_t)info->count,
                        .chosen = (int16_t)(info->count ? mode->clips.chosen + 1 : 0),
                        .bars_left = (int16_t)min_int(place.bars_left, INT16_MAX),
                        .channels = played && !played->is_unheard ? played->notes.channels : 0,
                        .mutes = mode->backing.mutes,
                        .sections = (int16_t)(form ? form->section_count : 0),
                        .recordings = (int16_t)(played && played->recording),
                        .bar = (int16_t)bar_to_show(mode),
                        .ending = (int16_t)(follower_chart(&mode->follower)->loop ? ENDING_LOOP
                                            : active_clip_segues(mode)            ? ENDING_SEGUE
                                                                                  : ENDING_STOP),
                        .has_jumped = route_is_with_drummer(follower_chart(&mode->follower), bar)};
  memcpy(song->song, info->name, NAME_SIZE);
  memcpy(song->next_song, info->next_name, NAME_SIZE);
  if (!form) return;
  if (place.section >= 0) {
    memcpy(song->section, form->sections[place.section].name, NAME_SIZE);
  }
  if (place.coming >= 0) {
    memcpy(song->next_section, form->sections[place.coming].name, NAME_SIZE);
  }
}

void readout_take(ReadoutFeed* feed, const Engine* engine, const Status* status, Readout* readout) {
  *readout = feed->next;
  readout->time_s = engine_now_s(engine);
  readout->status = *status;
  readout->hold = engine->settings.hold;
  readout->repeat = engine->settings.repeat;
  readout->practice_percent = (uint8_t)engine->settings.practice_percent;
  describe_song(&engine->beat, &readout->song);
  readout->written_bpm = written_bpm(&engine->beat);
  readout->place = beat_mode_place(&engine->beat, readout->time_s);
  readout->place.time_s += feed->origin_s;
  readout->learning = (uint8_t)engine->learning;
  readout->purpose = (uint8_t)engine->beat.purpose;
  readout->pads = engine->pads;
  for (int cell = 0; cell < MOST_BEATS * SLOTS; cell++) {
    for (Drum drum = 0; drum < DRUMS; drum++) {
      const Habit habit = engine->beat.song.bar.habits[cell][drum];
      readout->groove[cell][drum] = (uint8_t)(habit.share * (float)habit.velocity);
    }
  }
  feed->next.mark_count = 0;
  const int64_t period = (int64_t)(engine->rate_hz / DISPLAYS_A_SECOND);
  feed->due_frame = (engine->frame / period + 1) * period;
}

NextBeat next_beat_of(const Engine* engine, const Status* status) {
  const BeatMode* mode = &engine->beat;
  if (!mode->pulse.running || !status->beat) return (NextBeat){0};
  Pulse pulse = mode->pulse;
  const Ramp even = even_ramp_of(mode);
  while (pulse.next % TICKS_A_BEAT) pulse_tick(&pulse, even);
  const double position = beats_of(pulse.next);
  const ChartBar bar = chart_bar_at(follower_chart(&mode->follower), position);
  const double in_bar = position - beats_of(bar.first);
  return (NextBeat){
      .running = true,
      .starts = mode->starts,
      .ahead_s = pulse.next_s - engine_now_s(engine) - engine->settings.lead_ms / 1000,
      .position = position,
      .in_bar = in_bar,
      .bar_beats = beats_of(bar.ticks),
      .bar_line = beats_of(pulse.given) - in_bar,
      .bpm = 60 * even.w};
}

#include "engine/announcing.h"

#include "engine/active_clip.h"

static const double STEP_S = 0.01;  // over which a speed is measured

static double lead_s(const BeatMode* mode) { return mode->settings->lead_ms / 1000.0; }

bool announcing_has_cues(const BeatMode* mode) { return active_clip_cue_gain(mode) > 0; }

bool announcing_has_guide(const BeatMode* mode) {
  return announcing_has_cues(mode) && mode->backing.clip && mode->backing.clip->has_guide;
}

// A recording that begins at bar 1 has no count.
static bool is_left_to_guide(const BeatMode* mode, ChartBar bar) {
  const Chart* chart = follower_chart(&mode->follower);
  if (!announcing_has_guide(mode)) return false;
  const double beats = chart_clip_beats(chart, bar, beats_of(bar.first)) +
                       guide_shift(chart, bar, mode->written.length);
  return guide_knows(chart, bar, mode->written.length) &&
         tempo_map_seconds(&mode->tempo_map, beats + 1) > 0;
}

// A word begins before its beat, so it is chosen on the last tick that leaves it time to. The
// drummer's own count needs none.
static void speak(BeatMode* mode, int64_t tick, double now_s) {
  const Chart* chart = follower_chart(&mode->follower);
  const Pulse* pulse = &mode->pulse;
  const int64_t beat = chart_round_up(chart, tick, TICKS_A_BEAT);
  const int64_t given = pulse->given + beat - tick;
  const double beat_s = pulse_time_of(pulse, beats_of(beat));
  if (given == mode->announced.beat || beat_s - VOWEL_S > pulse->next_s) return;
  mode->announced.beat = given;
  if ((beat < 0 && follower_song_state(&mode->follower) == SONG_COUNTING) ||
      is_left_to_guide(mode, chart_bar_of(chart, beat))) {
    return;
  }
  Utterance said = caller_choose(&mode->announced.caller, chart, beat, mode->tempo_map.clip,
                                 active_clip_segue(mode).clip);
  said.gain = active_clip_cue_gain(mode);
  said.beat_in_s = beat_s - lead_s(mode) - now_s;
  if (said.word != NO_WORD) mode->voice.say(mode->voice.context, said);
}

static bool has_sends(const BeatMode* mode) {
  return mode->tempo_map.clip && mode->tempo_map.clip->sends.count && mode->settings->enabled;
}

static GearSong gear_song(const BeatMode* mode) {
  return (GearSong){&mode->tempo_map.clip->sends, mode->written.form, mode->midi_out,
                    mode->settings->osc ? &mode->cues : NULL};
}

static void prepare_gear(BeatMode* mode) {
  const Chart* chart = follower_chart(&mode->follower);
  const ChartBar bar = active_clip_bar(mode);
  const int64_t form_bar = (bar.number < 0 ? chart_bar_of(chart, 0) : bar).form_bar;
  mode->announced.section = -1;
  if (!has_sends(mode)) return;
  gear_prepare(&mode->announced.gear, gear_song(mode),
               form_written_section(chart->form, form_section_at(chart->form, form_bar)));
}

void announcing_load(BeatMode* mode) {
  mode->announced.gear = (Gear){0};
  prepare_gear(mode);
}

void announcing_start(BeatMode* mode) {
  mode->announced.caller = (LastCall){0};
  mode->announced.beat = 0;
  prepare_gear(mode);
}

// A song that joins in mid-bar, as after a late start, is in its section all the same.
static void tell_gear(BeatMode* mode, ChartBar bar, int64_t tick, double now_s) {
  const Form* form = follower_chart(&mode->follower)->form;
  const int section = form_section_at(form, bar.form_bar);
  const bool begins =
      tick == bar.first && section >= 0 && form->sections[section].bar == bar.form_bar;
  if (bar.number < 0 || (section == mode->announced.section && !begins)) return;
  mode->announced.section = section;
  gear_enter(&mode->announced.gear, gear_song(mode), form_written_section(form, section), now_s);
}

// It has no clip if the song has no times.
static TempoMap timecode_map(const BeatMode* mode) {
  if (!mode->tempo_map.clip || tempo_map_is_missing(&mode->tempo_map)) return (TempoMap){0};
  return tempo_map_for_timecode(mode->tempo_map);
}

static void send_timecode(BeatMode* mode, ChartBar bar, int64_t tick) {
  const TempoMap map = settings_send_timecode(mode->settings) ? timecode_map(mode) : (TempoMap){0};
  if (!map.clip) {
    midi_timecode_rest(&mode->announced.timecode);
    return;
  }
  const double beats = chart_clip_beats(follower_chart(&mode->follower), bar, beats_of(tick));
  midi_timecode_tick(&mode->announced.timecode, mode->midi_out,
                     (TimecodeSpan){tick, tempo_map_seconds(&map, beats),
                                    tempo_map_seconds(&map, beats + beats_of(1)),
                                    timecode_hour(map.clip->info.number), mode->settings->mtc_fps});
}

void announcing_tick(BeatMode* mode, int64_t tick, double now_s) {
  const ChartBar bar = chart_bar_of(follower_chart(&mode->follower), tick);
  if (has_sends(mode)) tell_gear(mode, bar, tick, now_s);
  send_timecode(mode, bar, tick);
  if (announcing_has_cues(mode)) speak(mode, tick, now_s);
}

TimecodePlace announcing_place(const BeatMode* mode, double now_s) {
  const Chart* chart = follower_chart(&mode->follower);
  const TempoMap map = mode->pulse.running ? timecode_map(mode) : (TempoMap){0};
  if (!map.clip) return (TimecodePlace){0};
  const double heard_s = now_s + lead_s(mode);
  const double position = pulse_position_at(&mode->pulse, heard_s);
  const double step = pulse_position_at(&mode->pulse, heard_s + STEP_S) - position;
  const double beats = chart_clip_beats(chart, chart_bar_at(chart, position), position);
  const double time_s = tempo_map_seconds(&map, beats);
  return (TimecodePlace){timecode_hour(map.clip->info.number), time_s,
                         (tempo_map_seconds(&map, beats + step) - time_s) / STEP_S};
}

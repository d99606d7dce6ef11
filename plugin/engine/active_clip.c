#include "engine/active_clip.h"

#include "form/recount.h"
#include "part/part_opening.h"
#include "song/coast.h"
#include "song/meter.h"
#include "song/navigation.h"

static const double FIRST_WORD_S = 0.14;  // by which Go waits, so that none of that is lost

// A clip by itself is only for the backing player. A set list gives any player its songs' meters.
static const Clip* clip_for(const ClipSlots* clips, const Settings* settings) {
  const Clip* clip = clip_slots_is_loading(clips) ? NULL : clips->clip;
  return clip && (settings->player == PLAYER_BACKING || clip->info.count) ? clip : NULL;
}

static bool is_performed(const BeatMode* mode) {
  return mode->purpose == PURPOSE_PERFORM && !mode->settings->practice_percent;
}

// A song is rehearsed once through, to its end.
static SongOptions options_of(const BeatMode* mode) {
  SongOptions options = mode->tempo_map.clip ? mode->tempo_map.clip->options : NO_OPTIONS;
  if (mode->settings->practice_percent) options.follow = FOLLOW_OFF;
  if (mode->purpose == PURPOSE_PERFORM) return options;
  options.coast_bars = INFINITY;
  options.loop = LOOP_OFF;
  if (mode->purpose != PURPOSE_PLAY_ALONG) return options;
  options.follow = FOLLOW_OFF;
  options.click = false;
  options.cue_gain = 0;
  options.start_on = START_COUNTED;
  return options;
}

// A loop has no form to know, and is there for as long as the drummer is. A part that is counted at
// another tempo is not what is being played.
static PartSettings part_settings(const BeatMode* mode) {
  const Chart* chart = follower_chart(&mode->follower);
  const Clip* clip = mode->tempo_map.clip;
  if (!clip || !is_performed(mode) || mode->doublings || !route_has_end(chart)) {
    return (PartSettings){0};
  }
  const DrumPart* part = chart->form->is_arranged ? &clip->arranged_drums : &clip->drums;
  if (!drum_part_fits(part, chart)) return (PartSettings){0};
  const float coast_bars = clip->options.coast_bars >= 0
                               ? clip->options.coast_bars
                               : fmaxf(MISSED_BARS, (float)mode->settings->coast_bars);
  const bool is_left_alone = mode->settings->hold || mode->settings->freeze;
  return (PartSettings){.part = part,
                        .follows_form = clip->options.follow == FOLLOW_FORM,
                        .silent_bars = is_left_alone ? INFINITY : coast_bars};
}

static bool plays_recording(const BeatMode* mode) {
  const Clip* clip = mode->tempo_map.clip;
  return clip && clip->recording && mode->settings->player == PLAYER_BACKING;
}

static FollowSettings follow_settings(const BeatMode* mode) {
  const Settings* settings = mode->settings;
  const Chart* chart = follower_chart(&mode->follower);
  const SongOptions options = options_of(mode);
  const int count_beats = options.count_beats >= 0 ? options.count_beats : settings->count_beats;
  const int64_t first_bar = follower_first_bar(&mode->follower);
  const ChartBar first = {
      .ticks = (int)(chart_form_tick(chart, first_bar + 1) - chart_form_tick(chart, first_bar))};
  const float coast_bars = route_has_end(chart) ? INFINITY : (float)settings->coast_bars;
  const DrumPart* part = mode->part.settings.part;
  const float host_bpm = settings->host_tempo ? mode->host_bpm : 0;
  return (FollowSettings){
      .style = {.beats_per_bar = chart_bar_beats(first),
                .compound = settings->style.compound || chart->beat.dotted,
                .bpm_min = fminf(settings->style.bpm_min, settings->style.bpm_max),
                .bpm_max = fmaxf(settings->style.bpm_min, settings->style.bpm_max),
                .tightness =
                    options.tightness >= 0 ? options.tightness : settings->style.tightness},
      .coast_bars = settings->coast_bars,
      .song_coast_bars = options.coast_bars >= 0 && !part ? options.coast_bars : coast_bars,
      .count_beats = count_beats > 1 ? count_beats : 0,
      .start = (StartRule)(options.start_on >= 0 ? options.start_on : settings->start),
      .anchor = options.anchor >= 0 ? options.anchor : settings->anchor,
      .hold = settings->hold,
      .own_tempo = options.follow == FOLLOW_OFF,
      .has_part = part != NULL,
      .has_recording = plays_recording(mode),
      .opening = part_opening(part, chart, first_bar),
      .freeze = settings->freeze,
      .hint_bpm =
          mode->tempo_map.bpm > 0 ? (float)mode->tempo_map.bpm * settings_pace(settings) : host_bpm,
      .go_wait_s = options.cue_gain > 0 ? FIRST_WORD_S : 0,
      .lead_s = fmax(settings->lead_ms / 1000.0, 0),
      .patience_s = settings->patience_s};
}

ChartBar active_clip_bar(const BeatMode* mode) {
  const Pulse* pulse = &mode->pulse;
  const bool in_song = pulse->running || follower_song_state(&mode->follower) == SONG_BREAK;
  return chart_bar_of(follower_chart(&mode->follower),
                      in_song ? pulse->next - (pulse->given > 0) : 0);
}

// Where in its form a clip takes over.
typedef enum { ENTER_IN_PLACE, ENTER_AT_TOP, ENTER_AS_IF_ON_TIME } Entrance;

// The bars so far keep their numbers, and the present one its downbeat.
static void draw_chart(BeatMode* mode, const Clip* clip, Entrance entrance) {
  const bool from_top = entrance != ENTER_IN_PLACE;
  const Chart* chart = follower_chart(&mode->follower);
  if (from_top) follower_start_at(&mode->follower, 0);
  Chart drawn = chart_make(clip ? &clip->form : NULL, &mode->settings->style);
  mode->tempo_map = tempo_map_of(clip, drawn.beat, mode->settings->recording);
  if (clip && clip == mode->clips.clip) {
    tempo_map_mark_sections(&mode->tempo_map, &drawn, &mode->clips.clip->form);
  }
  const bool is_learned_anew = clip && clip->is_unheard && mode->purpose != PURPOSE_PERFORM;
  drawn.length = is_learned_anew ? 0 : tempo_map_bars(&mode->tempo_map, &drawn);
  const bool metered = drawn.form && drawn.form->meter_count;
  if (clip && mode->doublings) {
    drawn = recount_chart(&drawn, mode->doublings, &mode->recounted_form);
    mode->tempo_map = tempo_map_recounted(mode->tempo_map, mode->doublings);
    tempo_map_mark_sections(&mode->tempo_map, &drawn, &mode->recounted_form);
  }
  mode->written = drawn;
  if (clip && clip->order.count && is_performed(mode)) {
    drawn = arrangement_chart(&drawn, &clip->order, &mode->arranged_form);
  }
  if (!from_top && drawn.form == chart->form && drawn.length == chart->length &&
      drawn.beat.grains == chart->beat.grains &&
      (metered || drawn.beats_per_bar == chart->beats_per_bar)) {
    return;
  }
  ChartBar bar = active_clip_bar(mode);
  if (bar.number < 0 || !mode->pulse.running) {
    bar = (ChartBar){.form_bar = follower_first_bar(&mode->follower)};
  }
  drawn.loop = chart->loop;
  drawn.repeat = chart->repeat;
  route_begin(&drawn, bar,
              entrance == ENTER_AS_IF_ON_TIME ? bar.number
              : from_top                      ? 0
                                              : bar.form_bar);
  follower_set_chart(&mode->follower, &drawn);
}

static void apply_options(BeatMode* mode, double now_s) {
  const Settings* settings = mode->settings;
  const SongOptions options = options_of(mode);
  const Clip* played = settings->player == PLAYER_BACKING ? mode->tempo_map.clip : NULL;
  const Looping looping = (Looping)(options.loop >= 0 ? options.loop : settings->loop);
  const bool loops =
      looping == LOOP_AUTO ? !tempo_map_is_song(&mode->tempo_map) : looping == LOOP_ON;
  follower_set_loops(&mode->follower, active_clip_bar(mode), loops,
                     settings->repeat || settings->practice_percent);
  const DrumPart* last_part = mode->part.settings.part;
  mode->part.settings = part_settings(mode);
  if (mode->part.settings.part != last_part) {
    part_follower_start(&mode->part, &mode->tight_pulse, &mode->follower);
  }
  const FollowSettings follow = follow_settings(mode);
  follower_configure(&mode->follower, &follow, now_s);
  meter_update(&mode->follower, now_s);
  if (played != mode->backing.clip) backing_load(&mode->backing, mode->midi_out, played, now_s);
  backing_mute(&mode->backing, mode->midi_out,
               (uint16_t)(options.mutes | (uint32_t)settings->mutes));
}

void active_clip_configure(BeatMode* mode, double now_s) {
  draw_chart(mode, mode->tempo_map.clip, ENTER_IN_PLACE);
  apply_options(mode, now_s);
}

// A rehearsal must fit the grid that the list has.
void active_clip_recount(BeatMode* mode, double now_s) {
  Follower* follower = &mode->follower;
  const bool is_counted = follower_has_pulse(follower) && follower_was_counted(follower) &&
                          !follower_settings(follower)->own_tempo &&
                          mode->purpose == PURPOSE_PERFORM && plays_recording(mode);
  if (!is_counted && !mode->doublings) return;
  const int64_t first = chart_form_tick(follower_chart(follower), follower_first_bar(follower));
  const double beats = chart_written_beats(follower_chart(follower), follower_first_bar(follower));
  const double written_w = ldexp(tempo_map_written_w(&mode->tempo_map, beats), -mode->doublings);
  const int doublings = is_counted ? recount_doublings(follower_w(follower), written_w) : 0;
  const int change = doublings - mode->doublings;
  if (!change) return;
  mode->doublings = doublings;
  draw_chart(mode, mode->tempo_map.clip, ENTER_IN_PLACE);
  follower_recount(follower, change, recount_bar(follower_chart(follower), change, first));
  if (!mode->pulse.running) follower_rewind(follower);
  apply_options(mode, now_s);
}

bool active_clip_update(BeatMode* mode, bool at_downbeat, double now_s) {
  ClipSlots* clips = &mode->clips;
  if (!clips->offered && clip_for(clips, mode->settings) == mode->tempo_map.clip) {
    if (clip_slots_take_mix(clips) || tempo_map_is_stale(&mode->tempo_map)) {
      active_clip_configure(mode, now_s);
    }
    return false;
  }
  const bool silenced = (clips->offered && !clips->coming) || clip_slots_is_loading(clips);
  const bool under_way = mode->pulse.running && mode->pulse.given && mode->pulse.next > 0;
  if (under_way && !at_downbeat && !silenced) return false;
  const bool another = clips->offered;
  const Entrance entrance = another && clips->was_chosen ? ENTER_AS_IF_ON_TIME : ENTER_AT_TOP;
  clip_slots_swap(clips);
  mode->doublings = 0;
  draw_chart(mode, clip_for(clips, mode->settings), entrance);
  apply_options(mode, now_s);
  active_clip_recount(mode, now_s);
  if (another) active_clip_announce(mode);
  return true;
}

void active_clip_jump(BeatMode* mode, Jump jump) {
  Follower* follower = &mode->follower;
  if (mode->pulse.running) {
    follower_jump(follower, active_clip_bar(mode), jump);
    part_follower_yield(&mode->part, follower_chart(follower), active_clip_bar(mode));
  } else {
    follower_choose_start(follower, jump);
  }
}

void active_clip_choose_section(BeatMode* mode, int section) {
  Follower* follower = &mode->follower;
  const Form* form = follower_chart(follower)->form;
  if (!form || section < 0 || section >= form->section_count) return;
  if (mode->pulse.running) {
    follower_jump_after_section(follower, active_clip_bar(mode), section);
    part_follower_yield(&mode->part, follower_chart(follower), active_clip_bar(mode));
  } else {
    follower_start_at(follower, form->sections[section].bar);
  }
}

// Most clips have one tempo, and this is asked on every tick.
void active_clip_mark_tempo(BeatMode* mode, int64_t tick, double heard_s) {
  const DrumPart* part = mode->part.settings.part;
  double beats = 0;
  float pace = settings_pace(mode->settings);
  if (part || (mode->tempo_map.clip && mode->tempo_map.clip->tempi.count > 1)) {
    const Chart* chart = follower_chart(&mode->follower);
    const ChartBar bar = chart_bar_of(chart, tick > 0 ? tick : 0);
    beats = chart_clip_beats(chart, bar, beats_of(tick > 0 ? tick : 0));
    const PartBar* written = part ? drum_part_bar(part, bar.form_bar) : NULL;
    if (written && options_of(mode).follow != FOLLOW_OFF) pace = written->pace;
  }
  follower_mark_tempo(&mode->follower, pace * tempo_map_written_w(&mode->tempo_map, beats),
                      heard_s);
}

bool active_clip_segues(const BeatMode* mode) {
  return is_performed(mode) && clip_slots_segues(&mode->clips);
}

TempoMap active_clip_segue(const BeatMode* mode) {
  const Clip* clip = active_clip_segues(mode) ? mode->clips.next : NULL;
  return tempo_map_of(clip, form_beat(clip ? &clip->form : NULL, &mode->settings->style),
                      mode->settings->recording);
}

// Between songs of much the same tempo, the band keeps the pace that it has. So it does into a song
// that has yet to be loaded, which joins when it has.
double active_clip_segue_w(const BeatMode* mode) {
  const Follower* follower = &mode->follower;
  const TempoMap next = active_clip_segue(mode);
  if (!active_clip_segues(mode)) return 0;
  const double written_w = tempo_map_written_w(&next, tempo_map_opening(&next));
  const double present_w = follower_report(follower).written_w;
  if (written_w == 0) return follower_w(follower);
  const bool keeps_pace =
      next.clip->options.follow != FOLLOW_OFF && tempi_agree(written_w, present_w);
  return keeps_pace ? written_w * follower_w(follower) / present_w : written_w;
}

// Two clicks would flam.
bool active_clip_has_click(const BeatMode* mode) {
  const int click = options_of(mode).click;
  return click >= 0 ? click : !(mode->backing.clip && mode->backing.clip->has_own_click);
}

float active_clip_cue_gain(const BeatMode* mode) { return options_of(mode).cue_gain; }

void active_clip_announce(const BeatMode* mode) {
  const Clip* clip = mode->clips.clip;
  if (!mode->settings->osc || !clip || !clip->info.count || clip_slots_is_loading(&mode->clips)) {
    return;
  }
  cue_announce(mode->cues, CUE_SONG, clip->info.number + 1, clip->info.name);
}

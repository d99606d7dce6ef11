// What goes into the engine besides MIDI, and what it reports. engine/controls.c describes each.
#pragma once

#include "clip/tempo_map.h"
#include "listen/filter.h"
#include "listen/pads.h"
#include "mic/attack.h"
#include "play/clock.h"
#include "play/notes.h"
#include "song/life.h"

typedef enum { MODE_BEAT, MODE_INTERVAL } Mode;
typedef enum { PLAYER_NONE, PLAYER_CLICK, PLAYER_SHADOW, PLAYER_BASS, PLAYER_BACKING } Player;
typedef enum { SOURCE_BOTH, SOURCE_MIDI, SOURCE_MIC } Source;
typedef enum { PROFILE_VISUALS, PROFILE_RESOLUME, PROFILE_QLCPLUS } Profile;

// Choices are held as int, so that one table can fill every field.
typedef struct {
  bool enabled, thru, freeze, reset, freewheel;
  int mode;
  float lead_ms;

  Style style;
  int coast_bars, count_beats, start;
  float anchor;
  bool host_tempo;
  bool hold, repeat;
  int practice_percent;  ///< of its own tempo, at which a section goes round; or 0
  bool pressed[ROLES];   ///< the trigger of each command that has one
  int learn;
  int song_channel;  ///< 1 to 16; 0 for any, and -1 for none

  int player;
  NoteSettings notes;
  int subdivision;
  float sureness;
  int chord_channel, root;
  int loop;
  int mutes;
  ClockSettings clock;
  int mtc_fps, ltc_output;
  int outputs;
  float click_db, clip_db, ears_db;
  RecordingSettings recording;

  bool osc;
  int osc_profile;
  float osc_lead_ms;
  int osc_port, osc_ip[4];

  FilterSettings filter;
  int source;
  bool mic_notes;
  double patience_s;  ///< no control: how long a stroke is left open for what a microphone heard

  float alpha, beta, theta;
  bool falling_alpha, arithmetic, forgiving, per_note, generate, gate;
  int seed;
} Settings;

/// How late the rig brings the drummer to us, and our MIDI to what plays it.
typedef struct {
  float input_ms, output_ms;
} Latency;

/// The pulse remembers only so far back.
static inline Latency latency_limited(Latency latency) {
  const float most_ms = 125;
  return (Latency){clampf(latency.input_ms, 0, most_ms), clampf(latency.output_ms, 0, most_ms)};
}

/// A press that is older than this is not obeyed.
#define LONGEST_DELAY_S 1.5

typedef enum { REFUSED_NOT_ARMED, REFUSED_NOT_LOADED, REFUSED_LATE } RefusalCause;

/// The presses that have not been obeyed, and why the last was not.
typedef struct {
  unsigned count;
  RefusalCause cause;
} Refusals;

static inline void refusals_add(Refusals* refusals, RefusalCause cause) {
  *refusals = (Refusals){refusals->count + 1, cause};
}

/// A listed song that was played at twice its grid's tempo, or half, because it was counted so.
typedef struct {
  unsigned list;  ///< as in SongInfo
  int song;       ///< from 1; 0 for none
  int doublings;
} Recount;

/// After a stall, all that has waited through it comes within this.
#define BACKLOG_S 0.5

typedef struct {
  float bpm, confidence;
  int state;  ///< a FollowState
  int bar;    ///< from 1; 0 before the first downbeat
  int beat;   ///< from 1; 0 when there is no pulse
  float phase, elapsed_s, remaining_s, error_ms;
  float position, bar_beats;
  int song, section;  ///< from 1; 0 for none
  float mic_db;

  // Only for the window.
  float song_bpm;  ///< the tempo that the song set out at, or before that its own; or 0
  StartRule start_rule;
  MicState mic_state;
  bool in_break, is_interrupted;
  bool armed;
  Refusals refusals;
  Recount recount;  ///< the last, until the list is edited
} Status;

static inline Guard settings_guard(const Settings* settings) {
  if (settings->mode == MODE_BEAT) return GUARD_ECHOES;
  return settings->per_note ? GUARD_NOTE : GUARD_ALL;
}

static inline bool settings_pass_input(const Settings* settings) {
  return settings->thru || !settings->enabled;
}

#define SLOWEST_PRACTICE_PERCENT 50

/// The share of its own tempo at which a song is to go.
static inline float settings_pace(const Settings* settings) {
  const int percent = settings->practice_percent;
  return percent ? (float)max_int(percent, SLOWEST_PRACTICE_PERCENT) / 100 : 1;
}

static inline bool settings_send_timecode(const Settings* settings) {
  return settings->enabled && settings->mode == MODE_BEAT && settings->mtc_fps;
}

static inline bool settings_send_clock(const Settings* settings) {
  return settings->enabled && settings->mode == MODE_BEAT && settings->clock.on;
}

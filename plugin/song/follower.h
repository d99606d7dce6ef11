// The song that is being followed: its state and its position. hearing.h feeds it strokes,
// commands.h the drummer's commands, coast.h passing time, and navigation.h its way through the
// form. Other folders go through these calls, and leave its fields alone. Real-time safe.
#pragma once

#include "groove/bar_line.h"
#include "groove/transcribe.h"
#include "song/anchor.h"
#include "song/belief.h"
#include "song/count/count_in.h"
#include "song/life.h"

typedef struct {
  Style style;            ///< with the meter that a song begins in
  int coast_bars;         ///< the silence that a loop or a false start plays through,
  float song_coast_bars;  ///< and that this song does, which may be infinite
  int count_beats;        ///< the length of a count-in, or 0 for any
  StartRule start;
  float anchor;
  bool hold;           ///< keep the tempo, whatever is played
  bool own_tempo;      ///< play at the written tempo
  bool has_part;       ///< the drummer is known to play it as it is written
  bool has_recording;  ///< which must not go at twice or half its speed
  bool freeze;         ///< keep the groove, and go on through silence
  float hint_bpm;      ///< a tempo to expect, or 0
  double lead_s;       ///< how far ahead of the present the pulse runs
  double go_wait_s;    ///< from Go to the first beat of its count
  double patience_s;   ///< how much later than from MIDI it is told of strokes
  WrittenOpening opening;
} FollowSettings;

/// A song may yet be begun again, or turn out to be none, within so many bars.
enum { FALSE_START_BARS = 2 };

/// Between the stages of a stroke's work: more than a block of 64 frames.
#define STAGE_STEP_S 0.0015

/// How things stood when the stroke came that the bank is busy with.
typedef struct {
  double due_s;
  SwitchCost cost;
  bool had_pulse;
} StrokeStage;

typedef struct {
  FollowSettings settings;
  SongState state;
  double armed_s;  ///< when Arm was pressed, or infinity if that has been used up
  uint32_t starts;
  double began_s;
  bool meant;              ///< it began on a count-in or a command, and not on mere playing
  double drummed_beats;    ///< how much of it has had drums
  int64_t first_bar;       ///< of the form, at which the next song begins
  double written_w;        ///< the song's own tempo where it is now, or 0,
  double heard_written_w;  ///< and where it last had drums
  Chart chart;
  Style style;    ///< with the tracker's present meter
  int64_t slack;  ///< ticks by which the belief has been put ahead of the song, to fit the chart
  Belief belief;  ///< while there is a song
  Anchor anchor;
  Groove groove;
  BarLine bar_line;
  Song known;  ///< a song to expect, from saved state

  Bank bank;
  StrokeStage stage;
  Counter counter;
  Count taps;
  double last_stroke_s;
  double echo_s;    ///< the last that was not followed, since it might have been our own
  double metred_s;  ///< the last stroke that had the beat, or command
  double heard_s;   ///< the same, or of a roll: silence is counted from here
} Follower;

void follower_init(Follower* follower, const FollowSettings* settings);
/// Ends the song and forgets all that was heard, but not the known song.
void follower_forget(Follower* follower);
/// meter_update() must follow.
void follower_configure(Follower* follower, const FollowSettings* settings, double now_s);

/// The position that the pulse should play.
Ramp follower_ramp(const Follower* follower);

FollowState follower_state(const Follower* follower, double now_s);

/// While the playing is as the song's part has it, neither the beat nor the bar line moves.
static inline void follower_mark_as_written(Follower* follower, bool is_as_written) {
  follower->belief.is_as_written = is_as_written;
}

/// Takes the tempo and groove of a saved song, to expect them.
void follower_expect(Follower* follower, const Song* song);

/// Sums up the song for saving. Returns false, and leaves `song` alone, unless it has followed more
/// than a bar.
bool follower_summarise(Follower* follower, double now_s, Song* song);

/// What is shown of it, besides its state and position.
typedef struct {
  bool armed;
  double written_w;  ///< the song's own tempo where it is now, or 0
  double anchor_w;   ///< the tempo that it set out at
  float push_s;      ///< how late recent strokes were
  bool is_in_fill;   ///< the last stroke was part of playing that has no beat
} FollowerReport;

FollowerReport follower_report(const Follower* follower);

static inline const FollowSettings* follower_settings(const Follower* follower) {
  return &follower->settings;
}

static inline SongState follower_song_state(const Follower* follower) { return follower->state; }
static inline const Chart* follower_chart(const Follower* follower) { return &follower->chart; }
static inline const Groove* follower_groove(const Follower* follower) { return &follower->groove; }

/// Counts the songs begun, so that the pulse can tell when to start afresh.
static inline uint32_t follower_starts(const Follower* follower) { return follower->starts; }

/// The drummer's tempo, in beats a second.
static inline double follower_w(const Follower* follower) { return follower->belief.ramp.w; }

/// Whether the drummer has given the bar line, by a count-in or a command.
static inline bool follower_was_counted(const Follower* follower) {
  return follower->belief.given >= GIVEN_COUNT;
}

// The groove has even bars, and so its own numbers for the song's beats.

static inline double follower_groove_position(const Follower* follower, double song_position) {
  return song_position + beats_of(follower->slack);
}

static inline double follower_groove_position_at(const Follower* follower, double time_s) {
  return ramp_at(follower->belief.ramp, time_s);
}

/// The beats since the last stroke that had the beat.
static inline double follower_unmetred_beats(const Follower* follower, double now_s) {
  return (now_s - follower->metred_s) * follower_w(follower);
}

/// A song that does not follow cannot join in with playing.
static inline StartRule follower_start_rule(const Follower* follower) {
  const StartRule rule = follower->settings.start;
  return rule == START_ANY && follower->settings.own_tempo ? START_COUNTED : rule;
}

static inline bool follower_has_pulse(const Follower* follower) {
  return life_has_pulse(follower->state);
}

/// How long after its first hit a stroke is heard, and as a rule dealt with.
static inline double follower_hearing_s(const Follower* follower) {
  return STROKE_SPAN_S + follower->settings.patience_s + 2 * STAGE_STEP_S;
}

static inline int follower_bar_beats(const Follower* follower) {
  return follower->style.beats_per_bar;
}

// The rest is for this folder.

void follower_pass(Follower* follower, SongEvent event);

/// Makes way for a new song at a position. follower_tell() or follower_adopt() must follow.
void follower_begin(Follower* follower, Ramp ramp, bool meant);

/// The song's own count can no longer be revised. Another may be for the next song.
void follower_close_count(Follower* follower);

/// Uses up the Arm and the choice of a first bar, which a false start does not.
void follower_confirm_start(Follower* follower);

/// Takes the beat that the drummer has given, and listens on from there.
void follower_tell(Follower* follower, SongEvent event, Ramp ramp, Given given, double now_s);

/// Counts silence afresh, from a moment on.
void follower_restart_coast(Follower* follower, double now_s);

/// While it plays alone: listens afresh, for a drummer who comes in on its beat.
void follower_await_drums(Follower* follower, double now_s);

/// Takes the beat of the reading that was chosen after a stroke.
void follower_adopt(Follower* follower, const Choice* choice);

/// Keeps the beat, but takes the song to be so many beats further on, since one of the recent
/// beats.
void follower_renumber(Follower* follower, int64_t beats, int64_t since);

/// Whether clicks or taps so far look like the beginning of a count-in.
bool follower_is_being_counted(const Follower* follower, double now_s);

/// Whether the song is silent, and would go on if the drummer were found where it has got to.
static inline bool follower_keeps_place(const Follower* follower, double now_s) {
  const double longest_fault_s = 10;  // after which the band may be half a beat from there
  const Ramp place = follower->belief.ramp;
  return follower->state == SONG_BREAK || (follower->state == SONG_INTERRUPTED && place.w > 0 &&
                                           now_s < place.time_s + longest_fault_s);
}

static inline bool follower_may_start(const Follower* follower) {
  return follower->settings.start != START_ARMED || follower->armed_s < INFINITY;
}

/// The even bars that the belief is counted in.
static inline Chart follower_grid(const Follower* follower) {
  return chart_make(NULL, &follower->style);
}

/// The tempo to expect, from the host or else the known song; 0 if there is none.
static inline double follower_hint_w(const Follower* follower) {
  return (follower->settings.hint_bpm > 0 ? follower->settings.hint_bpm : follower->known.bpm) / 60;
}

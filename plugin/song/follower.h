// The song that is being followed: its state, its position, and what passing time does to them.
// hearing.h feeds it strokes, and commands.h the drummer's commands. Real-time safe.
#pragma once

#include "groove/bar_line.h"
#include "groove/transcribe.h"
#include "song/anchor.h"
#include "song/belief.h"
#include "song/count_in.h"
#include "song/life.h"

/// The values of the `state` port.
typedef enum {
  STATE_LISTENING,
  STATE_COUNTING,
  STATE_FOLLOWING,
  STATE_COASTING,
  STATE_HOLDING,
} FollowState;

typedef struct {
  Style style;  ///< with the meter that a song begins in
  int coast_bars;
  int count_beats;  ///< the length of a count-in, or 0 for any
  StartRule start;
  float anchor;
  bool hold;          ///< keep the tempo, whatever is played
  bool freeze;        ///< keep the groove, and go on through silence
  float hint_bpm;     ///< a tempo to expect, or 0
  double lead_s;      ///< how far ahead of the present the pulse runs
  double patience_s;  ///< how much later than from MIDI it is told of strokes
} FollowSettings;

/// Between the parts of a stroke's work: more than a block of 64 frames.
#define THOUGHT_STEP_S 0.0015

/// How things stood when the stroke came that the bank is busy with.
typedef struct {
  double due_s;
  Loyalty loyalty;
  bool had_pulse;
} Thought;

typedef struct {
  FollowSettings settings;
  SongState state;
  double armed_s;   ///< when Arm was pressed, or infinity if that has been used up
  uint32_t starts;  ///< counts the songs begun, so that the pulse can tell when to start afresh
  double began_s;
  Chart chart;
  Style style;    ///< with the tracker's present meter
  int64_t slack;  ///< ticks by which the belief has been put ahead of the song, to fit the chart
  Belief belief;  ///< while there is a song
  Anchor anchor;
  Groove groove;
  BarLine bar_line;
  Song known;  ///< a song to expect, from saved state

  Bank bank;
  Thought thought;
  Counter counter;
  Count taps;
  double last_stroke_s;
  double metred_s;  ///< the last stroke that had the beat, or command
  double heard_s;   ///< the same, or of a roll: silence is counted from here
} Follower;

void follower_init(Follower* follower, const FollowSettings* settings);
/// Ends the song and forgets all that was heard, but not the known song.
void follower_forget(Follower* follower);
/// meter_keep() must follow.
void follower_configure(Follower* follower, const FollowSettings* settings, double now_s);

/// When time alone next changes the song's state, or infinity; and changes it.
double follower_due_s(const Follower* follower);
void follower_step(Follower* follower);

/// The position that the pulse should play.
Ramp follower_ramp(const Follower* follower);

FollowState follower_state(const Follower* follower, double now_s);

/// From 0 to 1. It fades while coasting.
float follower_confidence(const Follower* follower, double now_s);

// The rest is for this folder.

void follower_pass(Follower* follower, SongEvent event);

/// Makes way for a new song at a position. follower_tell() or follower_adopt() must follow.
void follower_begin(Follower* follower, Ramp ramp);

/// Takes the drummer's word for the beat, and listens on from there.
void follower_tell(Follower* follower, SongEvent event, Ramp ramp, Word word, double now_s);

/// Takes the beat of the reading that was chosen after a stroke.
void follower_adopt(Follower* follower, const Choice* choice);

/// Keeps the beat, but takes the song to be so many beats further on, since a beat of the page.
void follower_renumber(Follower* follower, int64_t beats, int64_t since);

/// Whether clicks or taps so far look like the beginning of a count-in.
bool follower_is_being_counted(const Follower* follower, double now_s);

static inline bool follower_may_start(const Follower* follower) {
  return follower->settings.start != START_ARMED || follower->armed_s < INFINITY;
}

static inline bool follower_has_pulse(const Follower* follower) {
  return life_has_pulse(follower->state);
}

/// How long after its first hit a stroke is heard, and as a rule thought through.
static inline double follower_hearing_s(const Follower* follower) {
  return STROKE_SPAN_S + follower->settings.patience_s + 2 * THOUGHT_STEP_S;
}

static inline int follower_bar_beats(const Follower* follower) {
  return follower->style.beats_per_bar;
}

/// The even bars that the belief is counted in.
static inline Chart follower_grid(const Follower* follower) {
  return chart_make(NULL, &follower->style);
}

/// The tempo to expect, from the host or else the known song; 0 if there is none.
static inline double follower_hint_w(const Follower* follower) {
  return (follower->settings.hint_bpm > 0 ? follower->settings.hint_bpm : follower->known.bpm) / 60;
}

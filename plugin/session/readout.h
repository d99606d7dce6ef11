// All that a window shows. It travels as a plain struct, since both are built together.
#pragma once

#include "engine/settings.h"
#include "listen/pads.h"

/// The window must ask again within WATCH_S, so that one that crashed costs nothing for long.
#define WATCH_S 3

#define DISPLAYS_A_SECOND 30
enum { MOST_MARKS = 24 };

typedef struct {
  double time_s;  ///< when it is heard
  uint8_t note, velocity;
  uint8_t drum;    ///< a Drum
  uint8_t known;   ///< a Known
  bool predicted;  ///< ours, not the drummer's
} Mark;

/// What follows the last bar of the clip.
typedef enum { ENDING_STOP, ENDING_SEGUE, ENDING_LOOP } Ending;

/// The song and its sections. A name is empty if there is no such thing.
typedef struct {
  char song[NAME_SIZE], next_song[NAME_SIZE];
  char section[NAME_SIZE], next_section[NAME_SIZE];
  int16_t number, count;  ///< in the set list, from 1; or 0
  int16_t chosen;         ///< the same as `number`, but for while another song is being loaded
  int16_t bars_left;      ///< of the section; 0 if it has no end
  uint16_t channels;      ///< a bit for each that the backing has notes on,
  uint16_t mutes;         ///< and that is muted, by the control or the set list
  int16_t sections;
  int16_t recordings;  ///< 1 if the backing has audio
  int16_t bar;         ///< as it is written, from 1; or in a loop, as played. 0 before the first
  int16_t ending;      ///< an Ending
  int16_t has_jumped;  ///< 1 if it goes, or has gone, to this section because the drummer did
} SongReadout;

typedef struct {
  double time_s;
  Status status;
  SongReadout song;
  float written_bpm;  ///< the song's own tempo in this bar, or 0
  Ramp place;         ///< as beat_mode_place(), but by wall_now_s()
  bool hold, repeat;
  uint8_t practice_percent;
  uint8_t learning;     ///< a Role
  uint8_t osc_problem;  ///< an OscProblem
  uint8_t outputs;      ///< the Outputs in use, which may be fewer than the control asks for
  uint8_t purpose;      ///< a Purpose
  bool clip_unplayed;   ///< one was chosen while the click is the player
  uint8_t mark_count;
  Mark marks[MOST_MARKS];                     ///< since the last display
  uint8_t groove[MOST_BEATS * SLOTS][DRUMS];  ///< 0 to 127: how often and how hard
  PadMap pads;
} Readout;

/// The tempo to hold the drummer against.
static inline float readout_song_bpm(const Readout* readout) {
  return readout->written_bpm > 0 ? readout->written_bpm : readout->status.song_bpm;
}

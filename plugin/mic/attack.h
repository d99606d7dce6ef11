// What a microphone tells the engine.
#pragma once

#include <stdbool.h>
#include <stdint.h>

/// An attack is reported at most this long after it happened.
#define ATTACK_DELAY_S 0.032

enum { MOST_ATTACK_DRUMS = 5 };

/// What the sound of the last few seconds is like. A wash of cymbals is much like a record.
typedef enum { LIKE_A_KIT, LIKE_A_RECORD, LIKE_NO_DRUMS, RESEMBLANCES } Resemblance;

/// Drums that were heard to be struck at one moment.
typedef struct {
  double time_s;
  float level_db;      ///< of the power that it added, against full scale
  float certainty;     ///< about 1 for a plain stroke
  float clearance_db;  ///< by which it is above what sounds between the attacks
  Resemblance resemblance;
  bool is_like_last;  ///< in tone and level, whatever drums it is taken for
  int count;
  struct {
    uint8_t note, velocity;  ///< by General MIDI
  } drums[MOST_ATTACK_DRUMS];
} Attack;

/// The least that a drummer's loudest strokes should peak at.
#define MIC_LOUD_ENOUGH_DB (-34.0F)

typedef enum { MIC_SILENT, MIC_FINE, MIC_TOO_QUIET, MIC_CLIPPING } MicState;

typedef struct {
  float peak_db;  ///< it falls back slowly, as on any meter
  MicState state;
} MicLevel;

static inline const char* mic_state_name(MicState state) {
  static const char* const NAMES[] = {"silent", "fine", "too quiet", "clipping"};
  return NAMES[state];
}

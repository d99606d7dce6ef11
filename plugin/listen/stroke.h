// Gathers the hits that a drummer means as one moment: kick with hat, both halves of a flam.
// Real-time safe.
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "listen/kit.h"
#include "mic/attack.h"

/// Hits this soon after a stroke's first belong to it. It also bounds strokes to 31 a second.
#define STROKE_SPAN_S 0.032

/// The accent of a hit as hard as the drummer's usual strong ones. It leaves room for harder.
#define USUAL_ACCENT 160

/// How a drum is known. A microphone guesses, but it can tell when it hears the same sound again.
typedef enum { KNOWN_BY_NOTE, KNOWN_BY_EAR, KNOWN_AS_LAST } Known;

/// What a microphone can say besides. It is zeroed for a MIDI note.
typedef struct {
  int8_t level_db, clearance_db;  ///< as for an Attack
  uint8_t resemblance;            ///< a Resemblance
  bool may_be_echo;               ///< of our own backing
} Sounded;

typedef struct {
  double time_s;
  Drum drum;
  uint8_t note, velocity;
  uint8_t known;  ///< a Known
  Sounded sounded;
} Hit;

/// One of the drums that a microphone heard.
static inline Hit attack_hit(const Attack* attack, int drum) {
  const uint8_t note = attack->drums[drum].note;
  return (Hit){
      attack->time_s,
      kit_drum(note),
      note,
      attack->drums[drum].velocity,
      attack->is_like_last ? KNOWN_AS_LAST : KNOWN_BY_EAR,
      {(int8_t)fmaxf(attack->level_db, INT8_MIN), (int8_t)fminf(attack->clearance_db, INT8_MAX),
       (uint8_t)attack->resemblance, false}};
}

/// What the follower tells apart. Ghost notes fall on other parts of the beat than backbeats do,
/// so they are a voice of their own; unknown pads count as toms.
typedef enum {
  VOICE_KICK = DRUM_KICK,
  VOICE_SNARE = DRUM_SNARE,
  VOICE_HAT = DRUM_HAT,
  VOICE_PEDAL = DRUM_PEDAL,
  VOICE_TOM = DRUM_TOM,
  VOICE_RIDE = DRUM_RIDE,
  VOICE_CRASH = DRUM_CRASH,
  VOICE_GHOST,
  VOICES
} Voice;
_Static_assert((int)VOICE_GHOST == (int)DRUM_OTHER, "every known drum is its own voice");

typedef struct {
  double time_s;            ///< the mean time of its hits, weighted by velocity
  uint8_t velocity[DRUMS];  ///< 0 for a drum that was not hit
  uint8_t note[DRUMS];
  float lag_s[DRUMS];      ///< each drum's hit, from `time_s`
  uint8_t accent[VOICES];  ///< 1 to 255 against how hard the drummer has been playing, or 0
  uint8_t known;           ///< the first Known that any of its hits has
  Sounded sounded;         ///< of the loudest such hit
} Stroke;

typedef struct {
  double opened_s;
  Hit hits[DRUMS];  ///< the loudest on each drum
} OpenStroke;

/// A stroke may be left open for hits that are reported late, while MIDI already opens the next.
enum { MOST_OPEN_STROKES = 3 };

typedef struct {
  int count;
  OpenStroke open[MOST_OPEN_STROKES];  ///< the oldest first
  float kit_level, snare_level;
} StrokeBuilder;

void stroke_builder_init(StrokeBuilder* builder);

/// A hit may be as much as STROKE_SPAN_S older than the last.
void stroke_builder_add(StrokeBuilder* builder, Hit hit);

/// Notes that a pad sent by accident, as is only known afterwards.
typedef struct {
  Drum drum;
  uint8_t note, loudest;
  double since_s;
} Strays;

/// Takes them out of the open strokes. In the newest, that note is a stray however loud it is.
void stroke_builder_withdraw(StrokeBuilder* builder, Strays strays);

/// Takes them out of a stroke that is closed. Returns whether it had one.
bool stroke_withdraw(Stroke* stroke, Strays strays);

/// When the oldest open stroke has had all its hits, or infinity.
double stroke_builder_due_s(const StrokeBuilder* builder);

/// Closes the oldest open stroke.
Stroke stroke_builder_take(StrokeBuilder* builder);

/// The one drum that a stroke is made of, or DRUMS if it has several.
Drum stroke_lone_drum(const Stroke* stroke);

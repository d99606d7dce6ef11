// What tells one section's drumming from another's: which sounds come in each sixteenth note.
// Real-time safe.
#pragma once

#include "form/form.h"
#include "listen/stroke.h"

typedef enum {
  SOUND_KICK,
  SOUND_SNARE,
  SOUND_STICK,
  SOUND_HAT,
  SOUND_OPEN_HAT,
  SOUND_PEDAL,
  SOUND_TOM,
  SOUND_RIDE,
  SOUND_CRASH,
  SOUNDS
} KitSound;

/// A bit for each KitSound.
typedef uint16_t KitSounds;

/// A step is a sixteenth note, as on a drum machine.
enum { STEPS_A_QUARTER = 4, GRAINS_A_STEP = GRAINS_A_QUARTER / STEPS_A_QUARTER };
enum { MOST_STEPS_A_BEAT = 2 * STEPS_A_QUARTER };

/// A microphone misses some sounds, and misnames others.
typedef enum { HEARD_BY_NOTE, HEARD_BY_EAR, HEARINGS } Hearing;

typedef struct {
  int steps;
  Hearing hearing;
  KitSounds sounds[MOST_STEPS_A_BEAT];
} HeardBeat;

/// Ghost notes are left out, since they differ from night to night and few files have them.
KitSounds sounds_of(const Stroke* stroke);

/// How often each sound comes, in a quarter note.
typedef struct {
  float of[SOUNDS];
} SoundRates;

void sound_rates_add(SoundRates* rates, KitSounds sounds, float weight);

/// The cymbal or tom that keeps the time, or SOUNDS if none does.
KitSound sound_rates_timekeeper(const SoundRates* rates);

// What one listening to an audio file tells: what is on its sides, what it sounds like, and enough
// to hold it against other files.
#pragma once

#include "app/content/clicks.h"
#include "base/error.h"
#include "kinds/stem_kind.h"

enum { SIDES_HEARD = 2, CHANNELS_HEARD = 4 };  // 3 and 4 go to the ears as it is
enum { ATTACK_STEP_MS = 20 };

typedef enum { HOLDS_NOTHING, HOLDS_GUIDE, HOLDS_CLICK, HOLDS_TIMECODE, HOLDS_MUSIC } Content;

typedef struct {
  int channels;
  double length_s;
  Content sides[SIDES_HEARD];
  Clicks clicks[CHANNELS_HEARD];
  StemKind timbre;  ///< as timbre_kind() has it
  float pitch_hz;   ///< as an Envelope's; or NaN for silence
  int step_count;
  float* attacks;  ///< the square of the rise in level at each step, so that large ones count most
  int sample_count;
  int16_t* samples;  ///< a few of each second, at the same moments in any file
} TrackSound;

/// Returns NULL on failure.
TrackSound* track_sound_read(const char* path, Error* error);
void track_sound_free(TrackSound* sound);

static inline bool track_sound_holds(const TrackSound* sound, Content what) {
  return sound->sides[0] == what || sound->sides[1] == what;
}

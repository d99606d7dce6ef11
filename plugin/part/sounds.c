#include "part/sounds.h"

KitSounds sounds_of(const Stroke* stroke) {
  const bool is_stick = stroke->note[DRUM_SNARE] == KIT_SIDE_STICK;
  const bool is_open = kit_is_open_hat(stroke->note[DRUM_HAT]);
  const bool has[SOUNDS] = {[SOUND_KICK] = stroke->velocity[DRUM_KICK],
                            [SOUND_SNARE] = stroke->accent[VOICE_SNARE] && !is_stick,
                            [SOUND_STICK] = stroke->velocity[DRUM_SNARE] && is_stick,
                            [SOUND_HAT] = stroke->velocity[DRUM_HAT] && !is_open,
                            [SOUND_OPEN_HAT] = stroke->velocity[DRUM_HAT] && is_open,
                            [SOUND_PEDAL] = stroke->velocity[DRUM_PEDAL],
                            [SOUND_TOM] = stroke->accent[VOICE_TOM],
                            [SOUND_RIDE] = stroke->velocity[DRUM_RIDE],
                            [SOUND_CRASH] = stroke->velocity[DRUM_CRASH]};
  KitSounds sounds = 0;
  for (unsigned sound = 0; sound < SOUNDS; sound++) sounds |= (KitSounds)(has[sound] << sound);
  return sounds;
}

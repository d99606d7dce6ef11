#include "part/sounds.h"

#include "part/tuning.h"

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

void sound_rates_add(SoundRates* rates, KitSounds sounds, float weight) {
  for (KitSound sound = 0; sounds >> sound; sound++) {
    rates->of[sound] += weight * (float)(sounds >> sound & 1);
  }
}

KitSound sound_rates_timekeeper(const SoundRates* rates) {
  KitSound most = SOUND_HAT;
  for (KitSound sound = SOUND_OPEN_HAT; sound < SOUNDS; sound++) {
    if (sound != SOUND_PEDAL && rates->of[sound] > rates->of[most]) most = sound;
  }
  return rates->of[most] >= KEEPING_TIME ? most : SOUNDS;
}

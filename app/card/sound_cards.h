// The sound cards that the system has, and which of them to play through.
#pragma once

#include <stdbool.h>

enum { MOST_CARDS = 16, CARD_NAME_SIZE = 96 };

/// The likelier that a band means to play through it, the later.
typedef enum {
  CARD_VIRTUAL,  ///< it is used only if it is chosen
  CARD_OF_SCREEN,
  CARD_OF_KIT,  ///< a drum module's, which may play only into the drummer's headphones
  CARD_BUILT_IN,
  CARD_INTERFACE,
} CardKind;

typedef struct {
  char name[CARD_NAME_SIZE];  ///< the same whenever it is plugged in; or empty for no card
  CardKind kind;
  int number, device;  ///< the system's, of the card and of its playback
  bool is_usb, has_input;
  bool is_busy;  ///< some program is playing through it
  bool is_muted;
} SoundCard;

typedef struct {
  int count;
  SoundCard at[MOST_CARDS];
  bool are_forbidden;  ///< there is sound hardware, but this user may not open it
} SoundCards;

/// Those that can play.
void sound_cards_list(SoundCards* cards);

/// Or NULL.
const SoundCard* sound_cards_find(const SoundCards* cards, const char* name);

/// The first of the likeliest kind, or NULL.
const SoundCard* sound_cards_best(const SoundCards* cards);

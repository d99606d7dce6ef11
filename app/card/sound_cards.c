#include "app/card/sound_cards.h"

#include <string.h>

const SoundCard* sound_cards_find(const SoundCards* cards, const char* name) {
  for (const SoundCard* card = cards->at; card < cards->at + cards->count; card++) {
    if (!strcmp(card->name, name)) return card;
  }
  return NULL;
}

const SoundCard* sound_cards_best(const SoundCards* cards) {
  const SoundCard* best = NULL;
  for (const SoundCard* card = cards->at; card < cards->at + cards->count; card++) {
    if (card->kind > (best ? best->kind : CARD_VIRTUAL)) best = card;
  }
  return best;
}

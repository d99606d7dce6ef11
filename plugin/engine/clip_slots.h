// The clips that the audio thread owns, and the choice of the next from the set list.
// Real-time safe.
#pragma once

#include "setlist/clip.h"

enum { NO_SONG = -1 };

typedef struct {
  Clip* clip;       ///< may be NULL
  Clip* coming;     ///< takes over when the deck is turned; NULL is silence
  bool offered;     ///< there is such a change to make
  Clip* spent;      ///< a list of clips that are done with, for another thread to free
  Billing billing;  ///< of the last to be offered
  int chosen;       ///< the song that was last asked for, which may not have come yet
  int wanted;       ///< one that has yet to be asked of the loader, or NO_SONG
  int awaited;      ///< one that is to be chosen when the present song is over, or NO_SONG
  Clip* next;       ///< the song after the last to be offered, if that moves on by itself; or NULL
  bool wants_next;  ///< that has yet to be asked of the loader
  bool played_out;  ///< if the present song ends now, it has been played
} Deck;

void deck_init(Deck* deck);

/// Takes ownership of a clip.
void deck_offer(Deck* deck, Clip* clip);

/// Takes ownership of a clip that was asked for as the next.
void deck_offer_next(Deck* deck, Clip* clip);

/// Makes the coming clip the present one. The last stays valid until deck_take_spent().
void deck_turn(Deck* deck);

Clip* deck_take_spent(Deck* deck);

/// Whether the set list has a song of this number, other than the chosen one.
bool deck_can_choose(const Deck* deck, int song);
void deck_choose(Deck* deck, int song);

/// To be called when a song is over. Chooses the one that was awaited, or that follows by itself.
void deck_move_on(Deck* deck);

/// The song that this one runs straight into, if that is ready; or NULL.
const Clip* deck_segue(const Deck* deck);

/// The last clip to be offered, whether or not it is in force yet; or NULL.
static inline const Clip* deck_newest(const Deck* deck) {
  return deck->offered ? deck->coming : deck->clip;
}

static inline bool deck_is_loading(const Deck* deck) {
  return deck->chosen != deck->billing.number;
}

/// Not for the audio thread.
void deck_free(Deck* deck);

#include "engine/deck.h"

void deck_init(Deck* deck) { *deck = (Deck){.wanted = NO_SONG, .awaited = NO_SONG}; }

static void retire(Deck* deck, Clip* clip) {
  if (!clip) return;
  clip->next = deck->spent;
  deck->spent = clip;
}

void deck_offer(Deck* deck, Clip* clip) {
  const Billing billing = clip ? clip->billing : (Billing){0};
  if (billing.list != deck->billing.list) {
    deck->chosen = billing.number;
    deck->wanted = deck->awaited = NO_SONG;
  }
  retire(deck, deck->coming);
  deck->billing = billing;
  deck->coming = clip;
  deck->offered = true;
}

void deck_turn(Deck* deck) {
  if (!deck->offered) return;
  retire(deck, deck->clip);
  deck->clip = deck->coming;
  deck->coming = NULL;
  deck->offered = false;
}

Clip* deck_take_spent(Deck* deck) {
  Clip* spent = deck->spent;
  deck->spent = NULL;
  return spent;
}

bool deck_can_choose(const Deck* deck, int song) {
  return song >= 0 && song < deck->billing.count && song != deck->chosen;
}

void deck_choose(Deck* deck, int song) {
  deck->chosen = deck->wanted = song;
  deck->awaited = NO_SONG;
}

void deck_free(Deck* deck) {
  clip_free(deck->clip);
  clip_free(deck->coming);
  clip_free(deck->spent);
}

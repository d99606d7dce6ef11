#include "engine/clip_slots.h"

void deck_init(Deck* deck) { *deck = (Deck){.wanted = NO_SONG, .awaited = NO_SONG}; }

static void retire(Deck* deck, Clip* clip) {
  if (!clip) return;
  clip->next = deck->spent;
  deck->spent = clip;
}

static void drop_next(Deck* deck) {
  retire(deck, deck->next);
  deck->next = NULL;
  deck->wants_next = deck->played_out = false;
}

static bool moves_on(const Clip* clip) {
  return clip && clip->terms.then != THEN_WAIT && clip->billing.number + 1 < clip->billing.count;
}

void deck_offer(Deck* deck, Clip* clip) {
  const Billing billing = clip ? clip->billing : (Billing){0};
  if (billing.list != deck->billing.list || !billing.count) {
    deck->chosen = billing.number;
    deck->wanted = deck->awaited = NO_SONG;
  }
  retire(deck, deck->coming);
  deck->billing = billing;
  deck->coming = clip;
  deck->offered = true;
  drop_next(deck);
  deck->wants_next = moves_on(clip);
}

void deck_offer_next(Deck* deck, Clip* clip) {
  const bool fits = !deck->next && !deck_is_loading(deck) &&
                    clip->billing.list == deck->billing.list &&
                    clip->billing.number == deck->chosen + 1;
  if (fits) {
    deck->next = clip;
  } else {
    retire(deck, clip);
  }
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
  Clip* ready = deck->next && deck->next->billing.number == song ? deck->next : NULL;
  if (ready) deck->next = NULL;
  drop_next(deck);
  deck->chosen = song;
  deck->wanted = ready ? NO_SONG : song;
  deck->awaited = NO_SONG;
  if (ready) deck_offer(deck, ready);
}

void deck_move_on(Deck* deck) {
  if (deck->awaited != NO_SONG) deck_choose(deck, deck->awaited);
  if (deck->played_out && !deck->offered && moves_on(deck->clip)) {
    deck_choose(deck, deck->chosen + 1);
  }
  deck->played_out = false;
}

const Clip* deck_segue(const Deck* deck) {
  const bool segues = deck->clip && deck->clip->terms.then == THEN_SEGUE;
  return segues && !deck->offered && deck->awaited == NO_SONG ? deck->next : NULL;
}

void deck_free(Deck* deck) {
  clip_free(deck->clip);
  clip_free(deck->coming);
  clip_free(deck->next);
  clip_free(deck->spent);
}

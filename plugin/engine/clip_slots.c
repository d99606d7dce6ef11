#include "engine/clip_slots.h"

void clip_slots_init(ClipSlots* clips) {
  *clips = (ClipSlots){.wanted = NO_SONG, .awaited = NO_SONG};
}

static void retire(ClipSlots* clips, Clip* clip) {
  if (!clip) return;
  clip->next = clips->retired;
  clips->retired = clip;
}

static void drop_next(ClipSlots* clips) {
  retire(clips, clips->next);
  clips->next = NULL;
  clips->wants_next = clips->played_out = false;
}

static bool moves_on(const Clip* clip) {
  return clip && clip->options.then != THEN_WAIT && clip->info.number + 1 < clip->info.count;
}

void clip_slots_offer(ClipSlots* clips, Clip* clip) {
  const SongInfo info = clip ? clip->info : (SongInfo){0};
  if (info.list != clips->info.list || !info.count) {
    clips->chosen = info.number;
    clips->wanted = clips->awaited = NO_SONG;
  }
  retire(clips, clips->coming);
  clips->was_chosen = info.list == clips->info.list && clip_slots_is_loading(clips);
  clips->info = info;
  clips->coming = clip;
  clips->offered = true;
  drop_next(clips);
  clips->wants_next = moves_on(clip);
}

void clip_slots_offer_next(ClipSlots* clips, Clip* clip) {
  const bool fits = !clips->next && !clip_slots_is_loading(clips) &&
                    clip->info.list == clips->info.list && clip->info.number == clips->chosen + 1;
  if (fits) {
    clips->next = clip;
  } else {
    retire(clips, clip);
  }
}

void clip_slots_swap(ClipSlots* clips) {
  if (!clips->offered) return;
  retire(clips, clips->clip);
  clips->clip = clips->coming;
  clips->coming = NULL;
  clips->offered = false;
}

Clip* clip_slots_take_retired(ClipSlots* clips) {
  Clip* retired = clips->retired;
  clips->retired = NULL;
  return retired;
}

bool clip_slots_can_choose(const ClipSlots* clips, int song) {
  return song >= 0 && song < clips->info.count && song != clips->chosen;
}

void clip_slots_choose(ClipSlots* clips, int song) {
  Clip* ready = clips->next && clips->next->info.number == song ? clips->next : NULL;
  if (ready) clips->next = NULL;
  drop_next(clips);
  clips->chosen = song;
  clips->wanted = ready ? NO_SONG : song;
  clips->awaited = NO_SONG;
  if (ready) clip_slots_offer(clips, ready);
}

void clip_slots_move_on(ClipSlots* clips) {
  if (clips->awaited != NO_SONG) clip_slots_choose(clips, clips->awaited);
  if (clips->played_out && !clips->offered && moves_on(clips->clip)) {
    clip_slots_choose(clips, clips->chosen + 1);
  }
  clips->played_out = false;
}

const Clip* clip_slots_segue(const ClipSlots* clips) {
  const bool segues = clips->clip && clips->clip->options.then == THEN_SEGUE;
  return segues && !clips->offered && clips->awaited == NO_SONG ? clips->next : NULL;
}

void clip_slots_free(ClipSlots* clips) {
  clip_free(clips->clip);
  clip_free(clips->coming);
  clip_free(clips->next);
  clip_free(clips->retired);
}

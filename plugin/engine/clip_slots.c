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
  clips->next_state = NEXT_AS_LISTED;
  clips->wants_next = false;
}

static void drop_edited(ClipSlots* clips) {
  retire(clips, clips->edited);
  clips->edited = NULL;
}

static bool moves_on(const Clip* clip) {
  return clip && clip->options.then != THEN_WAIT &&
         next_played_song(&clip->info.skipped, clip->info.number, 1) < clip->info.count;
}

static void put_in_turn(ClipSlots* clips, Clip* clip) {
  const SongInfo info = clip ? clip->info : (SongInfo){0};
  if (info.list != clips->info.list || !info.count) {
    clips->changes += clips->info.count > 0;
    clips->chosen = info.number;
    clips->alone = 0;
    clips->wanted = clips->awaited = NO_SONG;
  }
  retire(clips, clips->coming);
  clips->was_chosen = info.list == clips->info.list && clip_slots_is_loading(clips);
  clips->info = info;
  clips->coming = clip;
  clips->offered = true;
  clips->played_out = false;
  drop_next(clips);
  drop_edited(clips);
  clips->wants_next = moves_on(clip);
}

// Of all that may have changed, the song that is playing takes only its names, what follows it, and
// its mix.
static void hold_edited(ClipSlots* clips, Clip* present, Clip* edited) {
  drop_edited(clips);
  clips->edited = edited;
  clips->info = present->info = edited->info;
  present->options.then = edited->options.then;
  if (!moves_on(present)) drop_next(clips);
  clips->wants_next = moves_on(present);
}

// The set may have moved on to a song that was ready, while another was being loaded.
void clip_slots_offer(ClipSlots* clips, Clip* clip) {
  Clip* present = clips->offered ? clips->coming : clips->clip;
  if (!clip || !present || !clip->info.count || clip->info.list != clips->info.list ||
      clip_slots_is_loading(clips)) {
    put_in_turn(clips, clip);
  } else if (clip->info.number == clips->chosen) {
    hold_edited(clips, present, clip);
  } else {
    retire(clips, clip);
  }
}

// A segue may come before the next song has been loaded again, so it is kept until then.
static void renumber_next(ClipSlots* clips, const Renumbering* renumbering) {
  SongInfo* info = clips->next ? &clips->next->info : NULL;
  const NewPlace place = info ? renumbering->places[info->number] : (NewPlace){0, true};
  if (!info || place.is_removed || place.number != clip_slots_after(clips, 1)) {
    drop_next(clips);
    return;
  }
  info->list = renumbering->new_list;
  info->count = renumbering->count;
  info->skipped = renumbering->skipped;
  info->number = place.number;
  clips->next_state = NEXT_OUTDATED;
}

void clip_slots_renumber(ClipSlots* clips, const Renumbering* renumbering) {
  if (renumbering->old_list != clips->info.list) return;
  const NewPlace place =
      clips->chosen < 0 ? (NewPlace){0, true} : renumbering->places[clips->chosen];
  const bool was_loading = clip_slots_is_loading(clips);
  const bool has_gone = place.is_removed && !was_loading;
  if (clips->awaited != NO_SONG) {
    clips->awaited = renumbering->places[clips->awaited].number;
  } else if (has_gone) {
    clips->awaited = place.number;
  }
  clips->chosen = place.number - has_gone;
  clips->wanted = clips->awaited == NO_SONG || was_loading ? clips->chosen : NO_SONG;
  clips->info.list = renumbering->new_list;
  clips->info.count = renumbering->count;
  clips->info.skipped = renumbering->skipped;
  clips->info.number = was_loading ? NO_SONG : clips->chosen;
  Clip* present = clips->offered ? clips->coming : clips->clip;
  if (present) present->info = clips->info;
  drop_edited(clips);
  renumber_next(clips, renumbering);
}

void clip_slots_offer_next(ClipSlots* clips, Clip* clip) {
  if (!clip && !clips->next) clips->next_state = NEXT_FAILED;
  if (!clip || clip_slots_is_loading(clips) || clip->info.list != clips->info.list ||
      clip->info.number != clip_slots_after(clips, 1)) {
    retire(clips, clip);
    return;
  }
  drop_next(clips);
  clips->next = clip;
}

bool clip_slots_take_mix(ClipSlots* clips) {
  Clip* present = clips->clip;
  Clip* edited = clips->edited;
  if (!present || !edited || clips->offered) return false;
  const bool has_new_mutes = present->options.mutes != edited->options.mutes;
  present->options.mutes = edited->options.mutes;
  if (!recordings_line_up(present->recording, edited->recording)) return has_new_mutes;
  present->gain = edited->gain;
  if (present->recording == edited->recording || !recording_is_whole(edited->recording)) {
    return has_new_mutes;
  }
  edited->replaced = present->recording;
  present->recording = recording_share(edited->recording);
  return true;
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
  const bool is_to_load = !ready || clips->next_state == NEXT_OUTDATED;
  if (ready) clips->next = NULL;
  drop_next(clips);
  drop_edited(clips);
  clips->played_out = false;
  clips->changes++;
  clips->alone = 0;
  clips->chosen = song;
  clips->wanted = is_to_load ? song : NO_SONG;
  clips->awaited = NO_SONG;
  if (ready) put_in_turn(clips, ready);
}

void clip_slots_leave_alone(ClipSlots* clips, int alone) {
  if (alone == clips->alone || !clips->info.count || clips->chosen < 0) return;
  clips->alone = alone;
  clips->wanted = clips->chosen;
}

void clip_slots_move_on(ClipSlots* clips) {
  if (clips->awaited != NO_SONG) clip_slots_choose(clips, clips->awaited);
  if (clips->played_out && !clips->offered && moves_on(clips->clip)) {
    clip_slots_choose(clips, clip_slots_after(clips, 1));
  }
  clips->played_out = false;
  Clip* edited = clips->edited;
  clips->edited = NULL;
  if (edited) put_in_turn(clips, edited);
}

bool clip_slots_segues(const ClipSlots* clips) {
  return moves_on(clips->clip) && clips->clip->options.then == THEN_SEGUE && !clips->offered &&
         clips->awaited == NO_SONG && clips->next_state != NEXT_FAILED;
}

void clip_slots_free(ClipSlots* clips) {
  clip_free(clips->clip);
  clip_free(clips->coming);
  clip_free(clips->next);
  clip_free(clips->edited);
  clip_free(clips->retired);
}

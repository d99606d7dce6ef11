#include "engine/commands.h"

#include "engine/active_clip.h"
#include "song/commands.h"

void orders_end_song(Engine* engine) {
  beat_mode_reset(&engine->beat, engine_now_s(engine));
  interval_mode_reset(&engine->interval);
  midi_out_release(&engine->midi_out, OWNER_PLAYER);
}

// Only a song that was ringing out is taken to have been played.
static void stop_song(Engine* engine) {
  BeatMode* mode = &engine->beat;
  if (!route_has_end(&mode->follower.chart)) mode->clips.played_out = false;
  mode->go = false;
  follower_stop(&mode->follower);
  engine->settings.hold = false;  // or the next song would not be followed
  engine->settings.repeat = false;
}

// An Arm is for whichever song comes next.
void orders_choose_song(Engine* engine, int song) {
  Follower* follower = &engine->beat.follower;
  if (!clip_slots_can_choose(&engine->beat.clips, song)) return;
  clip_slots_choose(&engine->beat.clips, song);
  if (follower_has_pulse(follower) || follower->state == SONG_BREAK) stop_song(engine);
  engine_apply_settings(engine);
}

// Whatever is asked for in a break is for another song.
static void end_break(Engine* engine) {
  Follower* follower = &engine->beat.follower;
  if (follower->state != SONG_BREAK) return;
  follower_end(follower, follower->last_stroke_s);
  beat_mode_sync(&engine->beat, engine_now_s(engine));
}

static void jump(Engine* engine, Jump to) {
  end_break(engine);
  active_clip_jump(&engine->beat, to);
  engine->settings.repeat = false;
}

// A second press must not start a song again, but the next need not wait for this one to ring out.
static void go(Engine* engine) {
  BeatMode* mode = &engine->beat;
  end_break(engine);
  if (follower_has_pulse(&mode->follower) &&
      route_is_near_end(&mode->follower.chart, active_clip_bar(mode)) && mode->clips.next) {
    follower_end(&mode->follower, engine_now_s(engine));
  }
  mode->go = !follower_has_pulse(&mode->follower);
}

void orders_give(Engine* engine, Role role) {
  Follower* follower = &engine->beat.follower;
  if (engine->settings.mode == MODE_INTERVAL) {
    if (role == ROLE_TAP) {
      interval_mode_hear(&engine->interval, (uint8_t)engine->settings.notes.note,
                         engine_now_s(engine));
    }
    if (role == ROLE_STOP) orders_end_song(engine);
    return;
  }
  if (role == ROLE_TAP) follower_tap(follower, engine_now_s(engine));
  if (role == ROLE_BEAT_ONE) follower_beat_one(follower, engine_now_s(engine));
  if (role == ROLE_HALF) follower_scale_tempo(follower, 0.5, engine_now_s(engine));
  if (role == ROLE_DOUBLE) follower_scale_tempo(follower, 2, engine_now_s(engine));
  if (role == ROLE_ARM) follower_arm(follower, engine_now_s(engine));
  if (role == ROLE_GO) go(engine);
  if (role == ROLE_STOP) stop_song(engine);
  if (role == ROLE_NEXT_SECTION) jump(engine, JUMP_NEXT);
  if (role == ROLE_LAST_SECTION) jump(engine, JUMP_LAST);
  if (role == ROLE_PREVIOUS_SONG) orders_choose_song(engine, engine->beat.clips.chosen - 1);
  if (role == ROLE_NEXT_SONG) orders_choose_song(engine, engine->beat.clips.chosen + 1);
  engine_apply_settings(engine);
}

void orders_expect_song(Engine* engine, const Song* song) {
  engine->beat.song = engine->beat.follower.known = *song;
  engine->beat.song_version++;
}

void orders_from_triggers(Engine* engine, const Settings* old, const Settings* new) {
  if (new->reset && !old->reset) {
    orders_end_song(engine);
    orders_expect_song(engine, &(Song){0});
  }
  if (new->learn != old->learn) engine->learning = (Role) new->learn;
  if (!new->enabled) return;
  if (new->tap && !old->tap) orders_give(engine, ROLE_TAP);
  if (new->beat_one && !old->beat_one) orders_give(engine, ROLE_BEAT_ONE);
  if (new->half && !old->half) orders_give(engine, ROLE_HALF);
  if (new->twice && !old->twice) orders_give(engine, ROLE_DOUBLE);
  if (new->stop && !old->stop) orders_give(engine, ROLE_STOP);
  if (new->arm && !old->arm) orders_give(engine, ROLE_ARM);
  if (new->next_section && !old->next_section) orders_give(engine, ROLE_NEXT_SECTION);
  if (new->last_section && !old->last_section) orders_give(engine, ROLE_LAST_SECTION);
  if (new->previous_song && !old->previous_song) orders_give(engine, ROLE_PREVIOUS_SONG);
  if (new->next_song && !old->next_song) orders_give(engine, ROLE_NEXT_SONG);
  if (new->go && !old->go) orders_give(engine, ROLE_GO);
}

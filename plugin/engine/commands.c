#include "engine/commands.h"

#include "engine/active_clip.h"
#include "song/commands.h"

static const double LONGEST_LOADING_S = 2;  // that a Go waits for

// Only a song that was ringing out is taken to have been played.
static void stop_song(BeatMode* mode, Settings* settings) {
  if (!route_has_end(follower_chart(&mode->follower))) mode->clips.played_out = false;
  mode->go_until_s = 0;
  follower_stop(&mode->follower);
  settings->hold = false;  // or the next song would not be followed
  settings->repeat = false;
}

// An Arm is for whichever song comes next.
bool command_choose_song(BeatMode* mode, Settings* settings, int song) {
  const Follower* follower = &mode->follower;
  if (!clip_slots_can_choose(&mode->clips, song)) return false;
  clip_slots_choose(&mode->clips, song);
  mode->purpose = PURPOSE_PERFORM;
  if (follower_has_pulse(follower) || life_may_go_on(follower_song_state(follower))) {
    stop_song(mode, settings);
  }
  return true;
}

// Whatever is asked for in a break is for another song.
static void end_break(BeatMode* mode, double now_s) {
  if (follower_end_break(&mode->follower)) beat_mode_sync(mode, now_s);
}

static void jump(BeatMode* mode, Settings* settings, Jump to, double now_s) {
  end_break(mode, now_s);
  active_clip_jump(mode, to);
  settings->repeat = false;
}

void command_choose_section(BeatMode* mode, Settings* settings, int section, double now_s) {
  end_break(mode, now_s);
  active_clip_choose_section(mode, section);
  settings->repeat = false;
}

// A second press must not start a song again, but the next need not wait for this one to ring out.
static void go(BeatMode* mode, double now_s) {
  Follower* follower = &mode->follower;
  end_break(mode, now_s);
  if (follower_has_pulse(follower) &&
      route_is_near_end(follower_chart(follower), active_clip_bar(mode)) && mode->clips.next) {
    follower_end(follower, now_s);
  }
  mode->go_until_s = follower_has_pulse(follower) ? 0 : now_s + LONGEST_LOADING_S;
}

void command_run(BeatMode* mode, Settings* settings, Role role, double now_s) {
  Follower* follower = &mode->follower;
  if (role == ROLE_TAP) follower_tap(follower, now_s);
  if (role == ROLE_BEAT_ONE) follower_beat_one(follower, now_s);
  if (role == ROLE_HALF) follower_scale_tempo(follower, 0.5, now_s);
  if (role == ROLE_DOUBLE) follower_scale_tempo(follower, 2, now_s);
  if (role == ROLE_ARM) follower_arm(follower, now_s);
  if (role == ROLE_GO) go(mode, now_s);
  if (role == ROLE_STOP) stop_song(mode, settings);
  if (role == ROLE_NEXT_SECTION) jump(mode, settings, JUMP_NEXT, now_s);
  if (role == ROLE_LAST_SECTION) jump(mode, settings, JUMP_LAST, now_s);
  if (role == ROLE_PREVIOUS_SONG) {
    command_choose_song(mode, settings, clip_slots_after(&mode->clips, -1));
  }
  if (role == ROLE_NEXT_SONG) {
    command_choose_song(mode, settings, clip_slots_after(&mode->clips, 1));
  }
}

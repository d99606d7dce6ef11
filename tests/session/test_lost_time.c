// A host that stops for a moment, while the drummer plays on.
#include <dlfcn.h>
#include <time.h>

#include "../support/bar_clip.h"
#include "../support/sequencer.h"

// While a host is named here, the plugin's monotonic clock reads that host's frame. Its calls
// arrive here since the test program exports this.
static _Thread_local const Host* timed;
static _Thread_local double paused_s;

__attribute__((visibility("default"))) int clock_gettime(clockid_t clock_id, struct timespec* tp) {
  static int (*_Atomic real)(clockid_t, struct timespec*);
  if (!real) real = dlsym(RTLD_NEXT, "clock_gettime");
  if (!timed || clock_id != CLOCK_MONOTONIC) return real(clock_id, tp);
  const double now_s = 1000 + (double)timed->frame / timed->rate_hz + paused_s;
  *tp = (struct timespec){(time_t)now_s, (long)(1e9 * fmod(now_s, 1))};
  return 0;
}

typedef enum {
  TOLD,     ///< by the program, which knows from JACK
  UNTOLD,   ///< the drummer's notes from that time are lost too
  BACKLOG,  ///< they come all at once
  WAYS
} Way;

static Rig* live(Rig* rig) {
  rig_set(rig, "freewheel", 0);
  timed = rig->host;
  paused_s = 0;
  return rig;
}

static void finish(Rig* rig) {
  rig_free(rig);
  timed = NULL;
}

// Returns the time at which the host runs again.
static double lose(Rig* rig, double from_s, double seconds, Way way) {
  Host* host = rig->host;
  const uint32_t frames = (uint32_t)lround(seconds * host->rate_hz);
  rig_until(rig, from_s);
  if (way == TOLD) rig_set_timing(rig, (HostTiming){.lost_frames = frames});
  if (way != TOLD) host->frame += frames;
  if (way == UNTOLD) host->resume_frame = host->frame;
  return (double)host->frame / host->rate_hz;
}

TEST(after_lost_time_the_next_click_is_on_the_beat_and_no_tick_is_missing) {
  const double losses_s[] = {0.04, 0.15, 0.25, 1.15};
  for (int i = 0; i < WAYS * COUNT_OF(losses_s); i++) {
    Rig* rig = live(rig_counted("click", 120, 8));
    rig_set(rig, "clock", 1);
    const double resumed_s = lose(rig, rig_beat_s(rig, 12.1), losses_s[i / WAYS], (Way)(i % WAYS));
    rig_until(rig, rig_beat_s(rig, 31.5));
    const int next_beat = 12 + (int)ceil(2 * (resumed_s - rig_beat_s(rig, 12)));
    CHECK_EQUAL(rig_wrong_clicks(rig, next_beat, 0.025), 0);
    const Sequencer sequencer = sequencer_follow(rig);
    CHECK_NEAR(sequencer.position, 31.5 * 24, 1.5);
    CHECK_BETWEEN(sequencer.closest_s, 0.005, 0.025);
    CHECK(rig_count(rig, MIDI_STOP) == 0);
    finish(rig);
  }
}

TEST(the_notes_that_fell_in_lost_time_are_left_out_and_the_sounding_ones_end) {
  const char* const presets[] = {"click", "shadow", "bass", "backing"};
  for (int i = 0; i < 2 * COUNT_OF(presets); i++) {
    Rig* rig = live(rig_counted(presets[i / 2], 120, 8));
    rig_set(rig, "subdivision", 2);
    const double resumed_s = lose(rig, rig_beat_s(rig, 16.1), 1.55, i % 2 ? TOLD : UNTOLD);
    rig_until(rig, resumed_s + 0.06);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, resumed_s, INFINITY)->count, 0);
    if (i / 2 < 3) CHECK_EQUAL(rig_sounding(rig), 0);
    rig_play(rig);
    CHECK(rig_notes(rig, ANY_NOTE, resumed_s, INFINITY)->count >= 6);
    finish(rig);
  }
}

TEST(a_click_that_was_only_just_missed_is_played) {
  Rig* rig = live(rig_counted("click", 120, 8));
  const double resumed_s = lose(rig, rig_beat_s(rig, 12) - 0.1, 0.112, TOLD);
  rig_play(rig);
  CHECK_EQUAL(rig_notes(rig, DOWNBEAT, resumed_s, resumed_s + 1e-4)->count, 1);
  finish(rig);
}

TEST(the_backing_keeps_its_bar_through_a_loss_of_bars) {
  Rig* rig = live(rig_with_bar_clip(120));
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 12);
  lose(rig, rig_beat_s(rig, 17), 3, UNTOLD);
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_bars(rig, 7), 0);
  finish(rig);
}

TEST(a_start_that_fell_in_lost_time_still_puts_followers_on_the_right_tick) {
  Rig* rig = live(rig_counted("clock", 120, 4));
  lose(rig, rig_beat_s(rig, 0) - 0.1, 0.25, TOLD);
  rig_until(rig, rig_beat_s(rig, 6.5));
  CHECK(rig_count(rig, MIDI_START) == 1 && !rig_count(rig, MIDI_CONTINUE));
  CHECK_NEAR(sequencer_follow(rig).position, 6.5 * 24, 1.5);
  CHECK_BETWEEN(sequencer_follow(rig).after_start_s, 0.001, 0.003);
  finish(rig);
}

TEST(an_hour_lost_ends_the_song_and_the_next_is_followed) {
  Rig* rig = live(rig_counted("backing", 120, 4));
  rig_set(rig, "hold", 1);
  const double resumed_s = lose(rig, rig_beat_s(rig, 9.1), 3600, TOLD);
  offline_block(&rig->offline, 64);
  CHECK(!rig_sounding(rig) && rig_get(rig, "bpm") == 0);
  rig_set(rig, "hold", 0);
  rig->drummer.now_s = resumed_s + 1;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 2);
  rig_play(rig);
  CHECK_NEAR(rig_get(rig, "bpm"), 120, 2);
  finish(rig);
}

TEST(a_host_that_pauses_while_it_freewheels_or_is_offline_loses_no_time) {
  Rig* plain = rig_counted("click", 120, 8);
  rig_play(plain);
  for (int freewheel = 0; freewheel <= 1; freewheel++) {
    Rig* rig = live(rig_counted("click", 120, 8));
    rig_set(rig, "freewheel", freewheel);
    for (int step = 1; step < 120; step++) {
      rig_until(rig, step / 10.0);
      paused_s += step == 60 ? 0.25 : freewheel || step > 60 ? 0 : -0.09;
    }
    rig_play(rig);
    CHECK(sequences_equal(&plain->offline.output, &rig->offline.output));
    finish(rig);
  }
  rig_free(plain);
}

TEST(the_latency_that_the_program_reports_is_added_to_the_lead) {
  Rig* set = rig_counted("click", 120, 4);
  Rig* reported = live(rig_counted("click", 120, 4));
  rig_set(set, "lead_ms", 40);
  rig_set(reported, "lead_ms", 10);
  rig_set_timing(reported, (HostTiming){.latency = {12, 18}});
  rig_play(set);
  rig_play(reported);
  CHECK(set->offline.output.count > 16);
  CHECK(sequences_equal(&set->offline.output, &reported->offline.output));
  rig_free(set);
  finish(reported);
}

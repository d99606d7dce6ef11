// A song whose clip comes late, as from a slow disk.
#include "../support/score.h"

enum { FIRST_KEY = 40, SECOND_KEY = 60 };

static Rig* counted_while_loading(const char* list, int bars) {
  const char* folder = scratch_folder();
  write_bars(folder, "one.mid", 8, FIRST_KEY, 120);
  write_bars(folder, "two.mid", bars, SECOND_KEY, 120);
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, list, 120);
  drummer_send(&rig->drummer, 0.3, (Message){0xC0, 1, 0});
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 6);
  rig_until(rig, 0.2);
  rig->offline.skips_work = true;
  rig_until(rig, rig_beat_s(rig, 10));
  rig->offline.skips_work = false;
  rig_play(rig);
  return rig;
}

TEST(it_is_silent_and_then_joins_at_its_own_bar) {
  Rig* rig = counted_while_loading("loop = off\n[One]\nclip = one.mid\n[Two]\nclip = two.mid", 8);
  check_bars_played(rig, 1, 3, 0);
  check_bars_played(rig, 4, 3, SECOND_KEY + 3);
  rig_free(rig);
}

TEST(a_loop_joins_where_it_would_have_come_round_to) {
  Rig* rig = counted_while_loading("[One]\nclip = one.mid\n[Two]\nclip = two.mid", 2);
  check_bars_played(rig, 1, 3, 0);
  check_bars_played(rig, 4, 1, SECOND_KEY + 1);
  check_bars_played(rig, 5, 2, SECOND_KEY);
  rig_free(rig);
}

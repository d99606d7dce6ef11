#include "../support/score.h"

enum { SONGS = 140, NO_BANK = -1 };

static Rig* long_set(void) {
  char list[SONGS * sizeof "[140]\n"];
  for (int i = 0, length = 0; i < SONGS; i++) length += sprintf(list + length, "[%d]\n", i + 1);
  return rig_listed(PLUGIN_MIDI, scratch_folder(), list, 120);
}

// Returns the song that it has reached.
static int send(Rig* rig, int channel, int coarse, int fine, int program) {
  Drummer* drummer = &rig->drummer;
  if (coarse != NO_BANK) {
    drummer_send(drummer, drummer->now_s,
                 message_make(MIDI_CONTROLLER, channel - 1, CC_BANK, coarse));
    drummer_send(drummer, drummer->now_s,
                 message_make(MIDI_CONTROLLER, channel - 1, CC_BANK_FINE, fine));
  }
  drummer_send(drummer, drummer->now_s + 0.01, message_make(MIDI_PROGRAM, channel - 1, program, 0));
  drummer->now_s += 1;
  rig_until(rig, drummer->now_s);
  return (int)rig_get(rig, "song");
}

TEST(either_bank_select_reaches_past_song_128_and_holds_for_its_own_channel) {
  Rig* rig = long_set();
  CHECK_EQUAL(send(rig, 1, 0, 1, 1), 130);
  CHECK_EQUAL(send(rig, 1, NO_BANK, 0, 4), 133);
  CHECK_EQUAL(send(rig, 2, NO_BANK, 0, 4), 5);
  CHECK_EQUAL(send(rig, 2, 1, 0, 2), 131);
  CHECK_EQUAL(send(rig, 2, 0, 1, 50), 131);  // there is none
  rig_free(rig);
}

TEST(a_bank_past_the_end_of_the_list_is_ignored) {
  Rig* rig = long_set();
  CHECK_EQUAL(send(rig, 1, 0, 2, 1), 2);
  CHECK_EQUAL(send(rig, 1, 121, 0, 2), 3);
  CHECK_EQUAL(send(rig, 1, 1, 1, 3), 4);
  rig_free(rig);
}

TEST(only_the_song_channel_picks_songs_even_if_a_keyboard_is_on_it) {
  Rig* rig = long_set();
  rig_set(rig, "chord_channel", 1);
  CHECK_EQUAL(send(rig, 1, NO_BANK, 0, 4), 1);
  rig_set(rig, "song_channel", 1);
  CHECK_EQUAL(send(rig, 10, NO_BANK, 0, 7), 1);
  CHECK_EQUAL(send(rig, 1, NO_BANK, 0, 4), 5);
  rig_set(rig, "song_channel", -1);
  for (int channel = 1; channel <= MIDI_CHANNELS; channel++) {
    CHECK_EQUAL(send(rig, channel, NO_BANK, 0, 9), 5);
  }
  rig_free(rig);
}

// A kit whose notes are not the part's.
#include "../support/known_song.h"

enum { OPEN = 46, SPLASH = 55, UNKNOWN = 60, CC_FOOT = 4 };

static Rhythm rock_on(int note) {
  return (Rhythm){4,
                  {{(uint8_t)note, "x.x.x.x.x.x.x.x."},
                   {SNARE, "....X.......X..."},
                   {KICK, "X.......X......."}}};
}

// The verse's cymbal and the chorus's, as written and as played. Returns how often the song jumps.
static int jumps(const int notes[4], int first_pedal) {
  const Rhythm grooves[] = {rock_on(notes[0]), rock_on(notes[1]), rock_on(notes[2]),
                            rock_on(notes[3])};
  Passage written[5] = {0};
  Passage played[5] = {0};
  for (int i = 0; i < 4; i++) {
    written[i] = (Passage){i % 2 ? "Chorus" : "Verse", &grooves[i % 2], 8, 0};
    played[i] = (Passage){NULL, &grooves[2 + i % 2], 8, 0};
  }
  Rig* rig = rig_known(written, "follow = form");
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play_passages(&rig->drummer, played);
  for (int i = 0; first_pedal >= 0 && i < 4; i++) {
    const uint8_t pedal[] = {MIDI_CONTROLLER + 9, CC_FOOT, (uint8_t)(i % 2 ? 0 : first_pedal)};
    sequence_add(&rig->drummer.midi, rig_beat_s(rig, 32 * i) - 0.1, 0, pedal, sizeof pedal);
  }
  sequence_sort(&rig->drummer.midi);
  rig_play(rig);
  int count = 0;
  for (int bar = 1; bar < 32; bar++) {
    count += rig_note_on_beat(rig, 4 * bar) != rig_note_on_beat(rig, 4 * bar - 4) + 1;
  }
  if (first_pedal >= 0) CHECK_BETWEEN(rig_processor(rig)->session.engine->beat.part.match, 0.9, 1);
  rig_free(rig);
  return count;
}

TEST(a_song_that_is_played_as_written_does_not_jump_for_the_names_of_its_cymbals) {
  const int cases[][4] = {{HAT, RIDE, RIDE, HAT},
                          {HAT, OPEN, OPEN, OPEN},
                          {SPLASH, UNKNOWN, HAT, RIDE},
                          {HAT, RIDE, HAT, OPEN},
                          {HAT, RIDE, UNKNOWN, HAT}};
  for (int i = 0; i < COUNT_OF(cases); i++) CHECK_EQUAL(jumps(cases[i], -1), 0);
}

TEST(one_note_for_two_cymbals_is_taken_for_a_longer_verse_only_once) {
  CHECK_EQUAL(jumps((const int[]){HAT, RIDE, HAT, HAT}, -1), 1);
}

TEST(a_hi_hat_on_one_note_is_known_to_be_open_by_its_pedal) {
  CHECK_EQUAL(jumps((const int[]){HAT, OPEN, OPEN, OPEN}, 127), 0);
  CHECK_EQUAL(jumps((const int[]){HAT, OPEN, HAT, HAT}, 127), 0);
}

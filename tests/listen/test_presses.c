// Footswitches and pads of every kind, going through a set list.
#include "../support/score.h"

enum { SWITCH = 80, PAD = 48, MOST_STEPS = 12 };

// The values that one press sends, with their times in milliseconds. It ends with a value of -1.
typedef int Press[MOST_STEPS][2];

static const Press CLEAN = {{0, 127}, {200, 0}, {0, -1}};
static const Press HELD = {{0, 127}, {2200, 0}, {0, -1}};
static const Press BOUNCING = {{0, 127},   {3, 0},   {6, 127},   {150, 0}, {153, 127}, {300, 0},
                               {304, 127}, {325, 0}, {350, 127}, {355, 0}, {0, -1}};
static const Press ONE_SHOT = {{0, 127}, {0, -1}};
static const Press INVERTED = {{0, 0}, {200, 127}, {204, 0}, {208, 127}, {0, -1}};
static const Press ROCKER = {{0, 20},    {50, 60},   {80, 65},   {300, 62}, {500, 66}, {600, 127},
                             {1800, 70}, {1900, 63}, {2100, 64}, {2200, 0}, {0, -1}};
static const Press TREMBLING = {{0, 30},    {50, 66},   {120, 61},  {200, 66},
                                {400, 66},  {600, 127}, {1500, 60}, {1600, 67},
                                {1800, 62}, {2000, 0},  {0, -1}};
static const Press HALF_WAY = {{0, 127}, {200, 50}, {0, -1}};
static const Press LATCH_ON = {{0, 127}, {4, 0}, {8, 127}, {0, -1}};
static const Press LATCH_OFF = {{0, 0}, {4, 127}, {8, 0}, {0, -1}};

static Rig* listed(const char* pads) {
  Rig* rig =
      rig_listed(PLUGIN_MIDI, scratch_folder(), "[1]\n[2]\n[3]\n[4]\n[5]\n[6]\n[7]\n[8]\n[9]", 120);
  host_set_text(rig->host, TEXT_PADS, pads);
  rig_until(rig, 0.5);
  return rig;
}

static int song_after(Rig* rig, double seconds) {
  rig->drummer.now_s += seconds;
  rig_until(rig, rig->drummer.now_s);
  return (int)rig_get(rig, "song");
}

// Returns the song that it has reached.
static int press(Rig* rig, const Press steps) {
  for (int i = 0; steps[i][1] >= 0; i++) {
    drummer_send(&rig->drummer, rig->drummer.now_s + steps[i][0] / 1000.0,
                 message_make(MIDI_CONTROLLER, 0, SWITCH, steps[i][1]));
  }
  return song_after(rig, 3);
}

TEST(each_press_of_a_switch_or_pedal_counts_once) {
  const Press* const kinds[] = {&CLEAN,  &HELD,      &BOUNCING, &ONE_SHOT,
                                &ROCKER, &TREMBLING, &HALF_WAY};
  for (int i = 0; i < COUNT_OF(kinds); i++) {
    Rig* rig = listed("next_song=cc80");
    for (int song = 2; song <= 5; song++) CHECK_EQUAL(press(rig, *kinds[i]), song);
    rig_free(rig);
  }
}

TEST(a_page_turner_that_repeats_while_it_is_held_moves_one_song) {
  const int statuses[] = {MIDI_CONTROLLER, MIDI_NOTE_ON, MIDI_PROGRAM};
  const char* const pads[] = {"next_song=cc80", "next_song=note80", "next_song=program80"};
  for (int kind = 0; kind < COUNT_OF(pads); kind++) {
    Rig* rig = listed(pads[kind]);
    for (int song = 2; song <= 3; song++) {
      for (int i = 0; i < 20; i += statuses[kind] == MIDI_PROGRAM ? 2 : 1) {
        drummer_send(&rig->drummer, rig->drummer.now_s + 0.05 * i,
                     message_make(statuses[kind], 0, SWITCH, i % 2 ? 0 : 127));
      }
      CHECK_EQUAL(song_after(rig, 1.3), song);
    }
    rig_free(rig);
  }
}

TEST(a_switch_that_has_once_been_low_may_go_on_sending_only_high) {
  Rig* rig = listed("next_song=cc80");
  press(rig, CLEAN);
  for (int song = 3; song <= 5; song++) CHECK_EQUAL(press(rig, ONE_SHOT), song);
  rig_free(rig);
}

TEST(a_switch_that_is_said_to_latch_may_have_been_left_either_way) {
  for (int on = 0; on <= 1; on++) {
    Rig* rig = listed("next_song=cc80:latching");
    CHECK_EQUAL(press(rig, on ? (Press){{0, 0}, {0, -1}} : ONE_SHOT), 2);
    for (int song = 3; song <= 6; song++) {
      CHECK_EQUAL(press(rig, song % 2 == on ? LATCH_ON : LATCH_OFF), song);
    }
    rig_free(rig);
  }
}

TEST(learning_tells_the_kind_of_switch_and_presses_nothing) {
  const struct {
    const Press *first, *second;
    const char* text;
  } kinds[] = {{&CLEAN, &HELD, "cc80 "},
               {&BOUNCING, &BOUNCING, "cc80 "},
               {&ROCKER, &ROCKER, "cc80 "},
               {&ONE_SHOT, &ONE_SHOT, "cc80:latching "},
               {&LATCH_ON, &LATCH_OFF, "cc80:latching "},
               {&INVERTED, &INVERTED, "cc80:inverted "}};
  for (int i = 0; i < COUNT_OF(kinds); i++) {
    Rig* rig = listed("half=program9");
    rig_set(rig, "learn", ROLE_NEXT_SONG);
    CHECK_EQUAL(press(rig, *kinds[i].first), 1);
    for (int song = 2; song <= 5; song++) {
      CHECK_EQUAL(press(rig, song % 2 ? *kinds[i].first : *kinds[i].second), song);
    }
    CHECK(rig_text_has(rig, TEXT_PADS, kinds[i].text));
    rig_free(rig);
  }
}

TEST(a_switch_that_sends_notes_may_bounce_too) {
  Rig* rig = listed("next_song=note48");
  const int steps[][2] = {{0, 127}, {300, 0}, {304, 127}, {308, 0}};
  for (int song = 2; song <= 3; song++) {
    for (int i = 0; i < COUNT_OF(steps); i++) {
      drummer_send(&rig->drummer, rig->drummer.now_s + steps[i][0] / 1000.0,
                   message_make(MIDI_NOTE_ON, 0, PAD, steps[i][1]));
    }
    CHECK_EQUAL(song_after(rig, 1), song);
  }
  rig_free(rig);
}

TEST(a_command_needs_a_deliberate_hit) {
  const struct {
    int pad, snare, least;
    bool counts;
  } hits[] = {{5, 0, 1, false},
              {40, 120, 1, false},
              {40, 0, 50, false},
              {30, 0, 1, true},
              {70, 127, 1, true}};
  for (int i = 0; i < COUNT_OF(hits); i++) {
    Rig* rig = listed("next_song=note48");
    rig_set(rig, "min_velocity", hits[i].least);
    if (hits[i].snare) drummer_hit(&rig->drummer, 1, SNARE, hits[i].snare);
    drummer_hit(&rig->drummer, 1.003, PAD, hits[i].pad);
    CHECK_EQUAL(song_after(rig, 2), 1 + hits[i].counts);
    rig_free(rig);
  }
}

TEST(a_shaken_pad_is_not_learned) {
  Rig* rig = listed("");
  rig_set(rig, "learn", ROLE_STOP);
  drummer_hit(&rig->drummer, 1, PAD + 1, 5);
  drummer_hit(&rig->drummer, 1.5, PAD, 90);
  song_after(rig, 2);
  CHECK(rig_text_has(rig, TEXT_PADS, "stop=note48"));
  rig_free(rig);
}

// MIDI files whose bars are not all four quarters.
#include "../support/score.h"

static const Rhythm SEVEN = {7, {{HAT, "xxxxxxx"}, {SNARE, "..X...X"}, {KICK, "X...X.."}}};
static const Rhythm TWO = {2, {{HAT, "xxxx"}, {SNARE, "..X."}, {KICK, "X..."}}};
static const Rhythm THREE = {3, {{HAT, "xxxxxx"}, {SNARE, "..X.X."}, {KICK, "X....."}}};
static const Rhythm FIVE = {5, {{HAT, "xxxxxxxxxx"}, {SNARE, "..X...X.X."}, {KICK, "X...X....."}}};

// One note on each of some beats, from key 40 up.
static void add_scale(Sequence* score, double from, double beat_quarters, int beats) {
  for (int beat = 0; beat < beats; beat++) {
    score_note(score, from + beat * beat_quarters, 0.9 * beat_quarters, 2, 40 + beat);
  }
}

static Rig* uncounted(Sequence* score, double bpm) {
  Rig* rig = rig_new("backing", bpm);
  rig_set(rig, "clock", 1);
  host_set_text(rig->host, TEXT_CLIP, score_write(score));
  return rig;
}

static int ticks_between(const Rig* rig, int from_beat, int to_beat) {
  const Sequence* output = &rig->offline.output;
  const double from_s =
      rig_notes(rig, ANY_NOTE, rig_beat_s(rig, from_beat) - 0.04, INFINITY)->at[0].time_s;
  const double to_s =
      rig_notes(rig, ANY_NOTE, rig_beat_s(rig, to_beat) - 0.04, INFINITY)->at[0].time_s;
  int ticks = 0;
  double last_s = -1;
  for (const Event* event = output->events; event != sequence_end(output); event++) {
    if (*event_bytes(output, event) != MIDI_CLOCK || event->time_s < from_s - 1e-3 ||
        event->time_s > to_s - 1e-3) {
      continue;
    }
    const double even_s = (to_s - from_s) / (to_beat - from_beat) / 48;
    CHECK(event->time_s - last_s > 0.85 * even_s);
    last_s = event->time_s;
    ticks++;
  }
  return ticks;
}

TEST(the_denominator_is_the_beat_and_a_quarter_note_has_24_ticks) {
  const struct {
    const Rhythm* rhythm;
    int unit, clicks, ticks;
    double bpm;
  } cases[] = {{&SEVEN, 8, 7, 84, 220}, {&TWO, 2, 4, 96, 80}, {&THREE, 4, 3, 72, 130}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    const int beats = cases[i].rhythm->beats;
    Sequence score = {0};
    score_meter(&score, 0, beats, cases[i].unit);
    add_scale(&score, 0, 4.0 / cases[i].unit, 2 * beats);
    Rig* rig = uncounted(&score, cases[i].bpm);
    drummer_count_in(&rig->drummer, cases[i].clicks, STICKS);
    drummer_play(&rig->drummer, cases[i].rhythm, 6);
    rig_play(rig);
    for (int beat = 0; beat < 6 * beats - 1; beat++) {
      CHECK_EQUAL(rig_note_on_beat(rig, beat), 40 + beat % (2 * beats));
    }
    CHECK_EQUAL(ticks_between(rig, 2 * beats, 3 * beats), cases[i].ticks);
    CHECK(rig_get(rig, "bar") == 6 && rig_get(rig, "beat") == beats &&
          rig_count(rig, MIDI_START) == 1);
    rig_free(rig);
  }
}

TEST(twelve_eight_and_a_quick_six_eight_go_in_threes_unasked) {
  for (int count = 6; count <= 12; count += 6) {
    Sequence score = {0};
    score_meter(&score, 0, count, 8);
    score_tempo(&score, 0, count == 6 ? 160 : 90);
    add_scale(&score, 0, 1.5, 8);
    Rig* rig = uncounted(&score, 100);
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, &SHUFFLE, 4);
    rig_play(rig);
    for (int beat = 0; beat < 15; beat++) CHECK_EQUAL(rig_note_on_beat(rig, beat), 40 + beat % 8);
    CHECK_EQUAL(rig_get(rig, "bar_beats"), count / 3.0);
    rig_free(rig);
  }
}

TEST(the_first_full_bar_is_bar_one_and_a_pickup_plays_in_the_count) {
  for (int marked = 0; marked <= 1; marked++) {
    Sequence score = {0};
    score_meter(&score, 0, marked ? 1 : 4, 4);  // or the next signature cuts the bar short
    score_meter(&score, 1, 4, 4);
    score_note(&score, 0.5, 0.4, 2, 30);
    add_scale(&score, 1, 1, 8);
    Rig* rig = rig_scored(&score, 120, 4);
    rig_play(rig);
    CHECK_EQUAL(rig_note_on_beat(rig, -0.5), 30);
    for (int beat = 0; beat < 15; beat++) CHECK_EQUAL(rig_note_on_beat(rig, beat), 40 + beat % 8);
    rig_free(rig);
  }
}

// Plays the bars in a string, where each digit is a bar's beats, against a file that has the same.
static Rig* mixed(const char* bars, int passes) {
  const Rhythm* const rhythms[] = {[2] = &TWO, &THREE, &ROCK, &FIVE};
  Sequence score = {0};
  int beats = 0;
  for (const char* bar = bars; *bar; beats += *bar++ - '0') {
    score_meter(&score, beats, *bar - '0', 4);
  }
  add_scale(&score, 0, 1, beats);
  Rig* rig = uncounted(&score, 120);
  drummer_count_in(&rig->drummer, *bars - '0', STICKS);
  for (int pass = 0; pass < passes; pass++) {
    for (const char* bar = bars; *bar; bar++) drummer_play(&rig->drummer, rhythms[*bar - '0'], 1);
  }
  return rig;
}

TEST(the_songs_bars_follow_the_files_meters_through_every_loop) {
  const char* const songs[] = {"44244444", "44443333335544", "34343434", "4442"};
  for (int i = 0; i < COUNT_OF(songs); i++) {
    Rig* rig = mixed(songs[i], 3);
    const int length = rig->drummer.beat_count / 3;
    int bar = 0;
    int in_bar = 0;
    for (int beat = 0; beat < rig->drummer.beat_count; beat++) {
      bar += rig->drummer.beats[beat].downbeat;
      in_bar = rig->drummer.beats[beat].downbeat ? 1 : in_bar + 1;
      rig_until(rig, rig_beat_s(rig, beat + 0.4));
      CHECK_EQUAL(rig_note_on_beat(rig, beat), 40 + beat % length);
      CHECK(rig_get(rig, "bar") == bar && rig_get(rig, "beat") == in_bar);
    }
    CHECK_EQUAL(rig_count(rig, MIDI_STOP), 0);
    rig_free(rig);
  }
}

TEST(beat_one_on_a_downbeat_after_a_short_bar_moves_nothing) {
  Rig* rig = mixed("44244444", 1);
  rig_until(rig, rig_beat_s(rig, 14.05));
  rig_press(rig, "beat_one");
  rig_play(rig);
  for (int beat = 0; beat < 29; beat++) CHECK_EQUAL(rig_note_on_beat(rig, beat), 40 + beat);
  rig_free(rig);
}

TEST(a_bar_of_seven_eight_inside_four_four_is_three_beats_and_a_half) {
  Sequence score = {0};
  score_meter(&score, 0, 4, 4);
  score_meter(&score, 8, 7, 8);
  score_meter(&score, 11.5, 4, 4);
  add_scale(&score, 11.5, 1, 16);
  Rig* rig = rig_scored(&score, 120, 2);
  rig->drummer.bpm = 240;
  drummer_play(&rig->drummer, &SEVEN, 1);
  rig->drummer.bpm = 120;
  drummer_play(&rig->drummer, &ROCK, 4);
  rig_play(rig);
  for (int beat = 0; beat < 15; beat++) CHECK_EQUAL(rig_note_on_beat(rig, 15 + beat), 40 + beat);
  CHECK(rig_get(rig, "bar") == 7 && rig_get(rig, "beat") == 4);
  rig_free(rig);
}

TEST(the_next_song_is_counted_in_the_first_meter_whatever_the_last_ended_in) {
  Rig* rig = mixed("44333", 1);
  rig->drummer.now_s += 1.2;
  rig->drummer.beat_count = 0;
  rig->drummer.bpm = 100;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 2);
  rig_play(rig);
  for (int beat = 0; beat < 7; beat++) CHECK_EQUAL(rig_note_on_beat(rig, beat), 40 + beat);
  rig_free(rig);
}

TEST(a_song_with_no_count_is_listened_for_in_the_clips_meter) {
  const Rhythm* const rhythms[] = {&THREE, &FIVE};
  for (int i = 0; i < 4 * COUNT_OF(rhythms); i++) {
    const int beats = rhythms[i / 4]->beats;
    const double bpm = 90 + 20 * (i % 4);
    Sequence score = {0};
    score_meter(&score, 0, beats, 4);
    add_scale(&score, 0, 1, beats);
    Rig* rig = uncounted(&score, bpm);
    drummer_play(&rig->drummer, rhythms[i / 4], 6);
    rig_play(rig);
    const Notes* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY);
    CHECK(notes->count && notes->at[0].note == 40);
    CHECK_NEAR(wrap((notes->at[0].time_s - rig_beat_s(rig, 0)) * bpm / 60, beats), 0, 0.1);
    rig_free(rig);
  }
}

TEST(a_clips_meter_is_nothing_to_the_click) {
  Sequence score = {0};
  score_meter(&score, 0, 7, 8);
  add_scale(&score, 0, 0.5, 7);
  Rig* rig = rig_scored(&score, 120, 4);
  rig_set(rig, "player", PLAYER_CLICK);
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
  rig_free(rig);
}

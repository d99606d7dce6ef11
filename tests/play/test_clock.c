#include "../support/rig.h"

// A sequencer that follows the clock, and is checked against the click.
typedef struct {
  bool playing;
  int position;  ///< in ticks, of the next
  int since_beat, clicks, wrong_bars, wrong_beats;
  double last_s, length_s, most_change;
} Sequencer;

static void hear_tick(Sequencer* sequencer, double time_s) {
  const double length_s = time_s - sequencer->last_s;
  if (sequencer->length_s > 0) {
    sequencer->most_change = fmax(sequencer->most_change, fabs(length_s / sequencer->length_s - 1));
  }
  if (sequencer->last_s > 0) sequencer->length_s = length_s;
  sequencer->last_s = time_s;
  sequencer->position += sequencer->playing;
  sequencer->since_beat++;
}

static Sequencer follow(const Sequence* midi) {
  Sequencer sequencer = {0};
  for (size_t i = 0; i < midi->count; i++) {
    const uint8_t* bytes = event_bytes(midi, &midi->events[i]);
    if (*bytes == MIDI_CLOCK) hear_tick(&sequencer, midi->events[i].time_s);
    if (*bytes == MIDI_START) sequencer.position = 0;
    if (*bytes == MIDI_SONG_POSITION && !sequencer.playing) {
      sequencer.position = 6 * (bytes[1] | bytes[2] << 7);
    }
    if (*bytes >= MIDI_START) sequencer.playing = *bytes != MIDI_STOP;
    if (*bytes != 0x99) continue;
    if (sequencer.playing) {
      sequencer.wrong_bars += (sequencer.position % 96 == 1) != (bytes[1] == DOWNBEAT);
    }
    sequencer.wrong_beats += sequencer.clicks++ && sequencer.since_beat != 24;
    sequencer.since_beat = 0;
  }
  return sequencer;
}

static Rig* clocked(double bpm, int bars) {
  Rig* rig = rig_counted("click", bpm, bars);
  rig_set(rig, "clock", 1);
  return rig;
}

static void check_smooth(const Rig* rig) {
  const Sequencer sequencer = follow(&rig->offline.output);
  CHECK(sequencer.clicks > 16 && !sequencer.wrong_bars && !sequencer.wrong_beats);
  CHECK_BETWEEN(sequencer.most_change, 0, 0.03);
}

TEST(the_clock_starts_on_one_bends_with_the_drummer_and_stops) {
  Rig* rig = clocked(100, 2);
  rig->drummer.jitter_s = 0.012;
  drummer_ramp(&rig->drummer, &FUNK, 8, 118);
  rig_until(rig, 60);
  check_smooth(rig);
  CHECK(rig_count(rig, MIDI_START) == 1 && rig_count(rig, MIDI_STOP) == 1 &&
        !rig_count(rig, MIDI_CONTINUE));
  rig_free(rig);
}

TEST(ticks_stay_smooth_through_commands_and_a_change_of_lead) {
  const char* const commands[] = {"beat_one", "double", "half"};
  Rig* rig = clocked(110, 20);
  for (int i = 0; i < COUNT_OF(commands); i++) {
    rig_until(rig, rig_beat_s(rig, 9.1 + 16 * i));
    rig_press(rig, commands[i]);
  }
  rig_until(rig, rig_beat_s(rig, 60.3));
  rig_set(rig, "lead_ms", 200);
  rig_play(rig);
  check_smooth(rig);
  CHECK(rig_count(rig, MIDI_CONTINUE) >= 1 && rig_count(rig, MIDI_START) == 1);
  rig_free(rig);
}

TEST(a_clock_turned_on_in_a_song_continues_from_its_next_bar) {
  Rig* rig = rig_counted("click", 120, 8);
  rig_until(rig, rig_beat_s(rig, 9.5));
  rig_set(rig, "clock", 1);
  rig_until(rig, rig_beat_s(rig, 20.5));
  CHECK(rig_count(rig, MIDI_CONTINUE) == 1 && !rig_count(rig, MIDI_START));
  CHECK_NEAR(follow(&rig->offline.output).position, 20.5 * 24, 1.5);
  rig_set(rig, "clock", 0);
  rig_play(rig);
  CHECK(!follow(&rig->offline.output).playing);
  rig_free(rig);
}

TEST(the_clock_preset_plays_no_notes) {
  Rig* rig = rig_counted("clock", 120, 2);
  rig_play(rig);
  CHECK(rig_count(rig, MIDI_CLOCK) > 8 * 24 && !rig_notes(rig, ANY_NOTE, 0, INFINITY)->count);
  rig_free(rig);
}

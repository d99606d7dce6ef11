// A count-in by microphone, whatever its clicks are taken for.
#include "../support/check.h"
#include "song/count/count_in.h"

enum { KICK = 36, STICK = 37, SNARE = 38, HAT = 42, TOM = 45 };

// Four clicks at 120 BPM, each of one or two notes.
static CountIn count_of(const uint8_t notes[4][2], Known first, Known later) {
  const Style style = {.beats_per_bar = 4, .bpm_min = SLOWEST_BPM, .bpm_max = FASTEST_BPM};
  Counter counter;
  StrokeBuilder builder;
  counter_clear(&counter);
  stroke_builder_init(&builder);
  for (int click = 0; click < 4; click++) {
    for (int i = 0; i < 2 && notes[click][i]; i++) {
      const uint8_t note = notes[click][i];
      stroke_builder_add(
          &builder,
          (Hit){1 + click / 2.0, kit_drum(note), note, 90, (uint8_t)(click ? later : first), {0}});
    }
    const Stroke stroke = stroke_builder_take(&builder);
    counter_hear(&counter, &stroke, (CountRules){.style = &style, .written = &(WrittenOpening){0}});
  }
  return counter.held;
}

static const uint8_t MIXED[4][2] = {{SNARE}, {STICK}, {TOM}, {STICK, HAT}};
static const uint8_t DOUBLED[4][2] = {{KICK, HAT}, {KICK, HAT}, {KICK, HAT}, {KICK, HAT}};

TEST(clicks_that_sound_alike_are_a_count_under_any_names_and_on_the_sticks_if_one_is) {
  const CountIn mixed = count_of(MIXED, KNOWN_BY_EAR, KNOWN_AS_LAST);
  CHECK(mixed.standing == COUNT_SURE && count_in_is_on_sticks(&mixed));
  CHECK_EQUAL(count_of(DOUBLED, KNOWN_BY_EAR, KNOWN_AS_LAST).standing, COUNT_SURE);
}

TEST(strokes_that_sound_different_are_not_and_nor_are_different_notes) {
  CHECK_EQUAL(count_of(MIXED, KNOWN_BY_EAR, KNOWN_BY_EAR).standing, COUNT_NONE);
  CHECK_EQUAL(count_of(DOUBLED, KNOWN_BY_EAR, KNOWN_BY_EAR).standing, COUNT_NONE);
  CHECK_EQUAL(count_of(DOUBLED, KNOWN_BY_NOTE, KNOWN_BY_NOTE).standing, COUNT_NONE);
}

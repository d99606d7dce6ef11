// Which attacks are given one name, and which may be clicks of one count.
#include "../support/check.h"
#include "mic/peak_picker.h"

enum { KICK = 36, SNARE = 38 };

// All have the same tone, as through a narrow microphone.
static Attack strike(PeakPicker* picker, float kick, float snare, float level_db) {
  Attack attack = {0};
  for (int hop = 0; hop < 2 * TIMBRES_KEPT; hop++) {
    const Detection detection = {.stroke = hop == TIMBRES_KEPT ? 1 : 0, .piece = {kick, snare}};
    const Timbre timbre = {{hop == TIMBRES_KEPT - 1 ? powf(10, level_db / 10) : 0}};
    peak_picker_hear(picker, detection, timbre, hop, &attack);
  }
  return attack;
}

static PeakPicker after_a_kick(void) {
  PeakPicker picker;
  peak_picker_init(&picker, 1, 0.5F);
  CHECK_EQUAL(strike(&picker, 0.95F, 0.05F, -20).drums[0].note, KICK);
  return picker;
}

TEST(a_sure_snare_after_a_sure_kick_is_another_sound_however_like_their_tones_are) {
  PeakPicker picker = after_a_kick();
  const Attack snare = strike(&picker, 0.02F, 0.98F, -20);
  CHECK_EQUAL(snare.drums[0].note, SNARE);
  CHECK(!snare.is_like_last);
}

TEST(a_doubtful_one_may_be_the_next_click_of_a_count_but_not_if_it_is_far_louder) {
  for (int is_loud = 0; is_loud <= 1; is_loud++) {
    PeakPicker picker = after_a_kick();
    const Attack next = strike(&picker, 0.4F, 0.6F, is_loud ? -13 : -17);
    CHECK_EQUAL(next.drums[0].note, SNARE);
    CHECK_EQUAL(next.is_like_last, !is_loud);
  }
}

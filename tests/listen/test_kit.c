#include "../support/rig.h"

typedef struct {
  Drum drum;
  bool open;
  uint8_t notes[8];
} Family;

TEST(every_makers_notes_are_known_and_no_others) {
  static const Family FAMILIES[] = {
      {DRUM_KICK, false, {33, 35, 36}},      {DRUM_SNARE, false, {27, 31, 34, 37, 38, 39, 40}},
      {DRUM_HAT, false, {22, 42, 79, 86}},   {DRUM_HAT, true, {23, 26, 46, 78}},
      {DRUM_PEDAL, false, {21, 44, 83, 85}}, {DRUM_TOM, false, {41, 43, 45, 47, 48, 50, 58}},
      {DRUM_RIDE, false, {51, 53, 59}},      {DRUM_CRASH, false, {49, 52, 55, 57}},
  };
  int unlisted = 0;
  for (int note = 0; note < MIDI_NOTES; note++) unlisted += kit_drum(note) != DRUM_OTHER;
  for (const Family* family = FAMILIES; family < FAMILIES + COUNT_OF(FAMILIES); family++) {
    for (const uint8_t* note = family->notes; *note; note++, unlisted--) {
      CHECK_EQUAL(kit_drum(*note), family->drum);
      CHECK_EQUAL(kit_is_open_hat(*note), family->open);
    }
  }
  CHECK_EQUAL(unlisted, 0);
}

static Rig* bass_for(int kick, int snare, int hat) {
  const Rhythm rock = {4, {{hat, "xxxxxxxx"}, {snare, "..X...X."}, {kick, "X...Xx.."}}};
  Rig* rig = rig_counted("bass", 110, 0);
  drummer_play(&rig->drummer, &rock, 8);
  rig_play(rig);
  return rig;
}

TEST(a_yamaha_kit_gets_the_same_bass_line_as_a_roland) {
  Rig* roland = bass_for(KICK, SNARE, HAT);
  Rig* yamaha = bass_for(33, 31, 79);
  CHECK(rig_notes(yamaha, ANY_NOTE, 0, INFINITY)->count > 18);
  CHECK(sequences_equal(&roland->offline.output, &yamaha->offline.output));
  rig_free(roland);
  rig_free(yamaha);
}

// How often the shadow plays a hi-hat that only ever rattles after the pedal.
static int rattles_learned(const char* pads, int pedal, int hat) {
  const Rhythm stomps = {4, {{pedal, ".X.X.X.X"}, {SNARE, "..X...X."}, {KICK, "X...X..."}}};
  Rig* rig = rig_counted("shadow", 100, 0);
  host_set_text(rig->host, TEXT_PADS, pads);
  rig->drummer.jitter_s = 0;
  drummer_play(&rig->drummer, &stomps, 8);
  for (int beat = 0; beat < 32; beat++) {
    drummer_hit(&rig->drummer, rig_beat_s(rig, beat + 0.5) + 0.02, hat, 30);
  }
  rig_play(rig);
  const int rattles = rig_notes(rig, hat, 0, INFINITY)->count;
  rig_free(rig);
  return rattles;
}

TEST(a_taught_pedal_or_hi_hat_gets_the_stomp_guard) {
  CHECK(rattles_learned("", 90, OPEN_HAT) > 16);
  CHECK_EQUAL(rattles_learned("", PEDAL, OPEN_HAT), 0);
  CHECK_EQUAL(rattles_learned("pedal=note90", 90, OPEN_HAT), 0);
  CHECK_EQUAL(rattles_learned("hat=note91", PEDAL, 91), 0);
  CHECK(rattles_learned("tom=note46", PEDAL, OPEN_HAT) > 16);
}

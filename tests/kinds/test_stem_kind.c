#include <string.h>

#include "../support/check.h"
#include "kinds/stem_kind.h"

TEST(a_name_tells_its_kind_in_any_case_language_and_form) {
  const char* const cases[][2] = {
      {"02 Bass.wav", "bass"},
      {"Piano Man - LeadVox.wav", "lead vocal"},
      {"Bass Drum.wav", "drums"},
      {"Bass Guitar 2.wav", "bass"},
      {"Synth Bass.wav", "bass"},
      {"Go(Backing_Vocals_Custom_Backing_Track).mp3", "backing vocals"},
      {"Guide vocal.wav", "guide"},
      {"Drum mix.wav", "drums"},
      {"Go (Full Mix).wav", "mix"},
      {"no_drums.wav", "other"},
      {"Time Code 25fps.wav", "timecode"},
      {"PERCUSIÓN.wav", "percussion"},
      {"Percusio\u0301n.wav", "percussion"},
      {"Песня - БАС.wav", "bass"},
      {"Keys_Opener.wav", "keys"},
      {"Timecode Blues.wav", ""},
      {"Basset Hound.wav", ""},
  };
  for (int i = 0; i < COUNT_OF(cases); i++) {
    const NameWords words = name_words_of_file(cases[i][0]);
    const char* found = stem_kind_name(stem_kind_of_name(&words));
    if (strcmp(found, cases[i][1]) != 0) printf("\n%s gave %s\n", cases[i][0], found);
    CHECK(!strcmp(found, cases[i][1]));
  }
}

TEST(who_plays_is_read_as_people_say_it_and_a_slip_is_refused) {
  enum { DRUMS = 1 << STEM_DRUMS, BASS = 1 << STEM_BASS, LEAD = 1 << STEM_LEAD_VOCAL };
  const struct {
    const char* text;
    int kinds;
  } cases[] = {{"Drums,bass", DRUMS | BASS},
               {"drums bass", DRUMS | BASS},
               {"drummer & bass guitar and lead vocals", DRUMS | BASS | LEAD},
               {"bass, guitar", BASS | 1 << STEM_GUITAR},
               {"backing-vocals", 1 << STEM_BACKING_VOCALS},
               {"none", 0},
               {"drums, bas", -1},
               {"no drums", -1},
               {"lead", -1}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    StemKinds kinds = 0;
    CHECK_EQUAL(stem_kinds_read(cases[i].text, &kinds) ? kinds : -1, cases[i].kinds);
  }
}

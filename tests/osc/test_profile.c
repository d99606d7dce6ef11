#include <string.h>

#include "../support/check.h"
#include "listen/kit.h"
#include "osc/profile.h"

static bool becomes(Profile profile, Cue cue, const char* address, const char* types, float value) {
  OscMessage messages[MOST_MESSAGES];
  const int count = profile_messages(profile, cue, messages);
  const OscMessage* last = &messages[max_int(count - 1, 0)];
  return count && !strcmp(last->address, address) && !strcmp(last->types, types) &&
         (*types == 'i' ? (float)last->number : last->value) == value;
}

TEST(resolume_gets_the_steering_on_its_own_scale_and_nothing_on_a_plain_downbeat) {
  CHECK(becomes(PROFILE_RESOLUME, (Cue){CUE_STEER, 0, 140, NULL},
                "/composition/tempocontroller/tempo", "f", 0.25F));
  CHECK(becomes(PROFILE_RESOLUME, (Cue){CUE_RESYNC, 1, 0, NULL},
                "/composition/tempocontroller/resync", "i", 1));
  OscMessage messages[MOST_MESSAGES];
  int count = 0;
  for (CueKind kind = 0; kind < CUE_KINDS; kind++) {
    count += profile_messages(PROFILE_RESOLUME, (Cue){kind, 1, 1, NULL}, messages);
  }
  CHECK_EQUAL(count, 2);
}

TEST(qlcplus_only_ever_gets_one_float_from_0_to_1_and_reads_the_tempo_in_bpm) {
  OscMessage messages[MOST_MESSAGES];
  for (CueKind kind = 0; kind < CUE_KINDS; kind++) {
    const Cue cue = {kind, 3, kind == CUE_TEMPO || kind == CUE_ONSET ? 300 : 0.5F, NULL};
    for (int i = profile_messages(PROFILE_QLCPLUS, cue, messages) - 1; i >= 0; i--) {
      CHECK(!strcmp(messages[i].types, "f") && messages[i].value > 0 && messages[i].value <= 1);
    }
  }
  profile_messages(PROFILE_QLCPLUS, (Cue){CUE_TEMPO, 0, 123.7F, NULL}, messages);
  CHECK_EQUAL((int)(255 * messages[0].value), 124);
  CHECK(becomes(PROFILE_QLCPLUS, (Cue){CUE_BEAT, 3, 0, NULL}, "/forebeat/beat/3", "f", 1));
  CHECK(becomes(PROFILE_QLCPLUS, (Cue){CUE_HIT, DRUM_SNARE, 0.5F, NULL}, "/forebeat/hit/snare", "f",
                0.5F));
}

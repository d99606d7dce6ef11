#include "../support/check.h"
#include "decode/tempo_tag.h"

#define IN_TAGS(bytes) tempo_in_tags((const uint8_t*)(bytes), sizeof(bytes) - 1)

TEST(a_tempo_is_read_from_each_kind_of_tag) {
  CHECK_EQUAL(IN_TAGS("ID3\3....TBPM\0\0\0\4\0\0\0"
                      "124TIT2"),
              124);
  CHECK_EQUAL(IN_TAGS("TBPM\0\0\0\x09\0\0\1\xFF\xFE"
                      "1\0"
                      "0\0"
                      "5\0"),
              105);
  CHECK_EQUAL(IN_TAGS("ID3\2....TBP\0\0\3\0"
                      "98"),
              98);
  CHECK_EQUAL(IN_TAGS("..\x08\0\0\0"
                      "bpm=97.5\x0A\0\0\0"),
              97.5);
  CHECK_EQUAL(IN_TAGS("\x09\0\0\0"
                      "TEMPO=140"),
              140);
  CHECK_EQUAL(IN_TAGS("\x0D\0\0\0"
                      "TITLE=BPM=140"),
              0);
  CHECK_EQUAL(IN_TAGS("\x05\0\0\0"
                      "BPM=0...."),
              0);
  CHECK_EQUAL(IN_TAGS("TBPM\0\0\0\x20\0\0\0"
                      "124"),
              0);
}

TEST(a_tempo_is_read_from_a_name_only_beside_the_word) {
  const struct {
    const char* name;
    double bpm;
  } names[] = {{"song 124bpm.wav", 124}, {"02 Slow_97,5 BPM.flac", 97.5},
               {"BPM-88 blues.mp3", 88}, {"03.124bpm.ogg", 124},
               {"take 124.wav", 0},      {"bpm.wav", 0},
               {"9000bpm.wav", 0}};
  for (int i = 0; i < COUNT_OF(names); i++) CHECK_EQUAL(tempo_in_name(names[i].name), names[i].bpm);
}

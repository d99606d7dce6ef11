#include <string.h>

#include "../support/check.h"
#include "listen/pads.h"

TEST(assignments_read_back_as_they_were_written) {
  PadMap map = {0};
  char text[PADS_TEXT_SIZE];
  CHECK(pads_parse(&map, " stop=cc64:inverted,tap=note48\tkick=note21 half=program3\r\n"));
  pads_format(&map, text);
  CHECK(!strcmp(text, "kick=note21 tap=note48 stop=cc64:inverted half=program3"));
  CHECK(pads_drum(&map, 21) == DRUM_KICK && pads_drum(&map, 22) == DRUM_HAT &&
        pads_drum(&map, 90) == DRUM_OTHER);
}

TEST(a_wrong_assignment_changes_nothing) {
  const char* const wrong[] = {"tap",        "tap=48",   "tap=note",     "tap=note128",
                               "tap=note-1", "kick=cc4", "stop=note1 x", "tap=note1:latching",
                               "tap=cc1:x"};
  PadMap map = {0};
  CHECK(pads_parse(&map, "tap=note1"));
  for (int i = 0; i < COUNT_OF(wrong); i++) {
    CHECK(!pads_parse(&map, wrong[i]) && map.roles[PAD_NOTE][1] == ROLE_TAP);
  }
}

TEST(learning_ignores_the_hi_hat_pedal_and_moves_a_command) {
  PadMap map = {0};
  CHECK(!pads_learn(&map, ROLE_STOP, (Message){0xB9, 4, 127}));
  CHECK(pads_learn(&map, ROLE_STOP, (Message){0x99, 50, 90}));
  CHECK(pads_learn(&map, ROLE_STOP, (Message){0xB0, 80, 127}));
  CHECK(map.roles[PAD_NOTE][50] == ROLE_NONE && map.roles[PAD_CONTROLLER][80] == ROLE_STOP);
  CHECK(pads_learn(&map, ROLE_FORGET, (Message){0xB0, 80, 127}) && !map.roles[PAD_CONTROLLER][80]);
}

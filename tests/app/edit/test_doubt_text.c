#include <string.h>

#include "../../support/check.h"
#include "app/edit/doubt_text.h"

static const Doubt MUCH = {
    true,
    3,
    2,
    {{.doublings = -1}, {.move_beats = -1}, {.meter = 2, .is_compound = true}},
    {{45, 62}, {3600, 3725}}};

TEST(doubt_is_read_as_it_was_written_and_named_in_words) {
  char text[DOUBT_TEXT_SIZE];
  char again[DOUBT_TEXT_SIZE];
  doubt_write(&MUCH, text);
  CHECK(strstr(text, " Try --half or --move -1 or --meter 6/8. Check 0:45-1:02, 60:00-62:05."));
  const Doubt doubt = doubt_read(text);
  doubt_write(&doubt, again);
  CHECK(!strcmp(text, again));
  doubt_name(&doubt, text);
  CHECK(!strcmp(text, "the beats, the tempo, the meter and beat one"));
}

TEST(a_comment_that_is_cut_anywhere_gives_no_more_than_it_had) {
  char text[DOUBT_TEXT_SIZE];
  doubt_write(&MUCH, text);
  for (size_t length = strlen(text); length--;) {
    text[length] = '\0';
    const Doubt doubt = doubt_read(text);
    CHECK_EQUAL(doubt.is_unsure, strstr(text, "grid`.") != NULL);
    CHECK(doubt.other_count <= MUCH.other_count && doubt.passage_count <= MUCH.passage_count);
  }
}

#include <stdlib.h>
#include <string.h>

#include "../../support/score.h"
#include "app/edit/list_edit.h"
#include "app/edit/quoting.h"

#define TOP "; Saturday\nthen = next\n\n"
#define A "; open loud\n[A]  ; Sam's\nclip = a.wav\ntempo\t= 100 ; felt right\n; end of A\n"
#define B "[B]\nsections = X 1 ; first half\nlevel = -3\nsection = Y 9 ; second half\n"
#define C "[C]\nclip = c.wav\n"

static ListText* text_of(const char* lines) {
  static ListText text;
  list_text_free(&text);
  CHECK(list_text_read(&text, write_text(scratch_folder(), "gig.txt", lines), &(Error){0}));
  return &text;
}

#define CHECK_EDIT(before, edit, after)  \
  do {                                   \
    ListText* text = text_of(before);    \
    CHECK(edit);                         \
    CHECK(!strcmp(text->text, (after))); \
  } while (0)

TEST(a_song_moves_with_its_own_comments_and_leaves_the_others) {
  CHECK_EDIT(TOP A "\n; second set\n\n" B "\n" C, list_edit_move(text, 0, 2, &(Error){0}),
             TOP "; second set\n\n" B "\n" C "\n" A);
  CHECK_EDIT(TOP A "\n" B "\n[C]", list_edit_move(text, 2, 0, &(Error){0}), TOP "[C]\n\n" A "\n" B);
  CHECK_EDIT("; title\r\n[B]\r\n[C]", list_edit_move(text, 0, 1, &(Error){0}),
             "; title\r\n[C]\r\n\r\n[B]\r\n");
}

TEST(a_song_that_is_removed_leaves_the_comments_around_it) {
  CHECK_EDIT(TOP A "\n" B, list_edit_remove(text, 0, &(Error){0}),
             TOP "; open loud\n; end of A\n\n" B);
  CHECK_EDIT(TOP B "\n" C, list_edit_remove(text, 0, &(Error){0}), TOP C);
}

TEST(a_new_value_or_title_keeps_the_comment_on_its_line) {
  const KeyValues values = {.of[KEY_TEMPO] = "99", .of[KEY_THEN] = "wait"};
  CHECK_EDIT(TOP A,
             list_edit_values(text, 0, &values, &(Error){0}) &&
                 list_edit_title(text, 0, "Déjà [live]", &(Error){0}),
             TOP
             "; open loud\n[Déjà [live]]  ; Sam's\nclip = a.wav\ntempo\t= 99 ; felt right\n"
             "then = wait\n; end of A\n");
  const Section sections[] = {{"Intro", 0}, {"Verse 2", 4}};
  CHECK_EDIT(B, list_edit_sections(text, 0, sections, NULL, 2, &(Error){0}),
             "[B]\nsections = Intro 1, Verse 2 5 ; first half\nlevel = -3\n; second half\n");
}

TEST(any_words_are_read_back_as_they_were_and_as_nothing_else) {
  const char* const words[] = {"a ; b",      "# 1", "\"Hey\"", "it's \"a\", 'b' ; c",
                               "x = 3, y 4", "[Z]", "Up:",     "<b>é</b>",
                               "a -> 5"};
  for (int i = 0; i < COUNT_OF(words); i++) {
    ListText* text = text_of(B C);
    Section sections[] = {{"Top", 0}, {"", 2}, {"End", 7}};
    (void)snprintf(sections[1].name, NAME_SIZE, "%s", words[i]);
    char note[LINE_SIZE];
    char stem[LINE_SIZE];
    CHECK(quoting_note(words[i], note) && quoting_file(KEY_STEM, words[i], (Routing){0}, stem));
    CHECK(list_edit_title(text, 0, words[i], &(Error){0}) &&
          list_edit_sections(text, 0, sections, NULL, 3, &(Error){0}) &&
          list_edit_key(text, 0, KEY_NOTES, &(Paths){&(char*){note}, 1}, &(Error){0}) &&
          list_edit_key(text, 0, KEY_STEM, &(Paths){&(char*){stem}, 1}, &(Error){0}));
    const ListedSong* song = text->list.songs;
    CHECK(text->list.count == 2 && song->section_count == 3 && song->sections[1].bar == 2);
    CHECK(!strcmp(song->name, words[i]) && !strcmp(song->sections[1].name, words[i]));
    CHECK(!strcmp(song->notes, words[i]) && !strcmp(song->stems->path, words[i]));
  }
  CHECK_EDIT(C, list_edit_title(text, 0, "x]\nclip = /etc/passwd\u2028[y", &(Error){0}),
             "[x] clip = /etc/passwd [y]\nclip = c.wav\n");
  CHECK(!quoting_note("a\rclip = b", (char[LINE_SIZE]){0}));
}

TEST(notes_above_the_first_song_are_a_title) {
  const ListText* text =
      text_of("Notes: bring cables\nNote = and tape\n[A]\n[B]\nnotes = a\nnote: b");
  CHECK(!*text->list.songs[0].notes && !strcmp(text->list.songs[1].notes, "a\nb"));
}

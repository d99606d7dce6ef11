// Reading lyrics, moving their chords, and finding the present line.
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../support/score.h"
#include "app/lyrics/chords.h"
#include "app/lyrics/lyrics_reader.h"
#include "app/lyrics/present_lines.h"
#include "app/lyrics/song_lyrics.h"
#include "clip/song_source.h"

// Each line has its time or else its label, and then its text with chords in angle brackets.
static void check_lines(const Lyrics* lyrics, const char* wanted) {
  char found[2048] = "";
  FILE* stream = fmemopen(found, sizeof found, "w");
  for (const LyricLine* line = lyrics->lines; line < lyrics->lines + lyrics->count; line++) {
    (void)(lyrics->is_timed ? fprintf(stream, "%g:", line->time_s)
                            : fprintf(stream, "%s:", line->label));
    for (const char* at = line->text; *at; at++) {
      (void)fputc(*at == CHORD_OPENS ? '<' : *at == CHORD_CLOSES ? '>' : *at, stream);
    }
    (void)fputc('|', stream);
  }
  (void)fclose(stream);
  if (strcmp(found, wanted) != 0) printf("\n%s", found);
  CHECK(!strcmp(found, wanted));
}

static void check_read(const char* text, const char* wanted) {
  Lyrics lyrics = {0};
  CHECK(lyrics_parse(text, &lyrics, &(Error){0}));
  check_lines(&lyrics, wanted);
  lyrics_free(&lyrics);
}

static void check_refused(const char* text, const char* words) {
  Lyrics lyrics = {0};
  Error error = {0};
  CHECK(!lyrics_parse(text, &lyrics, &error) && strstr(error.text, words) && !lyrics.count);
}

TEST(lrc_has_times_of_any_form_and_several_to_a_line) {
  check_read(
      "[ar:Us]\r\n[offset:+500]\r\n[01:02.50] [0:11]Again\r\n[00:12:25]<00:12.30>One "
      "<00:13.00>two\r\n"
      "[00:14,5]\r\n[1:00:00.5][G]Late [x2]",
      "10.5:Again|11.75:One two|14:|62:Again|3600:<G>Late [x2]|");
}

TEST(lrc_keeps_a_translation_with_its_line_and_leaves_out_headings) {
  check_read("Title\n[Verse 1]\n[00:01.00]Ja\n[00:01.00]Yes\n[Chorus]\n[00:02.00]Nein\nNo\n",
             "1:Ja / Yes|2:Nein / No|");
}

TEST(chordpro_has_labels_repeats_and_things_that_are_not_sung) {
  check_read(
      "{title: A}\n# note\n{sov}\n[G]One [Em7/B]two\n\nThree\n{eov}\n{start_of_chorus: "
      "Refrain}\nLa[*Rit.]\n"
      "{end_of_chorus}\n{sot}\ne|--0--|\n{eot}\n{c: Softly}\nFour [laughs]\n{chorus}\n{c: "
      "Chorus}\n",
      "verse:<G>One <Em7/B>two|verse:Three|Refrain:La<*Rit.>|:Four "
      "[laughs]|Refrain:La<*Rit.>|Refrain:La<*Rit.>|");
}

TEST(plain_text_may_have_headings_and_chords_above_the_words) {
  check_read(
      "[Intro]\nG  D\n\nVerse 1:\nG      C/E\nÉtoile filante\nA\nChorus\nBreak my "
      "heart\n<b>&amp;\n",
      "Intro:<G> <D>|Verse 1:<G>Étoile <C/E>filante|Verse 1:A|Chorus:Break my "
      "heart|Chorus:<b>&amp;|");
}

TEST(a_fault_gets_its_line_and_cause) {
  static char text[3 * MOST_LYRIC_LINES];
  check_refused("[00:01.00]A\n[00:0x.00]B", "line 2: a time is like");
  check_refused("[offset:soon]\n[00:01.00]A", "line 1: an offset");
  check_refused("A\n{soc\nB", "line 2: a { has no }");
  check_refused("A\n{sot}\nB", "has no end_of");
  check_refused("{title: A}\n", "no words");
  memset(text, 'x', LYRIC_SIZE);
  check_refused(text, "line 1: a line must have under 1024");
  for (size_t i = 0; i <= MOST_LYRIC_LINES; i++) text[2 * i] = 'x', text[2 * i + 1] = '\n';
  check_refused(text, "line 2001: there are over 2000 lines");
}

TEST(any_encoding_that_a_set_list_may_have_is_read) {
  static const char* const SONGS[][2] = {{"UTF-16", "Grüße 愛"},
                                         {"CP1252", "Voilà l’été, mañana será"},
                                         {"CP1252", "Über die Brücke"},
                                         {"CP1252", "Tout est à moi"},
                                         {"CP1252", "Você é assim, café"},
                                         {"CP1252", "Não há coração"},
                                         {"CP1252", "It’s over — don’t go…"},
                                         {"CP1251", "Я и ты в ночи у окна"},
                                         {"CP1250", "Příliš žluťoučký kůň"},
                                         {"CP1250", "Gdzie jesteś, już późno, płaczę"},
                                         {"CP1251", "Ой, мороз, мороз, не морозь меня"},
                                         {"CP1253", "Σε γνωρίζω από την κόψη"},
                                         {"CP1254", "Dağ başını duman almış"},
                                         {"CP1255", "הבה נגילה ונשמחה"},
                                         {"CP1256", "يا ليل يا عين من بعيد"},
                                         {"CP874", "ลอยกระทงกันแล้วขอเชิญน้อง"},
                                         {"CP932", "さくら さくら 野山も里も 見わたす限り"},
                                         {"CP936", "好一朵美丽的茉莉花 我有心"},
                                         {"CP950", "好一朵美麗的茉莉花 我有心"},
                                         {"CP949", "아리랑 아리랑 고개로 넘어간다"}};
  for (int i = 0; i < COUNT_OF(SONGS); i++) {
    char bytes[256];
    char* from = (char*)SONGS[i][1];
    char* to = bytes;
    iconv_t converter = iconv_open(SONGS[i][0], "UTF-8");
    iconv(converter, &from, &(size_t){strlen(from)}, &to, &(size_t){sizeof bytes});
    iconv_close(converter);
    char* text = lyrics_decode((uint8_t*)bytes, (size_t)(to - bytes), &(Error){0});
    if (text && strcmp(text, SONGS[i][1]) != 0) printf("\n%s: %s", SONGS[i][0], text);
    CHECK(text && !strcmp(text, SONGS[i][1]));
    free(text);
  }
}

static bool moves_to(const char* text, int semitones, const char* chord, const char* wanted) {
  Lyrics lyrics = {0};
  char moved[CHORD_SIZE];
  lyrics_parse(text, &lyrics, &(Error){0});
  chord_transpose(chord, transposition_of(&lyrics, semitones), moved);
  lyrics_free(&lyrics);
  return !strcmp(moved, wanted);
}

TEST(chords_are_spelled_as_their_new_key_has_them) {
  CHECK(moves_to("[C]a", -2, "F#m7b5/A", "Em7b5/G"));
  CHECK(moves_to("[C]a", -2, "Cadd9", "Bbadd9"));
  CHECK(moves_to("[C]a", 2, "Em/B", "F#m/C#"));
  CHECK(moves_to("[Em]a", -2, "C", "Bb"));
  CHECK(moves_to("[C]a", 0, "A#", "A#"));
  CHECK(moves_to("[C]a", 3, "N.C.", "N.C."));
  CHECK(moves_to("{transpose: 1}\n[C]a", 1, "C", "D"));
  CHECK(moves_to("[G]a[Hm]", 1, "B", "H"));
}

static void check_placed(const char* sections, const char* text, const char* wanted) {
  const char* folder = scratch_folder();
  char list[256];
  SetList listed;
  Lyrics lyrics = {0};
  Error error = {0};
  write_bars(folder, "a.mid", 16, 21, 240);
  write_text(folder, "a.cho", text);
  (void)snprintf(list, sizeof list, "[A]\nclip = a.mid\nlyrics = a.cho\ntempo = 200\nsections = %s",
                 sections);
  static SongSource source;
  (void)snprintf(source.path, PATH_SIZE, "%s", write_text(folder, "set.txt", list));
  CHECK(set_list_read(source.path, AS_LIST, &listed, &error));
  Clip* clip = song_source_load(&source, listed.songs, &error);
  CHECK(song_lyrics_read(source.path, listed.songs, &lyrics, &error) &&
        song_lyrics_place(&lyrics, clip, &error));
  check_lines(&lyrics, wanted);
  lyrics_free(&lyrics);
  clip_free(clip);
  set_list_free(&listed);
}

TEST(lines_with_no_times_go_to_the_sections_of_their_kind_and_none_is_lost) {
  check_placed("Intro 1, Verse 3, Chorus 7, Verse 9, Chorus 13, Verse 15",
               "v1\nv2\n{soc}\nc\n{eoc}\nv3\n{sob}\nb\n{eob}",
               "0:|2:v1|4:v2|6:c|8:v3|10:b|12:c|14:|");
  check_placed("", "a1\nb1\n\nc1\nd1", "0:a1|4:b1|8:c1|12:d1|");
}

static bool shows(SectionRow* row, float place_s, const char* line, const char* next) {
  Lyrics lyrics = {0};
  lyrics_parse("[0:00]v1\n[0:04]v2\n[0:07.5]c1\n[0:12]c2\n[0:15.5]o1\n[0:18]", &lyrics,
               &(Error){0});
  row->place_s = place_s;
  const PresentLines found = present_lines(&lyrics, row);
  const bool holds = !strcmp(found.line ? found.line->text : "", line) &&
                     !strcmp(found.next ? found.next->text : "", next);
  lyrics_free(&lyrics);
  return holds;
}

TEST(a_line_shows_a_beat_ahead_and_a_pickup_goes_with_the_section_that_it_leads_into) {
  static SectionRow row = {.count = 3, .at = {{4, 0, 8}, {4, 8, 16}, {4, 16, 24}}, .beat_s = 0.5F};
  row.coming = 1, row.leaves_s = 8, row.came_in_turn = true;
  CHECK(shows(&row, -2, "", "v1") && shows(&row, 3.4F, "v1", "v2") &&
        shows(&row, 3.6F, "v2", "c1"));
  CHECK(shows(&row, 7.1F, "c1", "c2"));
  row.present = 1, row.leaves_s = 16;
  CHECK(shows(&row, 14, "c2", "c1") && shows(&row, 15.1F, "c1", "c2"));
  row.came_in_turn = false, row.coming = -1;
  CHECK(shows(&row, 8, "c1", "c2"));
  row.present = 2, row.leaves_s = 24;
  CHECK(shows(&row, 18, "", ""));
}

// Reading a set list's text.
#include <iconv.h>
#include <string.h>

#include "../support/check.h"
#include "base/text.h"
#include "setlist/set_list.h"
#include "song/life.h"

static const char PLAIN[] =
    "[Café]\n"
    "clip = songs/it's #1.flac\n"
    "tempo = 124.5          ; of the recording\n"
    "start = 0.35\n"
    "meter = 7/8\n"
    "count-in = 7\n"
    "anchor = 0.5\n"
    "loop = off\n"
    "sections = Verse 1, Verse 2 17, \"Solo, in B\" 33\n"
    "\n"
    "[No keys]\n"
    "[Ballad [slow]]\n"
    "mute = 2, 10-12\n";

static void check_reads_as_plain(const void* bytes, size_t size) {
  SetList list;
  Error error = {0};
  if (!set_list_parse(bytes, size, WESTERN, &list, &error)) printf("\n%s", error.text);
  CHECK_EQUAL(list.count, 3);
  if (list.count == 3) {
    const ListedSong* song = list.songs;
    CHECK(!strcmp(song->name, "Café") && !strcmp(song->clip + 6, "it's #1.flac"));
    CHECK(song->options.bpm == 124.5F && song->options.start_s == 0.35F &&
          song->options.anchor == 0.5F);
    CHECK(song->options.count_beats == 7 && song->options.loop == 0 && song->meter.count == 7 &&
          song->meter.unit == 8);
    CHECK(song->section_count == 3 && !strcmp(song->sections[1].name, "Verse 2") &&
          song->sections[1].bar == 16);
    CHECK(!*song[1].clip && song[1].options.bpm < 0 && !song[1].meter.count &&
          !song[1].options.mutes);
    CHECK(!strcmp(song[2].name, "Ballad [slow]") &&
          (uint16_t)song[2].options.mutes == (1 << 1 | 7 << 9));
  }
  set_list_free(&list);
}

TEST(it_is_read_in_any_encoding) {
  const char* const encodings[] = {"UTF-8",    "UTF-16", "UTF-16BE",
                                   "UTF-16LE", "UTF-32", "WINDOWS-1252"};
  for (int i = 0; i < COUNT_OF(encodings); i++) {
    char encoded[4 * sizeof PLAIN];
    char* from = (char*)PLAIN;
    char* to = encoded;
    iconv_t converter = iconv_open(encodings[i], "UTF-8");
    iconv(converter, &from, &(size_t){strlen(PLAIN)}, &to, &(size_t){sizeof encoded});
    iconv_close(converter);
    check_reads_as_plain(encoded, (size_t)(to - encoded));
  }
}

TEST(it_is_read_as_people_type_it) {
  static const char TYPED[] =
      "\xEF\xBB\xBF"
      "Friday: the Crown\r\n"
      "# first set\r\n"
      "  [ “Café” ]  ; [loud]\r\n"
      "\tCLIP: \"songs\\it's #1.flac\" # the new mix\r\n"
      "  Tempo\xC2\xA0: 124,5 BPM;fast\r\n"
      "Start=350 ms\r"
      "Time signature = '7 / 8'\r\n"
      "Count_In = 7 beats\r\n"
      "anchor = 50 %\r\n"
      "LOOP = No\r\n"
      "sections = Verse 1; \"Verse 2\": 17,\r\n"
      "sections = “Solo, in B” 33 ; twice?\r\n"
      "[No keys]\r\n"
      "tempo =\r\n"
      "[Ballad [slow]]\r\n"
      "Mutes = drums; 2 11–12";
  check_reads_as_plain(TYPED, strlen(TYPED));
}

static SetList parsed(const char* text) {
  SetList list;
  Error error = {0};
  if (!set_list_parse((const uint8_t*)text, strlen(text), WESTERN, &list, &error)) {
    printf("\n%s", error.text);
  }
  return list;
}

TEST(keys_before_the_first_song_are_defaults_and_other_lines_there_are_titles) {
  SetList list = parsed(
      "Venue = The Crown\nWhen = Friday\nFollow: @theband\n"
      "then = next\nlevel: −4,5 dB\nstart = count-in\nstart = 0.5\nsplit = left\ncoast = always\n"
      "[A]\n"
      "[B]\nthen = segue\nsplit = off\nStart on = Arm\nfollow = off\ntranspose = +2\nclick = no\n"
      "coast = 4 bars\nloop = auto");
  CHECK_EQUAL(list.count, 2);
  if (list.count != 2) return;
  const ListedSong* a = &list.songs[0];
  const ListedSong* b = &list.songs[1];
  CHECK(a->options.then == THEN_NEXT && a->level_db == -4.5F && a->split == SPLIT_LEFT);
  CHECK(a->options.start_on == START_COUNTED && a->options.start_s == 0.5F &&
        isinf(a->options.coast_bars));
  CHECK(a->options.follow == FOLLOW_BEAT && a->options.click < 0 && a->options.loop < 0 &&
        !a->semitones);
  CHECK(b->options.then == THEN_SEGUE && b->level_db == -4.5F && b->split == SPLIT_NONE);
  CHECK(b->options.start_on == START_ARMED && b->options.coast_bars == 4 &&
        b->options.loop == LOOP_AUTO);
  CHECK(b->options.follow == FOLLOW_OFF && b->options.click == 0 && b->semitones == 2);
  set_list_free(&list);
}

TEST(a_stem_is_read_as_people_type_it) {
  const struct {
    const char *typed, *path;
    int first, last;
    float level_db;
  } stems[] = {{"keys, pad #2.wav ; with the clip", "keys, pad #2.wav", 0, 0, 0},
               {"keys.wav, -2,5 dB", "keys.wav", 0, 0, -2.5F},
               {"bass.wav->5", "bass.wav", 5, 5, 0},
               {"\"a -> b.wav\" → 5 – 6, –3", "a -> b.wav", 5, 6, -3},
               {"bass.wav --> 7, 3dB; more", "bass.wav", 7, 7, 3},
               {"cues.wav => Ears -6 dB", "cues.wav", 3, 4, -6}};
  for (int i = 0; i < COUNT_OF(stems); i++) {
    char text[128];
    (void)snprintf(text, sizeof text, "[A]\nstem = first.wav\nstem = %s", stems[i].typed);
    SetList list = parsed(text);
    CHECK(list.count && list.songs->stem_count == 2);
    if (!list.count) continue;
    const Stem* stem = &list.songs->stems[1];
    CHECK(!strcmp(stem->path, stems[i].path) && stem->line == 3);
    CHECK(stem->routing.first == stems[i].first && stem->routing.last == stems[i].last);
    CHECK_EQUAL(stem->routing.level_db, stems[i].level_db);
    set_list_free(&list);
  }
}

TEST(a_mistake_gets_its_line_and_its_cause) {
  const char* const mistakes[][2] = {
      {"[A]\n\ntempo = fast", "line 3: tempo must be a number from 20 to 500, not \"fast\""},
      {"[A]\r\ntempo = 1.240,5", "line 2: tempo must"},
      {"[A]\ntmepo = 120", "line 2: \"tmepo\" is none of clip, tempo"},
      {"[A]\ntempo 120", "line 2: \"tempo 120\" is neither"},
      {"[A]\ntempo = 120\nBPM = 121", "line 3: \"BPM\" is given twice"},
      {"Opener\nclip = a.mid", "line 2: \"clip\" comes before the first [song]"},
      {"[A\n", "line 1: a song's name"},
      {"[A] tempo = 120", "line 1: a song's name"},
      {"[ ]", "line 1: a song needs a name"},
      {"[A]\nmeter = 4/3", "line 2: meter must"},
      {"[A]\nstart = -1", "line 2: start must"},
      {"[A]\nmute = 17", "line 2: mute must"},
      {"[A]\nanchor = 2", "line 2: anchor must"},
      {"[A]\ncount-in = 40", "line 2: count-in must"},
      {"[A]\nloop = twice", "line 2: loop must"},
      {"[A]\nsections = Verse, Chorus 9", "line 2: a section is a name and its bar"},
      {"[A]\nsections = Verse1", "line 2: a section is a name and its bar"},
      {"[A]\nsections = Verse 9, Chorus 9", "line 2: \"Chorus 9\" must begin after"},
      {"[A]\nstem = a.wav -> 9",
       "line 2: a stem goes to outputs from 1 to 8, like 5 or 5-6, or to the ears, or is off, not "
       "\"9\""},
      {"[A]\nstem = a.wav -> 0", "line 2: a stem goes to"},
      {"[A]\nstem = a.wav -> 6-5", "line 2: a stem goes to"},
      {"[A]\nstem = a.wav -> 5, 6", "line 2: a stem goes to"},
      {"[A]\nstem = a.wav ->", "line 2: a stem goes to"},
      {"[A]\nstem = a.wav -> 5, loud", "line 2: a stem's level must"},
      {"[A]\nstem = -> 5", "line 2: a stem needs a file"},
      {"stem = a.wav\n[A]", "line 1: \"stem\" comes before the first [song]"},
      {"[A]\nlevel = 30 dB", "line 2: level must be from -60 to +24 dB"},
      {"[A]\ntranspose = 7", "line 2: transpose must"},
      {"[A]\ntranspose = 1.5", "line 2: transpose must"},
      {"[A]\nsplit = on", "line 2: split must"},
      {"[A]\nclick = loud", "line 2: click must"},
      {"[A]\ncoast = 0", "line 2: coast must"},
      {"[A]\nstart-on = 3", "line 2: start-on must"},
      {"[A]\nfollow = me", "line 2: follow must"},
      {"then = later\n[A]", "line 1: then must be wait, next or segue"},
      {"then = next\nthen = wait\n[A]", "line 2: \"then\" is given twice before"},
      {"thne = next\n[A]", "line 1: \"thne\" is no key: is it \"then\"?"},
      {"levell = -3\n[A]", "line 1: \"levell\" is no key"},
      {"; nothing\n", "no song"},
      {"{\\rtf1\\ansi [A]}", "rich text"},
      {"\x81\x8D\xFF", "not plain text"},
  };
  for (int i = 0; i < COUNT_OF(mistakes); i++) {
    SetList list;
    Error error = {0};
    CHECK(!set_list_parse((const uint8_t*)mistakes[i][0], strlen(mistakes[i][0]), WESTERN, &list,
                          &error));
    if (!strstr(error.text, mistakes[i][1])) printf("\n%s", error.text);
    CHECK(strstr(error.text, mistakes[i][1]) && !list.songs);
  }
}

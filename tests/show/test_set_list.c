// Reading a set list's text.
#include <iconv.h>
#include <string.h>

#include "../support/check.h"
#include "show/set_list.h"
#include "show/text.h"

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
  Cause cause = {""};
  if (!set_list_parse(bytes, size, WESTERN, &list, &cause)) printf("\n%s", cause.text);
  CHECK_EQUAL(list.count, 3);
  if (list.count == 3) {
    const ListedSong* song = list.songs;
    CHECK(!strcmp(song->name, "Café") && !strcmp(song->clip + 6, "it's #1.flac"));
    CHECK(song->terms.bpm == 124.5F && song->terms.start_s == 0.35F && song->terms.anchor == 0.5F);
    CHECK(song->terms.count_beats == 7 && song->terms.loop == 0 && song->meter.count == 7 &&
          song->meter.unit == 8);
    CHECK(song->section_count == 3 && !strcmp(song->sections[1].name, "Verse 2") &&
          song->sections[1].bar == 16);
    CHECK(!*song[1].clip && song[1].terms.bpm < 0 && !song[1].meter.count && !song[1].terms.mutes);
    CHECK(!strcmp(song[2].name, "Ballad [slow]") && song[2].terms.mutes == (1 << 1 | 7 << 9));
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
      {"; nothing\n", "no song"},
      {"{\\rtf1\\ansi [A]}", "rich text"},
      {"\x81\x8D\xFF", "not plain text"},
  };
  for (int i = 0; i < COUNT_OF(mistakes); i++) {
    SetList list;
    Cause cause = {""};
    CHECK(!set_list_parse((const uint8_t*)mistakes[i][0], strlen(mistakes[i][0]), WESTERN, &list,
                          &cause));
    if (!strstr(cause.text, mistakes[i][1])) printf("\n%s", cause.text);
    CHECK(strstr(cause.text, mistakes[i][1]) && !list.songs);
  }
}

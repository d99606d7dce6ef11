// A list that takes its songs from a library.
#include <string.h>
#include <sys/stat.h>

#include "../support/score.h"
#include "setlist/library.h"

static const char SONGS[] =
    "click = off\n"
    "[Café]\nclip = a.wav\nstem = b.wav as keys -> 5\nstem = c.wav\ntempo = 100\nlevel = -3\n"
    "then = wait\nsections = Verse 1\n"
    "[Funk]\nclip = funk\n";

static SetList read_list(const char* songs, const char* text, Error* error) {
  const char* folder = scratch_folder();
  SetList list;
  CHECK(!mkdir(scratch_path(folder, "band"), 0700));
  write_text(folder, "band/songs.txt", songs);
  library_read_list(write_text(folder, "gig.txt", text), &list, error);
  return list;
}

TEST(a_song_has_the_librarys_keys_but_for_those_that_the_list_gives_it) {
  SetList list = read_list(SONGS,
                           "library = band/songs.txt\nlevel = -9\nthen = next\n"
                           "[CAFE]\ntempo = 90\nstem = band/b.wav -> off\nstem = own.wav\n"
                           "[Encore]\nsong = Funk\n[Talk]\nnotes = Thank them\n[Fnuk]\n",
                           &(Error){0});
  const ListedSong* song = list.songs;
  CHECK(list.count == 4 && !strcmp(song->clip, "band/a.wav") && song->section_count == 1);
  CHECK(song->options.bpm == 90 && song->level_db == -3 && !song->options.click);
  CHECK(song->options.then == THEN_NEXT && song->stem_count == 3);
  CHECK(song->stems->routing.is_off && song->stems->routing.kind == STEM_KEYS);
  CHECK(!strcmp(song[1].clip, "funk") && song[1].level_db == -9);
  CHECK(song[2].library_number == 0 && song[3].library_number == NOT_IN_LIBRARY);
  set_list_free(&list);
}

TEST(a_mistake_says_which_file_and_line_it_is_in) {
  const char* const cases[][3] = {
      {SONGS, "library = songs.txt\n[A]", "line 1: there is no library songs.txt"},
      {SONGS, "library = gig.txt\n[A]", "its own library"},
      {SONGS, "library = songs\n[A]", "library must be a text file"},
      {SONGS, "libary = songs.txt\n[A]", "is it \"library\"?"},
      {SONGS, "[A]\nlibrary = songs.txt", "line 2: \"library\" is for the whole list"},
      {SONGS, "live = durms\n[A]", "line 1: live must"},
      {SONGS, "live = click\n[A]", "line 1: live must"},
      {SONGS, "[A]\nstem = a.wav as tuba", "line 2: a stem's kind"},
      {SONGS, "[A]\nsections = A 1, B 3.5 s", "all in bars or all in seconds"},
      {"[A]\ntempo = x", "\nlibrary = band/songs.txt\n[A]",
       "line 2: band/songs.txt: line 2: tempo"},
      {"", "library = band/songs.txt\n[A]\nstem = a.wav", "band/songs.txt is empty"},
      {"forebeat-library = 2", "library = band/songs.txt\n[A]", "needs a newer Forebeat"}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Error error = {0};
    CHECK(!read_list(cases[i][0], cases[i][1], &error).songs && strstr(error.text, cases[i][2]));
  }
}

TEST(an_older_list_may_have_the_newer_keys_as_its_title) {
  SetList list =
      read_list("", "Live = 2024\nLibrary: 8 pm\nSkip: bass\nSong = list\n[A]", &(Error){0});
  CHECK(list.count == 1 && !list.songs->live && !*list.library);
  set_list_free(&list);
}

TEST(a_host_plays_it_and_passes_over_the_songs_that_are_skipped) {
  const char* folder = scratch_folder();
  write_bars(folder, "a.mid", 2, 40, 0);
  write_bars(folder, "b.mid", 2, 60, 0);
  write_text(folder, "songs.txt",
             "loop = off\n[A]\nclip = a.mid\n[B]\nclip = b.mid\n[Lost]\nclip = x.mid");
  Rig* rig = rig_listed(PLUGIN_MIDI, folder,
                        "library = songs.txt\nthen = segue\n"
                        "[B]\nskip = on\n[A]\n[Lost]\nskip = yes\n[B]\ntranspose = 1\n",
                        120);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  rig_play(rig);
  check_bars_played(rig, 1, 2, 40);
  check_bars_played(rig, 3, 2, 61);
  rig_press(rig, "previous_song");
  CHECK(!strcmp(rig_display(rig).song.next_song, "B") && rig_get(rig, "song") == 2);
  rig_free(rig);
}

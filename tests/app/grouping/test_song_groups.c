#include <stdlib.h>
#include <string.h>

#include "../../support/check.h"
#include "app/grouping/song_groups.h"

// The songs of a folder with these files: each one's title, and a letter for each stem's named
// kind.
static void check_songs(const char* names, const char* wanted) {
  char* list = strdup(names);
  char* paths[MOST_STEMS];
  int count = 0;
  for (char* rest = list; rest;) paths[count++] = strsep(&rest, "|");
  Songs songs = {0};
  CHECK(songs_add_tracks(&songs, paths, count, true, &(Error){0}));
  char* found = NULL;
  size_t size = 0;
  FILE* text = open_memstream(&found, &size);
  for (const SongFiles* song = songs.at; song < songs.at + songs.count; song++) {
    (void)fprintf(text, "%s%s:%s", song == songs.at ? "" : "|", song->title, song->midi ? "M" : "");
    for (int i = 0; i < song->count; i++) (void)fputc("-DPBGKLVOcgtm"[song->audio[i].named], text);
  }
  (void)fclose(text);
  if (strcmp(found, wanted) != 0) printf("\n%s gave %s\n", names, found);
  CHECK(!strcmp(found, wanted));
  free(found);
  songs_free(&songs);
  free(list);
}

TEST(a_title_has_no_track_number_tempo_or_underscores) {
  check_songs(
      "01 Opener.mp3|7 - Blue_Moon (96 BPM).wav|99 Red Balloons.mp3|1999.mp3|3. Déjà Vu.ogg",
      "Opener:-|Blue Moon:-|99 Red Balloons:-|1999:-|Déjà Vu:-");
}

TEST(stems_are_known_by_the_words_at_the_end_of_their_names) {
  check_songs("Go - Bass.wav|Go - Click.wav|Go - Lead Gtr 2 L.wav|Go - Theremin.wav|Go - Cues.wav",
              "Go:BcG-g");
  check_songs("Go(Click_Custom_Backing_Track).mp3|Go(Synth_Pad_Custom_Backing_Track).mp3", "Go:cK");
  check_songs("/tmp/Bass_Opener.wav|/tmp/Guide_Opener.wav|/tmp/chart.mid", "tmp:MBg");
  check_songs("Guide Me bass.wav|Guide Me keys.wav", "Guide Me:BK");
}

TEST(one_folder_may_hold_the_stems_of_several_songs_and_whole_songs_too) {
  check_songs("Song 1 bass.wav|Song 1 keys.wav|Song 2 bass.wav|Song 2 click.wav|Piano Man.mp3",
              "Song 1:BK|Song 2:Bc|Piano Man:-");
  check_songs("Ballad click.wav|Ballad.mp3|Rock.mp3|Rock.mid|Waltz.mid",
              "Ballad:c-|Rock:-|Waltz:M");
}

TEST(mixes_and_copies_of_a_song_are_not_its_stems) {
  check_songs("Go (no drums).mp3|Go (with click).mp3|Go.mp3",
              "Go (no drums):-|Go (with click):-|Go:-");
  check_songs("Go bass.wav|Go keys.wav|Go.wav", "Go:BK|Go:-");
  check_songs("Go bass.mp3|Go bass.wav|Go keys.wav", "Go:BK");
  check_songs("Hello backing.mp3|Yesterday backing.mp3", "Hello backing:-|Yesterday backing:-");
}

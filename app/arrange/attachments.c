#include "app/arrange/attachments.h"

#include <string.h>

#include "app/edit/list_edit.h"
#include "app/edit/own_files.h"
#include "app/lyrics/lyrics_reader.h"
#include "base/text.h"
#include "clip/section_keys.h"
#include "decode/decoder.h"
#include "kinds/name_words.h"
#include "setlist/clip_files.h"

static bool add_cue_file(ListText* home, int number, const char* path, Error* error) {
  const ListedSong* song = &home->list.songs[number];
  Stem files[MOST_CUE_FILES + 1] = {0};
  char name[PATH_SIZE];
  int count = 0;
  file_bare_name(path, name);
  for (int i = 0; i < song->cue_file_count; i++) {
    if (cue_file_is_for(song->cue_files[i], name)) continue;
    text_copy(files[count++].path, STEM_PATH_SIZE, song->cue_files[i]);
  }
  if (count == MOST_CUE_FILES) return fail(error, "a song can have up to %d cue files", count);
  return cue_file_check(path, &SOUND_FILES, error) &&
         list_name_file(home, path, &files[count], error) &&
         list_edit_files(home, number, KEY_CUE_FILE, files, count + 1, error);
}

static bool add_lyrics(ListText* home, int song, const char* path, Error* error) {
  Lyrics lyrics = {0};
  const bool is_read = lyrics_read(path, &lyrics, error);
  lyrics_free(&lyrics);
  return is_read && list_edit_file(home, song, KEY_LYRICS, path, error);
}

bool attachment_add(ListText* text, int song, const char* path, Error* error) {
  const bool is_lyrics = file_is_lyrics(path);
  ListText* home = list_text_home(text, &song, is_lyrics ? KEY_LYRICS : KEY_CUE_FILE);
  return ((is_lyrics ? add_lyrics : add_cue_file)(home, song, path, error) &&
          list_text_parse(text, error)) ||
         fail(error, "%.100s: %s", file_name(path), error->text);
}

// How many words the second has, if the first has them all in a row; or 0.
static int words_within(const NameWords* whole, const NameWords* part) {
  for (int first = 0; first + part->count <= whole->count; first++) {
    int same = 0;
    while (same < part->count && !strcmp(whole->at[first + same].text, part->at[same].text)) same++;
    if (same == part->count) return same;
  }
  return 0;
}

// A name that is all the same counts most, then a title within it, as in "Artist - Title.lrc", and
// then a folder that is the song's own.
static int likeness(const ListText* text, const ListedSong* song, const char* path) {
  enum { SAME_FOLDER = 1, SAME_NAME = 4 * MOST_NAME_WORDS };
  char main[PATH_SIZE];
  const NameWords name = name_words_of_file(path);
  const NameWords title = name_words(song->name, strlen(song->name));
  const NameWords file = name_words_of_file(song_main_file(song));
  const bool is_plain =
      name.count && word_is_in(" lyric word chord chart sheet text ", name.at->text);
  const bool is_beside = (song->stem_count || is_plain) && *song_main_file(song) &&
                         file_find(text->path, song_main_file(song), main) &&
                         files_are_side_by_side(main, path);
  const bool is_same =
      name.count &&
      (words_within(&title, &name) == title.count || words_within(&file, &name) == file.count) &&
      (words_within(&name, &title) || words_within(&name, &file));
  return is_same * SAME_NAME + 2 * words_within(&name, &title) + is_beside * SAME_FOLDER;
}

int attachment_find_song(const ListText* text, const char* path) {
  int best = -1;
  int most = 0;
  for (int song = 0; song < text->list.count; song++) {
    const ListedSong* listed = &text->list.songs[song];
    const int like = likeness(text, listed, path);
    const bool is_twin = best >= 0 && listed->library_number > 0 &&
                         listed->library_number == text->list.songs[best].library_number;
    if (like >= most && !is_twin) best = like > most ? song : -1;
    if (like > most) most = like;
  }
  return best;
}

bool attachment_write_lyrics(ListText* home, int song, const char* lyrics, Error* error) {
  if (!lyrics[strspn(lyrics, " \t\r\n")]) {
    return list_edit_key(home, song, KEY_LYRICS, &(Paths){0}, error);
  }
  Lyrics parsed = {0};
  char path[PATH_SIZE];
  const bool is_good = lyrics_parse(lyrics, &parsed, error);
  lyrics_free(&parsed);
  if (!is_good) return fail(error, "the lyrics cannot be read: %s", error->text);
  if (!own_file_name(home, song, KEY_LYRICS, path, error)) return false;
  char* bytes = strdup(lyrics);
  return bytes ? file_changes_add(&home->files, path, bytes, strlen(bytes), error)
               : fail_for_memory(error);
}

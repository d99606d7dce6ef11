#include "app/answers/lyrics_json.h"

#include <stdlib.h>
#include <string.h>

#include "app/lyrics/chords.h"
#include "app/lyrics/lyrics_reader.h"
#include "app/lyrics/present_lines.h"
#include "app/lyrics/song_lyrics.h"
#include "base/text.h"

// Each piece is a chord, which for the first may be empty, and the words up to the next.
static void describe_pieces(const char* text, Transposition by, cJSON* array) {
  while (*text) {
    char chord[CHORD_SIZE] = "";
    char moved[CHORD_SIZE];
    char words[LYRIC_SIZE];
    if (*text == CHORD_OPENS) {
      const char* end = strchr(text, CHORD_CLOSES);
      text += 1 + (text[1] == '*');
      text_copy(chord, (size_t)(end - text) + 1, text);
      text = end + 1;
    }
    const size_t size = strcspn(text, (char[]){CHORD_OPENS, '\0'});
    text_copy(words, size + 1, text);
    text += size;
    chord_transpose(chord, by, moved);
    cJSON_AddItemToArray(array, cJSON_CreateStringArray((const char*[]){moved, words}, 2));
  }
}

static void describe_line(const LyricLine* line, Transposition by, const char* words_name,
                          const char* chords_name, cJSON* object) {
  char words[LYRIC_SIZE];
  lyric_words(line ? line->text : "", words);
  cJSON_AddStringToObject(object, words_name, words);
  describe_pieces(line ? line->text : "", by, cJSON_AddArrayToObject(object, chords_name));
}

void lyrics_describe_present(const SongWords* words, const SectionRow* row, cJSON* object) {
  const PresentLines lines = row ? present_lines(&words->lyrics, row) : (PresentLines){0};
  const Transposition by =
      row ? transposition_of(&words->lyrics, row->semitones) : (Transposition){0};
  cJSON_AddBoolToObject(object, "has_words", row && words->lyrics.count);
  describe_line(lines.line, by, "line", "chords", object);
  describe_line(lines.next, by, "next_line", "next_chords", object);
  cJSON_AddStringToObject(object, "fault", row ? words->fault.text : "");
}

void lyrics_describe_file(const char* list_path, const ListedSong* song, cJSON* object) {
  Lyrics lyrics = {0};
  Error fault = {0};
  char path[PATH_SIZE];
  char* text = *song->lyrics && file_find(list_path, song->lyrics, path)
                   ? lyrics_file_text(path, &fault)
                   : NULL;
  song_lyrics_read(list_path, song, &lyrics, &fault);
  cJSON_AddStringToObject(object, "file", song->lyrics);
  cJSON_AddStringToObject(object, "text", text ? text : "");
  cJSON_AddStringToObject(object, "fault", fault.text);
  cJSON_AddBoolToObject(object, "is_timed", lyrics.is_timed);
  cJSON* lines = cJSON_AddArrayToObject(object, "lines");
  for (int i = 0; i < lyrics.count; i++) {
    const LyricLine* line = &lyrics.lines[i];
    char written[LYRIC_SIZE];
    lyric_with_chords(line->text, written);
    if (*written) cJSON_AddItemToArray(lines, cJSON_CreateString(written));
  }
  free(text);
  lyrics_free(&lyrics);
}

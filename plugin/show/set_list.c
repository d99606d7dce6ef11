// The lines of a set list. inih would not do: it never tells of a song with no keys, takes an
// indented key for more of the last value, and has its limits in variables that the host shares.
#include "show/set_list.h"

#include <stdlib.h>
#include <string.h>

#include "midi/file.h"
#include "show/files.h"
#include "show/text.h"
#include "show/values.h"

const Terms NO_TERMS = {.bpm = -1, .start_s = -1, .anchor = -1, .count_beats = -1, .loop = -1};

typedef struct {
  SetList* list;
  int line;
  unsigned keys_given;  ///< to the present song
} Reader;

// Word processors put in their own spaces. Each line end becomes one \n.
static void make_plain(char* text) {
  char* to = text;
  for (const char* from = text; *from;) {
    const char* character = from;
    const uint32_t code = text_take(&from);
    if (code == '\r' && *from == '\n') continue;
    if (code == 0xFEFF || code == 0x200B || code == 0x1A) continue;
    if (code == '\r' || code == 0x2028) {
      *to++ = '\n';
    } else if (code == '\t' || code == 0xA0 || code == 0x202F) {
      *to++ = ' ';
    } else {
      while (character < from) *to++ = *character++;
    }
  }
  *to = '\0';
}

static bool is_comment(const char* text) {
  return !*text || *text == ';' || *text == '#' || !strncmp(text, "//", 2);
}

static bool read_heading(Reader* reader, char* line, Cause* cause) {
  // A name may have brackets of its own, and so may a comment.
  char* end = strchr(line, ']');
  while (end && !is_comment(end + 1 + strspn(end + 1, " "))) end = strchr(end + 1, ']');
  if (!end) return fail_with(cause, "a song's name stands alone between [ and ]");
  *end = '\0';
  const char* name = value_unquote(line + 1);
  if (!*name) return fail_with(cause, "a song needs a name between [ and ]");
  SetList* list = reader->list;
  if (list->count == MOST_SONGS) return fail_with(cause, "there are over %d songs", MOST_SONGS);
  ListedSong* songs = realloc(list->songs, (size_t)(list->count + 1) * sizeof *songs);
  if (!songs) return fail_with(cause, "out of memory");
  list->songs = songs;
  ListedSong* song = &songs[list->count++];
  memset(song, 0, sizeof *song);
  song->terms = NO_TERMS;
  text_copy(song->name, NAME_SIZE, name);
  reader->keys_given = 0;
  return true;
}

static bool read_setting(Reader* reader, char* line, Cause* cause) {
  char* sign = strpbrk(line, "=:");
  if (sign) *sign = '\0';
  const char* name = value_unquote(line);
  const Key key = key_named(name);
  if (!reader->list->count) {  // anything else up here is a title
    return !sign || key == KEYS ||
           fail_with(cause, "\"%.40s\" comes before the first [song]", name);
  }
  if (!sign) {
    return fail_with(cause, "\"%.40s\" is neither a [song] nor like \"tempo = 124\"", name);
  }
  if (key == KEYS) return fail_with(cause, "\"%.40s\" is none of %s", name, KEY_LIST);
  if (key != KEY_SECTIONS && reader->keys_given & 1U << key) {
    return fail_with(cause, "\"%.40s\" is given twice in this song", name);
  }
  reader->keys_given |= 1U << key;
  ListedSong* song = &reader->list->songs[reader->list->count - 1];
  if (key == KEY_CLIP) song->clip_line = reader->line;
  if (key == KEY_SECTIONS) song->sections_line = reader->line;
  return value_read(key, sign + 1, song, cause);
}

static bool read_lines(char* text, SetList* list, Cause* cause) {
  Reader reader = {.list = list};
  make_plain(text);
  for (char* line = NULL; (line = strsep(&text, "\n"));) {
    reader.line++;
    line += strspn(line, " ");
    if (is_comment(line) || (*line == '[' ? read_heading : read_setting)(&reader, line, cause)) {
      continue;
    }
    return fail_with(cause, "line %d: %s", reader.line, cause->text);
  }
  return list->count || fail_with(cause, "it has no song, which begins with a line like [Opener]");
}

bool set_list_parse(const uint8_t* bytes, size_t size, const char* code_page, SetList* list,
                    Cause* cause) {
  *list = (SetList){0};
  if (size > MOST_LIST_BYTES) return fail_with(cause, "it is larger than the limit of 1 MiB");
  char* text = text_decode(bytes, size, code_page);
  if (!text) return fail_with(cause, "it is not plain text: save it as UTF-8");
  const bool read = strncmp(text, "{\\rtf", strlen("{\\rtf")) != 0
                        ? read_lines(text, list, cause)
                        : fail_with(cause, "it is rich text: save it as plain text");
  free(text);
  if (!read) set_list_free(list);
  return read;
}

static int missing_clips(const char* path, FileBytes file, const char* code_page) {
  SetList list;
  if (!set_list_parse(file.bytes, file.size, code_page, &list, &(Cause){0})) return MOST_SONGS + 1;
  int missing = 0;
  for (const ListedSong* song = list.songs; song < list.songs + list.count; song++) {
    missing += !file_find(path, song->clip, (char[PATH_SIZE]){0});
  }
  set_list_free(&list);
  return missing;
}

// A file does not say which of Windows' code pages it is in, but the names of its clips can tell.
static const char* code_page_of(const char* path, FileBytes file) {
  static const char* const OTHERS[] = {"CP1250", "CP1251", "CP1253", "CP1254", "CP1255", "CP1256",
                                       "CP1257", "CP874",  "CP932",  "CP936",  "CP949",  "CP950"};
  const char* best = WESTERN;
  int fewest = missing_clips(path, file, best);
  for (int i = 0; fewest && i < COUNT_OF(OTHERS); i++) {
    const int missing = missing_clips(path, file, OTHERS[i]);
    if (missing < fewest) best = OTHERS[i];
    fewest = min_int(fewest, missing);
  }
  return best;
}

bool set_list_read(const char* path, SetList* list, Cause* cause) {
  *list = (SetList){0};
  FileBytes file;
  const char* error = file_read(path, MOST_LIST_BYTES + 1, &file);
  if (error) return fail_with(cause, "%s", error);
  const bool read = set_list_parse(file.bytes, file.size, code_page_of(path, file), list, cause);
  free(file.bytes);
  return read;
}

void set_list_free(SetList* list) {
  free(list->songs);
  *list = (SetList){0};
}

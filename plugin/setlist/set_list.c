// The lines of a set list. inih would not do: it never tells of a song with no keys, takes an
// indented key for more of the last value, and has its limits in variables that the host shares.
#include "setlist/set_list.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "setlist/clip_files.h"
#include "setlist/key_reader.h"
#include "setlist/values.h"
#include "system/file.h"
#include "system/file_commit.h"

typedef struct {
  SetList* list;
  ListUse use;
  int line;
  ListedSong defaults;
} ListReader;

void set_list_make_plain(char* text) {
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

bool set_list_is_comment(const char* text) {
  text += strspn(text, " ");
  return !*text || *text == ';' || *text == '#' || !strncmp(text, "//", 2);
}

// A name may have brackets of its own, and so may a comment.
char* set_list_heading_end(char* line) {
  char* end = strchr(line, ']');
  while (end && !set_list_is_comment(end + 1)) end = strchr(end + 1, ']');
  return end;
}

static bool read_heading(ListReader* reader, char* line, Error* error) {
  char* end = set_list_heading_end(line);
  if (!end) return fail(error, "a song's name stands alone between [ and ]");
  *end = '\0';
  const char* name = value_unquote(line + 1);
  if (!*name) return fail(error, "a song needs a name between [ and ]");
  SetList* list = reader->list;
  if (list->count == set_list_most_songs(reader->use)) {
    return fail(error, "there are over %d songs", list->count);
  }
  const bool is_full = !(list->count & (list->count + 1));  // its room is 1, 3, 7 and so on
  ListedSong* songs =
      is_full ? realloc(list->songs, (size_t)(2 * list->count + 1) * sizeof *songs) : list->songs;
  if (!songs) return fail_for_memory(error);
  list->songs = songs;
  ListedSong* song = &songs[list->count++];
  *song = reader->defaults;
  text_copy(song->name, NAME_SIZE, name);
  song->line = reader->line;
  return true;
}

static bool read_key(ListReader* reader, Key key, const char* name, char* value, Error* error) {
  SetList* list = reader->list;
  ListedSong* song = list->count ? &list->songs[list->count - 1] : &reader->defaults;
  if (!key_repeats(key) && song_states(song, key)) {
    return fail(error, "\"%.40s\" is given twice %s", name,
                list->count ? "in this song" : "before the first song");
  }
  return key_read(key, value, reader->line, song, error);
}

static bool is_value_for(Key key, const char* value) {
  char copy[SHORT_PATH_SIZE];
  text_copy(copy, sizeof copy, value);
  return key < KEYS && key_can_be_shared(key) &&
         key_read(key, copy, 0, &(ListedSong){0}, &(Error){0});
}

bool set_list_has_ending(const char* path) {
  return is_among(file_ending(path), (const char*[]){".txt", ".ini", NULL});
}

static bool read_library(ListReader* reader, char* value, bool may_be_title, Error* error) {
  SetList* list = reader->list;
  *key_find_comment(KEY_CLIP, value) = '\0';
  value = value_unquote(value);
  if (!*value || !set_list_has_ending(value) || strlen(value) >= sizeof list->library) {
    return !*value || may_be_title ||
           fail(error, "library must be a text file, such as songs.txt, not \"%.60s\"", value);
  }
  if (*list->library) return fail(error, "\"library\" is given twice");
  if (reader->use == AS_LIBRARY) return fail(error, "a library cannot have a library itself");
  text_copy(list->library, sizeof list->library, value);
  list->library_line = reader->line;
  return true;
}

static bool read_mark(ListReader* reader, const char* value, Error* error) {
  int format = 0;
  reader->list->is_library = true;
  return (take_word(&value, "") && take_whole(&value, &format) && format == LIBRARY_FORMAT) ||
         fail(error, "this library is not of format %d: it needs a newer Forebeat", LIBRARY_FORMAT);
}

// Above the first song, a line may also be a title, such as "Venue = The Crown" or "Follow: @band".
// So may "Live = 2024", since older lists could have the newer keys' names there.
static bool read_default(ListReader* reader, const char* name, char sign, char* value,
                         Error* error) {
  const Key key = key_of(name, value);
  const bool is_capital = *name >= 'A' && *name <= 'Z';
  const bool may_be_title = sign == ':' || (is_capital && key >= KEY_LIVE);
  if (names_are_same(name, "library")) return read_library(reader, value, may_be_title, error);
  if (names_are_same(name, LIBRARY_MARK)) return read_mark(reader, value, error);
  const bool is_newer = key > KEY_LIVE && key < KEYS;
  if (key == KEY_NOTES || (may_be_title && is_newer && !key_can_be_shared(key))) return true;
  if (key == KEYS && name_is_slip_for(name, "library") && strcasestr(value, ".txt")) {
    return fail(error, "\"%.40s\" is no key: is it \"library\"?", name);
  }
  if (key == KEYS) {
    const Key meant = key_like(name);
    return !is_value_for(meant, value) ||
           fail(error, "\"%.40s\" is no key: is it \"%s\"?", name, key_name(meant));
  }
  if (!key_can_be_shared(key)) {
    return fail(error, "\"%.40s\" comes before the first [song]", name);
  }
  return (may_be_title && !is_value_for(key, value)) || read_key(reader, key, name, value, error);
}

static bool read_setting(ListReader* reader, char* line, Error* error) {
  char* value = line + strcspn(line, "=:");
  const char sign = *value;
  if (sign) *value++ = '\0';
  const char* name = value_unquote(line);
  if (!reader->list->count) return !sign || read_default(reader, name, sign, value, error);
  if (!sign) {
    return fail(error, "\"%.40s\" is neither a [song] nor like \"tempo = 124\"", name);
  }
  if (names_are_same(name, "library")) {
    return fail(error, "\"library\" is for the whole list: put it before the first [song]");
  }
  const Key key = key_of(name, value);
  return key == KEYS ? key_refuse(name, error) : read_key(reader, key, name, value, error);
}

static bool read_lines(char* text, ListUse use, SetList* list, ListedSong* defaults, Error* error) {
  ListReader reader = {.list = list, .use = use, .defaults.options = NO_OPTIONS};
  set_list_make_plain(text);
  for (char* line = NULL; (line = strsep(&text, "\n"));) {
    reader.line++;
    line += strspn(line, " ");
    if (set_list_is_comment(line) ||
        (*line == '[' ? read_heading : read_setting)(&reader, line, error)) {
      continue;
    }
    return fail(error, "line %d: %s", reader.line, error->text);
  }
  *defaults = reader.defaults;
  return true;
}

static size_t most_bytes(ListUse use) { return (size_t)set_list_most_mebibytes(use) << 20; }

static char* decode(const uint8_t* bytes, size_t size, const char* code_page, ListUse use,
                    Error* error) {
  const bool fits = size <= most_bytes(use);
  char* text = fits ? text_decode(bytes, size, code_page) : NULL;
  if (!fits) fail(error, "it is larger than the limit of %d MiB", set_list_most_mebibytes(use));
  if (fits && !text) fail(error, "it is not plain text: save it as UTF-8");
  return text;
}

bool set_list_parse_text(const char* text, ListUse use, SetList* list, ListedSong* defaults,
                         Error* error) {
  *list = (SetList){0};
  if (!strncmp(text, "{\\rtf", strlen("{\\rtf"))) {
    return fail(error, "it is rich text: save it as plain text");
  }
  char* copy = strdup(text);
  const bool read = copy ? read_lines(copy, use, list, defaults, error) : fail_for_memory(error);
  free(copy);
  if (!read) set_list_free(list);
  return read;
}

static bool parse_and_free(char* text, ListUse use, SetList* list, Error* error) {
  *list = (SetList){0};
  const bool read = text && set_list_parse_text(text, use, list, &(ListedSong){0}, error);
  free(text);
  return read && (list->count || use == AS_LIBRARY ||
                  fail(error, "it has no song, which begins with a line like [Opener]"));
}

bool set_list_parse(const uint8_t* bytes, size_t size, const char* code_page, SetList* list,
                    Error* error) {
  return parse_and_free(decode(bytes, size, code_page, AS_LIST, error), AS_LIST, list, error);
}

static int missing_clips(const char* path, FileBytes file, const char* code_page) {
  SetList list;
  if (!set_list_parse(file.bytes, file.size, code_page, &list, &(Error){0})) return INT_MAX;
  int missing = 0;
  for (const ListedSong* song = list.songs; song < list.songs + list.count; song++) {
    for (int i = 0; i < song_file_count(song); i++) {
      missing += !file_find(path, song_file(song, i), (char[PATH_SIZE]){0});
    }
  }
  set_list_free(&list);
  return missing;
}

// A file does not say which of Windows' code pages it is in, but the names of its clips can tell.
static const char* code_page_of(const char* path, FileBytes file) {
  static const char* const OTHERS[] = {"CP1250", "CP1251", "CP1253", "CP1254", "CP1255", "CP1256",
                                       "CP1257", "CP874",  "CP932",  "CP936",  "CP949",  "CP950"};
  const char* best = WESTERN;
  char* unicode = text_decode(file.bytes, file.size, "UTF-8");
  int fewest = unicode ? 0 : missing_clips(path, file, best);
  free(unicode);
  for (int i = 0; fewest && i < COUNT_OF(OTHERS); i++) {
    const int missing = missing_clips(path, file, OTHERS[i]);
    if (missing < fewest) best = OTHERS[i];
    fewest = min_int(fewest, missing);
  }
  return best;
}

char* set_list_text(const char* path, ListUse use, Error* error) {
  FileBytes file;
  file_commit_recover(path);
  const char* cause = file_read(path, most_bytes(use) + 1, &file);
  char* text = NULL;
  if (cause) {
    fail(error, "%s", cause);
  } else {
    text = decode(file.bytes, file.size, code_page_of(path, file), use, error);
  }
  free(file.bytes);
  return text;
}

bool set_list_read(const char* path, ListUse use, SetList* list, Error* error) {
  return parse_and_free(set_list_text(path, use, error), use, list, error);
}

void set_list_free(SetList* list) {
  free(list->songs);
  *list = (SetList){0};
}

#include "app/api/song_change.h"

#include <stdio.h>
#include <string.h>

#include "app/api/mixer_change.h"
#include "app/api/section_changes.h"
#include "app/arrange/attachments.h"
#include "app/edit/grid_change.h"
#include "app/edit/list_edit.h"
#include "app/edit/moments.h"
#include "app/edit/quoting.h"
#include "app/import/regroup.h"
#include "app/library/library_edit.h"
#include "app/regrid/one_tempo.h"
#include "app/regrid/tapping.h"
#include "app/sets/song_checks.h"
#include "base/text.h"
#include "setlist/key_reader.h"

enum { LONGEST_VALUE = 128 };

static bool change_title(Field field, Error* error) {
  char title[NAME_SIZE];
  if (!json_read_text(field.value, "a title", title, sizeof title, error)) return false;
  quoting_flatten(title);
  return *title ? library_rename(field.text, field.song, title, error)
                : fail(error, "a song needs a title");
}

static bool add_value(Paths* values, bool is_quoted, const char* value, const char* words,
                      Error* error) {
  return is_quoted ? paths_add(values, value) || fail_for_memory(error)
                   : fail(error, "a set list cannot hold \"%.60s\"", words);
}

static bool put_values(Field field, Key key, bool are_whole, Paths* values, Error* error) {
  const bool done = are_whole && list_edit_key(field.text, field.song, key, values, error);
  paths_free(values);
  return done;
}

static bool change_notes(Field field, Error* error) {
  char notes[NOTES_SIZE] = "";
  Paths values = {0};
  bool made = json_read_text(field.value, "a song's text of notes", notes, sizeof notes, error);
  set_list_make_plain(notes);
  for (char* rest = notes; made && rest;) {
    char* note = strsep(&rest, "\n");
    char value[LINE_SIZE];
    quoting_flatten(note);
    made = !*note || add_value(&values, quoting_note(note, value), value, note, error);
  }
  return put_values(field, KEY_NOTES, made, &values, error);
}

static bool change_lyrics(Field field, Error* error) {
  return cJSON_IsString(field.value)
             ? attachment_write_lyrics(field.text, field.song, field.value->valuestring, error)
             : fail(error, "lyrics must be text");
}

static bool change_stems(Field field, Error* error) {
  return mixer_change(field.text, field.song, field.value, false, error);
}

static bool change_mixer(Field field, Error* error) {
  return mixer_change(field.text, field.song, field.value, true, error);
}

static bool split_off(Field field, Error* error) {
  uint64_t chosen = 0;
  for (const cJSON* each = cJSON_IsArray(field.value) ? field.value->child : NULL; each;
       each = each->next) {
    int number = 0;
    if (!json_read_whole(each, "a stem's number", 1, MOST_STEMS + 1, &number, error)) return false;
    chosen |= (uint64_t)1 << (number - 1);
  }
  return regroup_split(field.text, field.song, chosen, error);
}

static bool join(Field field, Error* error) {
  int number = 0;
  return json_read_whole(field.value, "a song's number", 1, field.text->list.count, &number,
                         error) &&
         regroup_join(field.text, field.song, number - 1, error);
}

static bool time_by_taps(const cJSON* times, const SongGrid* grid, Timing* timing, Error* error) {
  double taps_s[MOST_TAPS];
  int count = 0;
  for (const cJSON* tap = times->child; tap && count < MOST_TAPS; tap = tap->next) {
    taps_s[count++] = cJSON_GetNumberValue(tap);
  }
  return tapping_mend(grid, (Taps){taps_s, count}, timing, error);
}

static bool read_meter(const cJSON* meter, GridEdit* edit, Error* error) {
  return cJSON_IsString(meter)
             ? timing_read_meter(meter->valuestring, edit, error)
             : json_read_whole(meter, "meter", 1, MOST_BEATS_A_BAR, &edit->meter, error);
}

static bool time_by_hand(const cJSON* fields, const SongGrid* grid, Timing* timing, Error* error) {
  const cJSON* doublings = json_get(fields, "doublings");
  const cJSON* move = json_get(fields, "move");
  const cJSON* meter = json_get(fields, "meter");
  GridEdit edit = {0};
  return (doublings || move || meter ||
          fail(error, "a grid takes doublings, move, meter, one_tempo or taps")) &&
         (!doublings || json_read_whole(doublings, "doublings", -1, 1, &edit.doublings, error)) &&
         (!move ||
          json_read_number(move, "move", -FARTHEST_MOVE, FARTHEST_MOVE, &edit.move_beats, error)) &&
         (!meter || read_meter(meter, &edit, error)) &&
         (timing_edit(&grid->timing, edit, timing) || fail_for_memory(error));
}

static bool change_grid(Field field, Error* error) {
  const cJSON* taps = json_get(field.value, "taps");
  if (!field.grid->clip || !field.grid->clip->recording) {
    return fail(error, "the song has no recording that can be played, and so no grid to mend");
  }
  Timing timing = {0};
  const bool done = (taps ? time_by_taps(taps, field.grid, &timing, error)
                     : cJSON_IsTrue(json_get(field.value, "one_tempo"))
                         ? one_tempo_fit(field.grid, &timing, error)
                         : time_by_hand(field.value, field.grid, &timing, error)) &&
                    grid_change(field.grid, &timing, field.text, field.song, error);
  grid_free(&timing.grid);
  return done;
}

// A tempo map has the doubt too, and is written again without it.
static bool make_sure(Field field, Error* error) {
  const Clip* clip = field.grid->clip;
  if (!cJSON_IsFalse(field.value)) return fail(error, "is_unsure can only be made false");
  return clip && clip->recording && clip->has_lead_in
             ? grid_change(field.grid, &field.grid->timing, field.text, field.song, error)
             : list_edit_make_sure(field.text, field.song, error);
}

// Any key that is a number or a word. Null takes it away.
static bool change_key(Field field, Error* error) {
  static const char ALLOWED[] = "abcdefghijklmnopqrstuvwxyzB0123456789+-./, ";
  const Key key = key_of(field.value->string, "");
  if (key == KEYS || !(key_can_be_shared(key) || key == KEY_SKIP)) {
    return fail(error, "a song has nothing called \"%.40s\" to change", field.value->string);
  }
  char value[LONGEST_VALUE] = "";
  if (cJSON_IsNumber(field.value)) {
    (void)snprintf(value, sizeof value, key == KEY_LEVEL ? "%+.1f dB" : "%.7g",
                   field.value->valuedouble);
  } else if (!cJSON_IsNull(field.value) &&
             !json_read_text(field.value, key_name(key), value, sizeof value, error)) {
    return false;
  }
  char copy[LONGEST_VALUE];
  text_copy(copy, sizeof copy, value);
  if (value[strspn(value, ALLOWED)]) return fail(error, "a key takes only a number or a word");
  if (!key_read(key, copy, 1, &(ListedSong){0}, error)) return false;
  return (key_owner(key) != OF_GRID ||
          moments_keep(field.grid, NULL, field.text, field.song, error)) &&
         list_edit_key(field.text, field.song, key, &(Paths){&(char*){value}, *value != '\0'},
                       error);
}

static bool move(Field field, Error* error) {
  int number = 0;
  return json_read_whole(field.value, "a song's number", 1, field.text->list.count, &number,
                         error) &&
         list_edit_move(field.text, field.song, number - 1, error);
}

static bool take_out(Field field, Error* error) {
  return cJSON_IsTrue(field.value) ? library_remove(field.text, field.song, error)
                                   : fail(error, "remove can only be true");
}

// Those that go by the song's number, or by its grid as it was, must come alone. Each belongs where
// its key does, and one with none is given the list.
static const struct {
  const char *name, *label;
  bool (*change)(Field field, Error* error);
  Key key;
  bool needs_files, is_alone;
} FIELDS[] = {
    {"title", "renaming", change_title, KEYS, false, false},
    {"notes", "the notes of", change_notes, KEY_NOTES, false, false},
    {"is_unsure", "approving the grid of", make_sure, KEY_TEMPO, true, false},
    {"number", "moving", move, KEYS, false, true},
    {"remove", "removing", take_out, KEYS, false, true},
    {"split_off", "splitting", split_off, KEYS, false, true},
    {"join", "joining", join, KEYS, false, true},
    {"grid", "the grid of", change_grid, KEY_TEMPO, true, true},
    {"sections", "the sections of", change_sections, KEY_SECTIONS, true, false},
    {"order", "the order of", change_order, KEY_ORDER, true, true},
    {"sends", "the sends of", change_sends, KEY_SEND, true, true},
    {"lyrics", "the lyrics of", change_lyrics, KEY_LYRICS, false, false},
    {"stems", "the stems of", change_stems, KEY_STEM, true, false},
    {"mixer", "the mix of", change_mixer, KEY_STEM, true, false},
    {NULL, "a setting of", change_key, KEYS, true, false},
};

static int row_of(const cJSON* field) {
  int row = 0;
  while (FIELDS[row].name && strcmp(FIELDS[row].name, field->string) != 0) row++;
  return row;
}

static bool apply_field(const cJSON* value, const SongGrid* grid, ListText* text, int song,
                        Error* error) {
  const int row = row_of(value);
  const Key key = FIELDS[row].name ? FIELDS[row].key : key_of(value->string, "");
  const int number = song;
  ListText* home = key < KEYS ? list_text_home(text, &song, key) : text;
  return FIELDS[row].change((Field){home, song, value, grid, text, number}, error) &&
         (home == text || list_text_parse(text, error));
}

// New MIDI files are not there to be read yet.
static bool has_new_midi(const ListText* text) {
  return text->files.count || (text->library && text->library->files.count);
}

static bool is_still_playable(const SongChange* change, const ListText* text, Error* error) {
  SongGrid grid = {0};
  const SongFacts facts =
      song_check(&grid, text->path, &text->list.songs[change->song], change->built_in);
  song_grid_free(&grid);
  return !*facts.fault.text ||
         fail(error, "the song could not be played then: %s", facts.fault.text);
}

bool song_change_apply(const SongChange* change, ListText* text, char label[LABEL_SIZE],
                       Error* error) {
  if (change->song < 0 || change->song >= text->list.count) {
    return fail(error, "the list has no such song");
  }
  const ListedSong* song = &text->list.songs[change->song];
  bool needs_files = false;
  for (const cJSON* field = change->fields->child; field; field = field->next) {
    const int row = row_of(field);
    if (FIELDS[row].is_alone && cJSON_GetArraySize(change->fields) > 1) {
      return fail(error, "\"%s\" must be the only change", field->string);
    }
    needs_files |= FIELDS[row].needs_files;
    (void)snprintf(label, LABEL_SIZE, "%s %s", FIELDS[row].label, song->name);
  }
  SongGrid grid = {0};
  const bool was_playable =
      needs_files && !*song_check(&grid, text->path, song, change->built_in).fault.text;
  bool done = true;
  for (const cJSON* field = change->fields->child; done && field; field = field->next) {
    done = apply_field(field, &grid, text, change->song, error);
  }
  song_grid_free(&grid);
  return done && (!was_playable || has_new_midi(text) || is_still_playable(change, text, error));
}

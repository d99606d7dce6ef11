#include "app/api/mixer_change.h"

#include "app/answers/set_json.h"
#include "app/edit/list_edit.h"
#include "setlist/stems.h"

// What is left out stays as it is.
static bool read_routing(const cJSON* fields, Routing* routing, StemKind* kind, Error* error) {
  const cJSON* first = json_get(fields, "first");
  const cJSON* level = json_get(fields, "level");
  const cJSON* is_off = json_get(fields, "is_off");
  const cJSON* name = json_get(fields, "kind");
  double level_db = routing->level_db;
  const bool is_read =
      (cJSON_IsObject(fields) || fail(error, "each stem must be an object")) &&
      (!first ||
       (json_read_whole(first, "a stem's first output", 0, MOST_OUTPUTS, &routing->first, error) &&
        json_read_whole(json_get(fields, "last"), "its last", routing->first, MOST_OUTPUTS,
                        &routing->last, error))) &&
      (!level || json_read_number(level, "its level", QUIETEST_DB, LOUDEST_DB, &level_db, error)) &&
      (!is_off || json_read_bool(is_off, "is_off", &routing->is_off, error)) &&
      (!name || json_read_kind(name, kind, error));
  if (level) routing->level_db = (float)(round(10 * level_db) / 10);
  return is_read;
}

static bool has_instruments(const ListedSong* song, const Stem* stems, int count, const Stem* but) {
  for (const Stem* stem = stems; stem < stems + count; stem++) {
    if (stem != but && !stem->routing.is_off &&
        kind_is_instrument(stem_kind(song, stem->path, stem->routing))) {
      return true;
    }
  }
  return false;
}

// It goes where one of its new kind would have been put.
static void change_kind(Routing* routing, StemKind old, StemKind kind, bool is_among_instruments) {
  routing->kind = kind;
  if (kind_is_for_the_ears(kind) != kind_is_for_the_ears(old)) {
    routing->first = routing->last = 0;
    if (kind_is_for_the_ears(kind)) *routing = routing_moved(*routing, BUS_EARS);
  }
  if (old == STEM_MIX || old == STEM_TIMECODE) routing->is_off = false;
  routing->is_off |= kind == STEM_TIMECODE || (kind == STEM_MIX && is_among_instruments);
}

bool mixer_change(ListText* text, int number, const cJSON* fields, bool with_clip, Error* error) {
  const ListedSong* song = &text->list.songs[number];
  Stem stems[MOST_STEMS + 1];
  const int count = stems_list(song, stems);
  const int first = with_clip ? 0 : count - song->stem_count;
  if (!cJSON_IsArray(fields) || cJSON_GetArraySize(fields) != count - first) {
    return fail(error, "stems must be a list of the song's %d", count - first);
  }
  for (Stem* stem = stems + first; stem < stems + count; stem++) {
    const StemKind old = stem_kind(song, stem->path, stem->routing);
    StemKind kind = old;
    if (!read_routing(cJSON_GetArrayItem(fields, (int)(stem - stems) - first), &stem->routing,
                      &kind, error)) {
      return false;
    }
    if (kind != old) {
      change_kind(&stem->routing, old, kind, has_instruments(song, stems, count, stem));
    }
    if (stem_kind(song, stem->path, stem->routing) != kind) stem->routing.kind = kind;
  }
  return list_edit_audio(text, number, stems, count, error);
}

#include "lv2/state.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>

#include "session/groove_text.h"

static const uint32_t PORTABLE = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;

static void free_path(StateAccess access, char* path) {
  const LV2_State_Free_Path* host = lv2_features_data(access.features, LV2_STATE__freePath);
  if (host) {
    host->free_path(host->handle, path);
  } else {
    free(path);
  }
}

static LV2_State_Status store_path(LV2_URID key, const char* path, StateAccess access,
                                   LV2_State_Store_Function store) {
  if (!*path) return LV2_STATE_SUCCESS;
  const LV2_State_Map_Path* host = lv2_features_data(access.features, LV2_STATE__mapPath);
  char* mapped = host ? host->abstract_path(host->handle, path) : NULL;
  if (mapped && *mapped) path = mapped;
  const LV2_State_Status status =
      store(access.handle, key, path, strlen(path) + 1, access.types->Path, PORTABLE);
  if (mapped) free_path(access, mapped);
  return status;
}

LV2_State_Status state_store(const SavedState* state, StateAccess access,
                             LV2_State_Store_Function store) {
  const Uris* uris = access.uris;
  const int32_t version = STATE_VERSION;
  char pads[PADS_TEXT_SIZE];
  char groove[GROOVE_TEXT_SIZE];
  pads_format(&state->pads, pads);
  groove_text_format(&state->song.bar, groove);
  const struct {
    LV2_URID key, type;
    const void* value;
    size_t size;
  } items[] = {
      {uris->version, access.types->Int, &version, sizeof version},
      {uris->texts[TEXT_OSC_HOST], access.types->String, state->osc_host,
       strlen(state->osc_host) + 1},
      {uris->texts[TEXT_PADS], access.types->String, pads, strlen(pads) + 1},
      {uris->song, access.types->Int, &state->song_number, sizeof(int32_t)},
      {uris->tempo, access.types->Float, &state->song.bpm, sizeof(float)},
      {uris->groove, access.types->String, groove, strlen(groove) + 1},
  };
  for (int i = 0; i < COUNT_OF(items); i++) {
    const LV2_State_Status status =
        store(access.handle, items[i].key, items[i].value, items[i].size, items[i].type, PORTABLE);
    if (status) return status;
  }
  const LV2_State_Status status =
      store_path(uris->texts[TEXT_CLIP], state->clip.path, access, store);
  return status ? status : store_path(uris->clip_midi, state->clip.midi_path, access, store);
}

typedef struct {
  StateAccess access;
  LV2_State_Retrieve_Function retrieve;
  bool found_any;
} StateReader;

// These two give the default for a missing value, and return false for one of the wrong form.

static bool fetch_number(StateReader* source, LV2_URID key, LV2_URID wanted, void* number) {
  size_t size = 0;
  uint32_t type = 0;
  uint32_t flags = 0;
  const void* value = source->retrieve(source->access.handle, key, &size, &type, &flags);
  if (!value) return true;
  source->found_any = true;
  if (type != wanted || size != sizeof(int32_t)) return false;
  memcpy(number, value, size);
  return true;
}

static bool fetch_string(StateReader* source, LV2_URID key, char* text, size_t room) {
  size_t size = 0;
  uint32_t type = 0;
  uint32_t flags = 0;
  const char* value = source->retrieve(source->access.handle, key, &size, &type, &flags);
  if (!value) return true;
  source->found_any = true;
  if (type != source->access.types->String && type != source->access.types->Path) return false;
  const size_t length = strnlen(value, size);
  if (length >= room) return false;
  memcpy(text, value, length);
  text[length] = '\0';
  return true;
}

static bool fetch_path(StateReader* source, LV2_URID key, char path[PATH_SIZE]) {
  if (!fetch_string(source, key, path, PATH_SIZE)) return false;
  const LV2_State_Map_Path* host = lv2_features_data(source->access.features, LV2_STATE__mapPath);
  char* mapped = host && *path ? host->absolute_path(host->handle, path) : NULL;
  if (!mapped) return true;
  const bool fits = strlen(mapped) < PATH_SIZE;
  if (fits) memcpy(path, mapped, strlen(mapped) + 1);
  free_path(source->access, mapped);
  return fits;
}

static bool fetch_song(StateReader* source, Song* song) {
  char groove[GROOVE_TEXT_SIZE] = "0";
  const Uris* uris = source->access.uris;
  const bool valid = fetch_number(source, uris->tempo, source->access.types->Float, &song->bpm) &&
                     song->bpm >= 0 && song->bpm <= 2 * FASTEST_BPM &&
                     fetch_string(source, uris->groove, groove, sizeof groove) &&
                     groove_text_parse(&song->bar, groove);
  if (!valid) song->bpm = 0;
  return valid;
}

bool state_retrieve(SavedState* state, StateAccess access, LV2_State_Retrieve_Function retrieve,
                    const char** damage) {
  StateReader source = {access, retrieve, false};
  const Uris* uris = access.uris;
  int32_t version = STATE_VERSION;
  char pads[PADS_TEXT_SIZE] = "";
  memset(state, 0, sizeof *state);
  *damage = NULL;
  if (!fetch_song(&source, &state->song)) {
    *damage = "The saved tempo and groove are damaged, and were not loaded";
  }
  if (!fetch_string(&source, uris->texts[TEXT_PADS], pads, sizeof pads) ||
      !pads_parse(&state->pads, pads)) {
    *damage = "The saved pad assignments are damaged, and were not loaded";
  }
  if (!fetch_string(&source, uris->texts[TEXT_OSC_HOST], state->osc_host, HOST_SIZE)) {
    *damage = "The saved OSC host is damaged, so OSC goes to this computer";
  }
  if (!fetch_path(&source, uris->texts[TEXT_CLIP], state->clip.path) ||
      !fetch_path(&source, uris->clip_midi, state->clip.midi_path)) {
    *damage = "The saved name of the clip is damaged";
  }
  if (!fetch_number(&source, uris->song, access.types->Int, &state->song_number)) {
    *damage = "The saved place in the set list is damaged, so the set begins at the top";
  }
  if (!fetch_number(&source, uris->version, access.types->Int, &version) || version < 1) {
    *damage = "The saved state's version is damaged; what could be read was loaded";
  } else if (version > STATE_VERSION) {
    *damage = "This state was saved by a newer Forebeat; what could be read was loaded";
  }
  return source.found_any;
}

#include "app/answers/set_json.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/list_edit.h"
#include "app/edit/timing_output.h"
#include "base/text.h"
#include "setlist/keys.h"
#include "setlist/stems.h"

bool json_read_kind(const cJSON* value, StemKind* kind, Error* error) {
  for (*kind = STEM_DRUMS; cJSON_IsString(value) && *kind < STEM_KINDS; ++*kind) {
    if (!strcmp(value->valuestring, stem_kind_name(*kind))) return true;
  }
  return fail(error, "a kind is one like bass, keys or lead vocal");
}

static void describe_kinds(StemKinds kinds, cJSON* array) {
  for (StemKind kind = 0; kind < STEM_KINDS; kind++) {
    if (kinds_have(kinds, kind)) {
      cJSON_AddItemToArray(array, cJSON_CreateString(stem_kind_name(kind)));
    }
  }
}

// Only a kind that is stated is known to be so.
static bool has_drums_in_mix(const ListedSong* song) {
  Stem stems[MOST_STEMS + 1];
  for (int i = 0, count = stems_list(song, stems); i < count; i++) {
    if (stems[i].routing.kind == STEM_MIX && !stems[i].routing.is_off) return true;
  }
  return false;
}

static void describe_meter(Signature meter, cJSON* object) {
  char text[VALUE_SIZE];
  (void)snprintf(text, sizeof text, "%d/%d", meter.count, meter.unit);
  cJSON_AddStringToObject(object, "meter", meter.count ? text : "");
}

static void describe_briefly(const ListedSong* song, const SongFacts* facts, cJSON* object) {
  cJSON_AddStringToObject(object, "title", song->name);
  cJSON_AddStringToObject(object, "notes", song->notes);
  cJSON_AddStringToObject(object, "then", THEN_NAMES[song->options.then]);
  cJSON_AddStringToObject(object, "clip", song->clip);
  cJSON_AddNumberToObject(object, "transpose", song->semitones);
  cJSON_AddBoolToObject(object, "is_skipped", song->is_skipped);
  cJSON_AddBoolToObject(object, "has_drums", has_drums_in_mix(song));
  if (!facts) return;
  json_add_number(object, "bpm", facts->bpm, 3);
  cJSON_AddBoolToObject(object, "is_steady", facts->is_steady);
  describe_meter(facts->meter, object);
  json_add_number(object, "length_s", facts->length_s, 3);
  cJSON_AddStringToObject(object, "fault", facts->fault.text);
  cJSON_AddStringToObject(object, "lyrics_fault", facts->lyrics_fault.text);
}

void set_describe_file(const char* path, cJSON* object) {
  char name[PATH_SIZE];
  file_bare_name(path, name);
  cJSON_AddStringToObject(object, "name", name);
  cJSON_AddStringToObject(object, "path", path);
}

cJSON* set_describe(const OpenList* list, const SongChecks* checks) {
  const ListText* text = open_list_text(list);
  const SetList* listed = &text->list;
  cJSON* set = cJSON_CreateObject();
  set_describe_file(text->path, set);
  cJSON_AddNumberToObject(set, "version", (double)list->version);
  cJSON_AddNumberToObject(set, "files_changed", (double)checks->files_changed);
  cJSON_AddStringToObject(set, "error", list->now.error.text);
  cJSON_AddStringToObject(set, "line_at_fault", list->now.line_at_fault);
  cJSON_AddStringToObject(set, "undo", list->now.undo);
  cJSON_AddStringToObject(set, "library", text->library ? text->library->path : "");
  describe_kinds(text->defaults.live, cJSON_AddArrayToObject(set, "live"));
  bool is_unsure[MOST_SONGS];
  if (listed->count) doubt_find_unsure(text, is_unsure);
  cJSON* songs = cJSON_AddArrayToObject(set, "songs");
  for (int i = 0; i < listed->count; i++) {
    cJSON* song = json_append_object(songs);
    describe_briefly(&listed->songs[i], song_checks_find(checks, text->path, &listed->songs[i]),
                     song);
    cJSON_AddBoolToObject(song, "is_unsure", is_unsure[i]);
  }
  return set;
}

static void describe_grid(const Timing* timing, cJSON* object) {
  cJSON* beats = cJSON_AddArrayToObject(object, "beats");
  cJSON* bars = cJSON_AddArrayToObject(object, "bars");
  for (int i = 0; beats && bars && i < timing->grid.count; i++) {
    const GridBeat* beat = &timing->grid.beats[i];
    cJSON_AddItemToArray(beats, json_number(beat->time_s, 4));
    if (i >= timing->pickup && !beat->place) cJSON_AddItemToArray(bars, cJSON_CreateNumber(i));
  }
}

static void describe_other(const Timing* timing, GridEdit edit, cJSON* others) {
  Timing other = {0};
  if (timing_edit(timing, edit, &other)) {
    cJSON* object = json_append_object(others);
    cJSON* change = cJSON_AddObjectToObject(object, "grid");
    if (edit.doublings) cJSON_AddNumberToObject(change, "doublings", edit.doublings);
    if (edit.move_beats != 0) cJSON_AddNumberToObject(change, "move", edit.move_beats);
    if (edit.meter) describe_meter(timing_signature(&other), change);
    describe_grid(&other, object);
  }
  grid_free(&other.grid);
}

void set_describe_doubt(const Doubt* doubt, const SongGrid* grid, cJSON* song) {
  char name[DOUBT_TEXT_SIZE];
  doubt_name(doubt, name);
  cJSON* object = cJSON_AddObjectToObject(song, "doubt");
  cJSON_AddStringToObject(object, "of", name);
  cJSON* others = cJSON_AddArrayToObject(object, "others");
  for (int i = 0; grid->timing.grid.count && i < doubt->other_count; i++) {
    describe_other(&grid->timing, doubt->others[i], others);
  }
  cJSON* passages = cJSON_AddArrayToObject(object, "passages");
  for (const Span* span = doubt->passages; span < doubt->passages + doubt->passage_count; span++) {
    cJSON* passage = json_append_object(passages);
    cJSON_AddNumberToObject(passage, "from_s", span->from_s);
    cJSON_AddNumberToObject(passage, "to_s", span->to_s);
  }
}

void set_describe_sections(const Section* sections, int count, cJSON* array) {
  for (const Section* section = sections; section < sections + count; section++) {
    cJSON* object = json_append_object(array);
    cJSON_AddStringToObject(object, "name", section->name);
    cJSON_AddNumberToObject(object, "bar", (double)section->bar + 1);
  }
}

static void describe_send(const SectionSend* send, const Form* form, cJSON* object) {
  char message[SEND_TEXT_SIZE];
  SectionName first = send->section;
  first.nth = max_int(first.nth, 1);
  section_send_describe(send, message);
  cJSON_AddNumberToObject(object, "section", form_find_section(form, &first, MOST_SECTIONS) + 1);
  cJSON_AddBoolToObject(object, "is_only_there", send->section.nth > 0);
  cJSON_AddStringToObject(object, "message", message);
}

static void describe_arranging(const ListedSong* song, const Clip* clip, cJSON* object) {
  cJSON_AddBoolToObject(object, "proposed", song->are_sections_proposed);
  cJSON_AddBoolToObject(object, "has_guide", clip && clip->has_guide);
  cJSON* order = cJSON_AddArrayToObject(object, "order");
  cJSON* sends = cJSON_AddArrayToObject(object, "sends");
  cJSON* calls = cJSON_AddArrayToObject(object, "calls");
  for (int i = 0; clip && i < clip->order.count; i++) {
    const int section = form_find_section(&clip->form, &clip->order.at[i], MOST_SECTIONS);
    cJSON_AddItemToArray(order, cJSON_CreateNumber(section + 1));
  }
  for (int i = 0; clip && i < clip->sends.count; i++) {
    describe_send(&clip->sends.at[i], &clip->form, json_append_object(sends));
  }
  for (int i = 0; clip && i < clip->call_count; i++) {
    const SectionCall* call = &clip->calls[i];
    cJSON* each = json_append_object(calls);
    cJSON_AddStringToObject(each, "name", call->name);
    cJSON_AddStringToObject(each, "word", call->own.frames ? "" : vocabulary_text(call->word));
  }
}

static void describe_cues(float gain, cJSON* object) {
  char level[VALUE_SIZE];
  (void)snprintf(level, sizeof level, "%+.3g dB", 20 * log10f(fmaxf(gain, 1e-6F)));
  cJSON_AddStringToObject(object, "cues", gain == 0 ? "off" : gain == 1 ? "on" : level);
}

static bool has_tempo_map(const Clip* clip) {
  return clip && (clip->has_lead_in || clip->tempi.count > 1);
}

// Each has the value that the song's object has under its name.
static void describe_fields(const ListedSong* song, const SongGrid* grid, const SongFacts* facts,
                            cJSON* object) {
  const bool has_recording = grid->clip && grid->clip->recording;
  const bool suits[] = {[FOR_ANY_SONG] = true,
                        [FOR_ONE_TEMPO] = !has_tempo_map(grid->clip),
                        [FOR_FOLLOWING] = song->options.follow != FOLLOW_OFF,
                        [FOR_BACKING] = grid->timing.grid.count > 0,
                        [FOR_RECORDING] = has_recording,
                        [FOR_RECORDED_CLIP] = has_recording && *song->clip,
                        [FOR_NO_RECORDING] = !has_recording};
  cJSON* fields = cJSON_AddObjectToObject(object, "keys");
  for (Key key = 0; fields && key < KEYS; key++) {
    if (!key_field(key)->label || !suits[key_field(key)->use]) continue;
    const cJSON* value = json_get(object, key == KEY_TEMPO ? "bpm" : key_name(key));
    const char* usual = key == KEY_TEMPO && facts->bpm == 0       ? ""
                        : key == KEY_METER && !facts->meter.count ? "4/4"
                                                                  : NULL;
    cJSON_AddItemToObject(fields, key_name(key),
                          usual ? cJSON_CreateString(usual) : cJSON_Duplicate(value, false));
  }
}

static void describe_stem(const ListedSong* song, const Stem* stem, cJSON* object) {
  const StemKind kind = stem_kind(song, stem->path, stem->routing);
  cJSON_AddStringToObject(object, "file", stem->path);
  cJSON_AddNumberToObject(object, "first", stem->routing.first);
  cJSON_AddNumberToObject(object, "last", stem->routing.last);
  json_add_number(object, "level", stem->routing.level_db, 2);
  cJSON_AddStringToObject(object, "kind", stem_kind_name(kind));
  cJSON_AddBoolToObject(object, "is_off", stem->routing.is_off);
  cJSON_AddBoolToObject(object, "is_live", kinds_have(song->live, kind));
}

static void describe_channels(const ListedSong* song, const Clip* clip, cJSON* array) {
  for (int channel = 0; clip && !clip->is_unheard && channel < MIDI_CHANNELS; channel++) {
    for (StemKind kind = 0; kind < STEM_KINDS; kind++) {
      if (!(clip->channels.of[kind] >> channel & 1)) continue;
      cJSON* object = json_append_object(array);
      cJSON_AddNumberToObject(object, "channel", channel + 1);
      cJSON_AddStringToObject(object, "kind", stem_kind_name(kind));
      uint32_t mutes = song->options.mutes;
      if (mutes & MUTES_DRUMS) mutes |= clip->channels.unpitched;
      cJSON_AddBoolToObject(object, "is_off", (mutes >> channel & 1) != 0);
      cJSON_AddBoolToObject(object, "is_live", kinds_have(song->live, kind));
    }
  }
}

void set_describe_song(const ListedSong* song, const SongGrid* grid, const SongFacts* facts,
                       cJSON* object) {
  const Clip* clip = grid->clip;
  const int click = song->options.click;
  describe_briefly(song, facts, object);
  json_add_number(object, "level", song->level_db, 2);
  cJSON_AddStringToObject(object, "split", SPLIT_NAMES[song->split]);
  cJSON_AddStringToObject(object, "click",
                          (click < 0 ? !split_is_to_ears(song->split) : click) ? "on" : "off");
  cJSON_AddStringToObject(object, "follow", FOLLOW_NAMES[song->options.follow]);
  describe_cues(song->options.cue_gain, object);
  const float tightness = song->options.tightness;
  cJSON_AddItemToObject(object, "tightness",
                        tightness < 0 ? cJSON_CreateString("") : json_number(tightness, 3));
  cJSON_AddStringToObject(object, "part",
                          !clip || !clip->drums.bar_count ? ""
                          : *song->part                   ? song->part
                                                          : song->clip);
  cJSON_AddBoolToObject(object, "has_recording", clip && clip->recording);
  cJSON_AddBoolToObject(object, "has_tempo_map", has_tempo_map(clip));
  describe_fields(song, grid, facts, object);
  describe_grid(&grid->timing, object);
  describe_arranging(song, clip, object);
  set_describe_sections(clip ? clip->form.sections : song->sections,
                        clip ? clip->form.section_count : song->section_count,
                        cJSON_AddArrayToObject(object, "sections"));
  Stem files[MOST_STEMS + 1];
  const int count = stems_list(song, files);
  cJSON* stems = cJSON_AddArrayToObject(object, "stems");
  cJSON* mixer = cJSON_AddArrayToObject(object, "mixer");
  for (int i = 0; i < count; i++) {
    describe_stem(song, &files[i], json_append_object(mixer));
    if (i >= count - song->stem_count) describe_stem(song, &files[i], json_append_object(stems));
  }
  describe_channels(song, clip, cJSON_AddArrayToObject(object, "channels"));
}

cJSON* set_describe_import(const ImportNews* news) {
  cJSON* import = cJSON_CreateObject();
  cJSON_AddNumberToObject(import, "drop", news->drop);
  cJSON_AddBoolToObject(import, "is_done", news->is_done);
  cJSON_AddNumberToObject(import, "begun", news->begun);
  cJSON_AddNumberToObject(import, "count", news->count);
  cJSON_AddStringToObject(import, "title", news->title);
  cJSON_AddNumberToObject(import, "added", news->added);
  cJSON_AddNumberToObject(import, "updated", news->updated);
  cJSON_AddStringToObject(import, "remarks", news->remarks);
  cJSON_AddNumberToObject(import, "known", news->known);
  cJSON_AddNumberToObject(import, "unsure", news->unsure);
  cJSON_AddStringToObject(import, "problems", news->problems);
  return import;
}

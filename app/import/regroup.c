#include "app/import/regroup.h"

#include <stdlib.h>
#include <string.h>

#include "app/edit/list_edit.h"
#include "app/grouping/song_groups.h"
#include "app/import/loudness.h"
#include "app/import/song_entry.h"
#include "app/library/library_edit.h"
#include "setlist/clip_files.h"
#include "setlist/stems.h"

// Starts zeroed.
typedef struct {
  Paths paths;
  Routing routings[2 * (MOST_STEMS + 1)];  // as the band has set them
  SongFiles files;
  SongReport report;
} Regrouped;

static bool add_files(Regrouped* group, const ListText* text, int song, uint64_t chosen,
                      Error* error) {
  Stem stems[MOST_STEMS + 1];
  for (int i = 0, count = stems_list(&text->list.songs[song], stems); i < count; i++) {
    char path[PATH_SIZE];
    if (!(chosen >> i & 1)) continue;
    if (!file_find(text->path, stems[i].path, path)) {
      return fail(error, "there is no file %.200s", stems[i].path);
    }
    group->routings[group->paths.count] = stems[i].routing;
    if (!paths_add(&group->paths, path)) return fail_for_memory(error);
  }
  return group->paths.count <= MOST_STEMS ||
         fail(error, "a song may have only %d stems", MOST_STEMS);
}

// A file that is now by itself has nothing to be left out of. Nor does what a lone file was taken
// for hold among stems.
static void keep_routings(Regrouped* group) {
  for (SongFile* file = group->files.audio;
       group->files.count > 1 && file < group->files.audio + group->files.count; file++) {
    int i = 0;
    while (group->paths.at[i] != file->path) i++;
    const Routing set = group->routings[i];
    file->routing.level_db = set.level_db;
    file->routing.is_off |= set.is_off;
    if (set.kind && set.kind != STEM_MIX) file->named = set.kind;
    if (set.first && !routing_is_to(set, BUS_EARS)) {
      file->routing.first = set.first, file->routing.last = set.last;
    }
  }
}

static bool hear(Regrouped* group, const ListText* text, const char* midi, Error* error) {
  song_of_files(group->paths.at, group->paths.count, &group->files);
  keep_routings(group);
  group->files.midi = midi;
  group->files.has_stale_map = true;
  return song_report_make(&group->files, loudness_live(text), &group->report, error) ||
         fail(error, "%s: %s", group->files.title, error->text);
}

static void group_free(Regrouped* group) {
  song_report_free(&group->report);
  song_files_free(&group->files);
  paths_free(&group->paths);
}

// Its MIDI file stays with it, whichever recording that is named after.
static bool replace(Regrouped* group, ListText* text, int song, double target_lufs, Error* error) {
  ListText* home = list_text_home(text, &song, KEY_STEM);
  const ListedSong* listed = &home->list.songs[song];
  const bool has_work = listed->section_count || *listed->part;
  ClipFiles clip = {0};
  if (*listed->clip) file_find(home->path, listed->clip, clip.path);
  clip_files_pair(&clip);
  const char* midi = file_kind_by_name(clip.path) == FILE_MIDI ? clip.path
                     : *clip.midi_path                         ? clip.midi_path
                                                               : NULL;
  return hear(group, text, midi, error) &&
         song_entry_replace(home, song,
                            (HeardSong){&group->files, &group->report, target_lufs, {0}}, has_work,
                            error) &&
         list_text_parse(text, error);
}

bool regroup_split(ListText* text, int song, uint64_t chosen, Error* error) {
  Regrouped staying = {0};
  Regrouped leaving = {0};
  const double target_lufs = loudness_target(text);
  const bool done =
      add_files(&staying, text, song, ~chosen, error) &&
      add_files(&leaving, text, song, chosen, error) &&
      ((staying.paths.count && leaving.paths.count) ||
       fail(error, "choose some of the song's files, but not all")) &&
      hear(&leaving, text, NULL, error) && replace(&staying, text, song, target_lufs, error) &&
      song_entry_add(text, (HeardSong){&leaving.files, &leaving.report, target_lufs, {0}}, error) &&
      list_edit_move(text, text->list.count - 1, song + 1, error);
  group_free(&staying);
  group_free(&leaving);
  return done;
}

bool regroup_join(ListText* text, int song, int other, Error* error) {
  const ListedSong* songs = text->list.songs;
  Regrouped group = {0};
  bool done = strcmp(song_main_file(&songs[song]), song_main_file(&songs[other])) != 0 ||
              fail(error, "a song cannot be joined to itself");
  done = done && add_files(&group, text, song, UINT64_MAX, error);
  const int own = group.paths.count;
  done =
      done && add_files(&group, text, other, UINT64_MAX, error) &&
      (group.paths.count > own || fail(error, "%s has no recording to join", songs[other].name)) &&
      replace(&group, text, song, loudness_target(text), error) &&
      library_remove(text, other, error);
  group_free(&group);
  return done;
}

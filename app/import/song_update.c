#include "app/import/song_update.h"

#include <string.h>

#include "app/analysis/ears.h"
#include "app/edit/list_edit.h"
#include "app/grouping/stem_evidence.h"
#include "app/grouping/track_names.h"
#include "app/import/song_entry.h"
#include "base/text.h"
#include "midi/smf.h"
#include "setlist/clip_files.h"
#include "setlist/stems.h"
#include "system/file.h"

static const double LENGTH_SHARE = 0.1;  // by which a new mix may be longer or shorter
static const double SAME_WAVE = 0.3;     // as shared_power() has it

// Whatever its format.
static bool have_one_name(const char* a, const char* b) {
  char names[2][TRACK_NAME_SIZE];
  const char* const paths[] = {a, b};
  for (int i = 0; i < 2; i++) {
    text_copy(names[i], TRACK_NAME_SIZE, file_name(paths[i]));
    names[i][file_ending(names[i]) - names[i]] = '\0';
  }
  return file_kind_by_name(a) == file_kind_by_name(b) && texts_look_alike(names[0], names[1]);
}

static void name_folder(const char* path, char name[PATH_SIZE]) {
  char folder[PATH_SIZE] = "/";
  file_real_folder(path, folder);
  folder[strlen(folder) - 1] = '\0';
  text_copy(name, PATH_SIZE, file_name(folder));
}

// "Bass.wav" says which song it is of only by its folder, if it has one of its own.
static bool are_namesakes(const SongFiles* files, const char* path, const char* known) {
  char folders[2][PATH_SIZE];
  if (!have_one_name(path, known)) return false;
  name_folder(path, folders[0]);
  name_folder(known, folders[1]);
  return *track_name_read(path, 0).song || files->count < 2 || !strcmp(files->title, UNTITLED) ||
         texts_look_alike(folders[0], folders[1]);
}

static bool sound_alike(SongFile* file, const char* known, bool is_same_stem) {
  if (!file->sound) file->sound = track_sound_read(file->path, &(Error){0});
  TrackSound* old = file->sound ? track_sound_read(known, &(Error){0}) : NULL;
  const TrackSound* sound = file->sound;
  const bool are_alike =
      old && fabs(sound->length_s / old->length_s - 1) < LENGTH_SHARE &&
      (is_same_stem                                    ? shared_power(sound, old) > SAME_WAVE
       : lengths_agree(sound->length_s, old->length_s) ? !tempi_conflict(sound, old)
                                                       : attacks_coincide(sound, old));
  track_sound_free(old);
  return are_alike;
}

// Two songs may have the same click, or a file of the same name, so only music is proof.
static const KnownFile* find_by_namesake(SongFiles* files, const KnownFiles* known) {
  for (const KnownFile* old = known->at; old < known->at + known->count; old++) {
    if (!files->count && have_one_name(files->midi, old->path) &&
        files_have_same_bytes(files->midi, old->path)) {
      return old;
    }
    for (SongFile* file = files->audio; file < files->audio + files->count; file++) {
      const bool is_music = files->count == 1 || !file->named || kind_is_instrument(file->named);
      if (is_music && are_namesakes(files, file->path, old->path) &&
          (files_have_same_bytes(file->path, old->path) || sound_alike(file, old->path, true))) {
        return old;
      }
    }
  }
  return NULL;
}

// As when "Opener - Vocals.wav" is dropped by itself.
static const KnownFile* find_by_title(SongFiles* files, const KnownFiles* known) {
  const TrackName name = track_name_read(song_path(files), 0);
  if (!files->count || !*name.song || !name.kind || name.is_vague) return NULL;
  const KnownFile* found = NULL;
  for (const KnownFile* old = known->at; old < known->at + known->count; old++) {
    if (file_kind_by_name(old->path) != FILE_AUDIO) continue;
    const TrackName other = track_name_read(old->path, 0);
    if (strcmp(other.song, name.song) != 0) continue;
    if (have_one_name(old->path, song_path(files))) return NULL;
    const bool suits = other.kind || kind_is_for_the_ears(name.kind);
    if (!found && suits && sound_alike(files->audio, old->path, false)) found = old;
  }
  return found;
}

static const KnownFile* find_song(SongFiles* files, const KnownFiles* known) {
  const KnownFile* found = known_files_find(known, song_path(files));
  for (int i = 1; !found && i < files->count; i++) {
    found = known_files_find(known, files->audio[i].path);
  }
  if (!found) found = find_by_namesake(files, known);
  return found ? found : find_by_title(files, known);
}

static void compare_file(const char* path, const KnownFile* song, const KnownFiles* known,
                         SongUpdate* update) {
  const char* old = NULL;
  for (const KnownFile* file = known->at; !old && file < known->at + known->count; file++) {
    if (known_files_are_of_one_song(file, song) && have_one_name(path, file->path)) {
      old = file->path;
    }
  }
  update->files[update->count].path = path;
  update->files[update->count].old = old;
  update->files[update->count++].novelty = known_files_find(known, path)      ? FILE_IS_KNOWN
                                           : !old                             ? FILE_IS_NEW
                                           : files_have_same_bytes(path, old) ? FILE_IS_COPY
                                                                              : FILE_IS_NEW_MIX;
}

// A lone file is routed as one stem among others.
static bool route_new_stems(SongFiles* files, const char* known, Error* error) {
  Ears ears = {0};
  if (files->count == 1) {
    files->audio[files->count++] = (SongFile){.path = known, .named = STEM_OTHER};
  }
  const bool is_routed = ears_find(files, 0, &ears, error);
  grid_free(&ears.click.grid);
  return is_routed;
}

bool song_update_find(SongFiles* files, const KnownFiles* known, SongUpdate* update, Error* error) {
  const KnownFile* song = find_song(files, known);
  if (!song) return true;
  update->into = song->path;
  for (int i = 0; i < files->count; i++) compare_file(files->audio[i].path, song, known, update);
  return !song_update_count(update, FILE_IS_NEW) || route_new_stems(files, song->path, error);
}

int song_update_count(const SongUpdate* update, Novelty novelty) {
  int count = 0;
  for (int i = 0; i < update->count; i++) count += update->files[i].novelty == novelty;
  return count;
}

// The clip's MIDI file is found by its name, so a new mix needs a copy.
static bool copy_companion(const char* old, const char* path, ListText* home, Error* error) {
  char from[PATH_SIZE];
  char to[PATH_SIZE];
  FileBytes midi;
  if (!file_find_companion(old, from) || file_find_companion(path, to)) return true;
  file_name_companion(path, to);
  const char* cause = file_read(from, (size_t)SMF_MOST_MEBIBYTES << 20, &midi);
  return cause ? fail(error, "%s: %s", from, cause)
               : file_changes_add(&home->files, to, (char*)midi.bytes, midi.size, error);
}

static Stem* find_stem(const ListText* home, Stem* stems, int count, const char* path) {
  for (Stem* stem = stems; path && stem < stems + count; stem++) {
    char found[PATH_SIZE];
    if (file_find(home->path, stem->path, found) && file_is_same(found, path)) return stem;
  }
  return NULL;
}

static Routing routing_of(const SongFiles* files, const char* path) {
  int i = 0;
  while (files->audio[i].path != path) i++;
  Routing routing = files->audio[i].routing;
  routing.split = SPLIT_NONE;
  return routing;
}

bool song_update_apply(const SongUpdate* update, const SongFiles* files, ListText* home, int song,
                       Error* error) {
  Stem stems[2 * (MOST_STEMS + 1)];
  KeyValues values = {0};
  int count = stems_list(&home->list.songs[song], stems);
  bool done = true;
  for (int i = 0; done && i < update->count; i++) {
    const char* path = update->files[i].path;
    const Novelty novelty = update->files[i].novelty;
    const Routing routing = routing_of(files, path);
    Stem* stem =
        find_stem(home, stems, count, novelty == FILE_IS_KNOWN ? path : update->files[i].old);
    if (novelty == FILE_IS_NEW) {
      stem = &stems[count++];
      done = list_name_file(home, path, stem, error);
      stem->routing = song_entry_routing(&home->list.songs[song], stem->path, routing);
      if (routing.kind == STEM_CLICK) text_copy(values.of[KEY_CLICK], VALUE_SIZE, "off");
    } else if (stem && novelty == FILE_IS_NEW_MIX) {
      done = list_name_file(home, path, stem, error) &&
             (stem > stems || copy_companion(update->files[i].old, path, home, error));
    }
    if (stem && routing.is_off && routing.kind == STEM_MIX &&
        song_update_count(update, FILE_IS_NEW)) {
      stem->routing.kind = STEM_MIX;
      stem->routing.is_off = true;
    }
  }
  return done && list_edit_audio(home, song, stems, count, error) &&
         list_edit_values(home, song, &values, error);
}

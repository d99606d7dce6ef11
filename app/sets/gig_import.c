#include "app/sets/gig_import.h"

#include <stdlib.h>
#include <string.h>

#include "app/edit/list_paths.h"
#include "app/import/tracks_folder.h"
#include "app/import/zip.h"
#include "app/library/list_files.h"
#include "app/system/disk.h"
#include "base/text.h"
#include "setlist/clip_files.h"

enum { MOST_NAMESAKES = 1000 };

typedef struct {
  const Drop* drop;
  int files;
  char list[PATH_SIZE];    // where it has been unpacked; or empty
  char tracks[PATH_SIZE];  // the same, with no links, and with a slash at its end
  char placed[PATH_SIZE];  // what the new list calls the folder that they go to, likewise
} GigImport;

// Whatever else a desktop has added to the zip is left in it.
static bool place_file(void* context, const char* name, int64_t size, char* path, Error* error) {
  GigImport* gig = context;
  const bool is_list = !*gig->list && is_plain_name(name) && set_list_has_ending(name);
  const bool is_track = !strncmp(name, TRACKS_FOLDER "/", sizeof TRACKS_FOLDER) &&
                        (file_kind_by_name(name) != FILE_TEXT || file_is_lyrics(name)) &&
                        *file_name(name) != '.';
  if (!is_list && !is_track) return true;
  if (is_track && gig->files++ == MOST_DROPPED_FILES) {
    return fail_as(error, FAILED_TOO_LARGE, "it has over %d files", MOST_DROPPED_FILES);
  }
  const bool is_placed = (is_list || drop_check_name(name, error)) &&
                         drop_has_room(gig->drop, size, error) &&
                         disk_join(path, gig->drop->folder, name, error);
  if (is_list) text_copy(gig->list, PATH_SIZE, path);
  return is_placed;
}

// A list from a stranger may name no other file of this computer.
static bool name_as_placed(void* context, const char* path, char typed[PATH_SIZE], Error* error) {
  const GigImport* gig = context;
  char folder[PATH_SIZE];
  if (!*gig->tracks || !file_real_folder(path, folder) ||
      strncmp(folder, gig->tracks, strlen(gig->tracks)) != 0) {
    return fail(error, "%.200s is not among the zip's tracks", file_name(path));
  }
  return disk_join(typed, gig->placed, folder + strlen(gig->tracks), error) &&
         disk_join(typed, typed, file_name(path), error);
}

static bool find_tracks(GigImport* gig, Error* error) {
  char inside[PATH_SIZE];
  char room[PATH_SIZE];
  if (!gig->files) return true;
  if (!disk_join(inside, gig->drop->folder, TRACKS_FOLDER "/", error)) return false;
  if (!file_real_folder(inside, gig->tracks)) return fail(error, "its tracks have gone");
  if (!tracks_folder_find_room(gig->drop->list, gig->tracks, room, error)) return false;
  const size_t shared = (size_t)(file_name(gig->drop->list) - gig->drop->list);
  return disk_join(gig->placed, room + shared, "", error);
}

static bool move_tracks(const GigImport* gig, Error* error) {
  Paths placed = {0};
  const bool are_moved =
      !gig->files || tracks_folder_take(gig->drop->list, gig->tracks, &placed, error);
  paths_free(&placed);
  return are_moved;
}

static bool name_list(const GigImport* gig, char path[PATH_SIZE], Error* error) {
  const char* name = file_name(gig->list);
  const int length = (int)(file_ending(name) - name);
  for (int number = 1; number <= MOST_NAMESAKES; number++) {
    char numbered[PATH_SIZE];
    (void)snprintf(numbered, sizeof numbered, "%.*s %d%s", length, name, number, name + length);
    if (!path_beside(gig->drop->list, number == 1 ? name : numbered, path, error)) return false;
    if (!file_is_there(path) && !disk_is_link(path)) return true;
  }
  return fail(error, "too many lists are called %s", name);
}

typedef struct {
  bool has_list, has_other_tracks;
} ZipSurvey;

// NOLINTNEXTLINE(readability-non-const-parameter): it is a ZipPlacer
static bool survey_file(void* context, const char* name, int64_t size, char* path, Error* error) {
  (void)size, (void)path, (void)error;
  ZipSurvey* survey = context;
  survey->has_list |= is_plain_name(name) && set_list_has_ending(name);
  survey->has_other_tracks |= (file_kind_by_name(name) != FILE_TEXT || is_zip_name(name)) &&
                              *file_name(name) != '.' &&
                              strncmp(name, TRACKS_FOLDER "/", sizeof TRACKS_FOLDER) != 0;
  return true;
}

bool gig_zip_is_pack(const Drop* drop, const char* name) {
  char zip[PATH_SIZE];
  char named[PATH_SIZE];
  ZipSurvey survey = {0};
  Error error;
  return is_plain_name(name) && is_zip_name(name) &&
         disk_join(zip, drop->folder, GIG_ZIP, &error) &&
         zip_unpack(zip, survey_file, &survey, &error) &&
         (!survey.has_list || survey.has_other_tracks) &&
         disk_join(named, drop->folder, name, &error) && !rename(zip, named);
}

// The list comes last, so that a kill leaves none that lacks its files.
bool gig_import(const Drop* drop, char list_path[PATH_SIZE], Error* error) {
  GigImport gig = {.drop = drop};
  ListText text = {0};
  char zip[PATH_SIZE];
  char* bytes = NULL;
  const bool is_imported =
      disk_join(zip, drop->folder, GIG_ZIP, error) && zip_unpack(zip, place_file, &gig, error) &&
      (*gig.list || fail(error, "it has no set list. If it has tracks, drop it on the page")) &&
      list_text_read_alone(&text, gig.list, AS_LIST, error) &&
      (!*text.list.library || fail(error, "its list needs a library: make the zip with Export")) &&
      find_tracks(&gig, error) && list_paths_change(&text, name_as_placed, &gig, error) &&
      (bytes = list_text_as_saved(&text, error)) && name_list(&gig, list_path, error) &&
      move_tracks(&gig, error) && safe_file_write(list_path, bytes, strlen(bytes), error);
  free(bytes);
  list_text_free(&text);
  return is_imported || fail_as(error, error->kind, "cannot import the zip: %s", error->text);
}

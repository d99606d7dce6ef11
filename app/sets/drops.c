#include "app/sets/drops.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "app/import/tracks_folder.h"
#include "app/library/list_files.h"
#include "app/system/disk.h"
#include "app/system/program.h"
#include "base/text.h"
#include "setlist/clip_files.h"
#include "system/wall_clock.h"

#define INCOMING TRACKS_FOLDER "/.incoming/"

enum { MEGABYTE = 1000000 };
enum { SPARE_BYTES = 1 << 20 };       // are left for the list and the app's settings
static const double GIVEN_UP_S = 30;  // with nothing sent

static void give_up_on_idle(Drops* drops) {
  for (Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    const bool is_idle = drop->state == DROP_FILLING && !drop->uploads;
    if (is_idle && wall_now_s() > drop->touched_s + GIVEN_UP_S) drop->state = DROP_GIVEN_UP;
  }
}

Drop* drops_begin(Drops* drops, const char* list_path, Error* error) {
  for (Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    if (drop->state != DROP_UNUSED) continue;
    *drop = (Drop){.state = DROP_TAKEN, .number = ++drops->last_number};
    text_copy(drop->list, PATH_SIZE, list_path);
    return drop;
  }
  fail_as(error, FAILED_UNAVAILABLE, "%d lots of files are being added already", MOST_DROPS);
  return NULL;
}

static Drop* find_filling(Drops* drops, int number, Error* error) {
  for (Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    if (drop->state == DROP_FILLING && drop->number == number) return drop;
  }
  fail_as(error, FAILED_NOT_FOUND,
          "that upload has been ended or given up on: drop the files again");
  return NULL;
}

bool drop_check_name(const char* name, Error* error) {
  char copy[PATH_SIZE];
  text_copy(copy, sizeof copy, name);
  int depth = 0;
  for (char* rest = copy; rest; depth++) {
    if (!is_plain_name(strsep(&rest, "/")) || depth == DEEPEST_DROP) {
      return fail(error, "%.200s: a set list cannot hold this name: rename it", name);
    }
  }
  return file_kind_by_name(name) != FILE_TEXT || is_zip_name(name) || file_is_lyrics(name) ||
         fail_as(error, FAILED_WRONG_TYPE, "%.200s is neither audio nor MIDI", name);
}

static bool check_file(const char* name, int64_t bytes, Error* error) {
  if (!drop_check_name(name, error)) return false;
  if (is_zip_name(name)) {
    return bytes <= LARGEST_PACK_BYTES ||
           fail_as(error, FAILED_TOO_LARGE, "%.200s is larger than the limit of 16 GiB", name);
  }
  return bytes <= LARGEST_TRACK_BYTES ||
         fail_as(error, FAILED_TOO_LARGE, "%.200s is larger than the limit of 2 GiB", name);
}

static bool admits(const Drops* drops, const Drop* drop, Error* error) {
  int uploads = 0;
  for (int i = 0; i < MOST_DROPS; i++) uploads += drops->at[i].uploads;
  if (uploads == MOST_UPLOADS_AT_ONCE) {
    return fail_as(error, FAILED_UNAVAILABLE, "%d files are being sent already", uploads);
  }
  return drop->files < MOST_DROPPED_FILES ||
         fail_as(error, FAILED_TOO_LARGE, "no more than %d files can be added at once",
                 drop->files);
}

Drop* drops_begin_upload(Drops* drops, int number, const char* name, int64_t bytes, Error* error) {
  Drop* drop = check_file(name, bytes, error) ? find_filling(drops, number, error) : NULL;
  if (!drop || !admits(drops, drop, error)) return NULL;
  drop->files++;
  drop->uploads++;
  return drop;
}

void drop_end_upload(Drop* drop) {
  drop->uploads--;
  drop->touched_s = wall_now_s();
}

Drop* drops_take(Drops* drops, int number, Error* error) {
  Drop* drop = find_filling(drops, number, error);
  if (drop && drop->uploads) fail_as(error, FAILED_CONFLICT, "a file is still being sent");
  if (!drop || drop->uploads) return NULL;
  drop->state = DROP_TAKEN;
  return drop;
}

Drop* drops_oldest(Drops* drops) {
  Drop* oldest = NULL;
  give_up_on_idle(drops);
  for (Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    const bool has_ended = drop->state == DROP_COMPLETE || drop->state == DROP_GIVEN_UP;
    if (has_ended && (!oldest || drop->number < oldest->number)) oldest = drop;
  }
  return oldest;
}

void drop_give_back(Drop* drop, DropState state) {
  drop->state = state;
  drop->touched_s = wall_now_s();
}

bool drops_are_busy(Drops* drops) {
  give_up_on_idle(drops);
  for (const Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    if (drop->state != DROP_UNUSED && drop->state != DROP_GIVEN_UP) return true;
  }
  return false;
}

// One that no app has locked was left by a kill or a power cut.
static void clear_old_drops(const char* incoming) {
  Paths folders = {0};
  folder_list(incoming, &folders);
  for (int i = 0; i < folders.count; i++) {
    Lock lock = {0};
    if (!file_is_folder(folders.at[i]) || lock_take(&lock, folders.at[i], 0)) {
      disk_remove(folders.at[i]);
    }
    lock_release(&lock);
  }
  paths_free(&folders);
}

bool drop_prepare(Drop* drop, int64_t bytes, Error* error) {
  char incoming[PATH_SIZE];
  char name[sizeof "12345678/"];
  if (!path_beside(drop->list, INCOMING, incoming, error) ||
      !program_make_secret(name, sizeof name - 1, error)) {
    return false;
  }
  clear_old_drops(incoming);
  memcpy(name + strlen(name), "/", sizeof "/");
  if (!disk_join(drop->folder, incoming, name, error)) return false;
  const bool is_ready =
      disk_make_folder_of(drop->folder, error) && drop_has_room(drop, bytes, error);
  if (is_ready) lock_take(&drop->lock, drop->folder, 1);
  if (!is_ready) drop_clear(drop);
  return is_ready;
}

bool drop_has_room(const Drop* drop, int64_t bytes, Error* error) {
  const double room = (double)disk_free_bytes(drop->folder) - SPARE_BYTES;
  return (double)bytes <= room ||
         fail_as(error, FAILED_UNWRITTEN,
                 "the disk is full: this needs %.0f MB, and there are %.0f",
                 ceil((double)bytes / MEGABYTE), floor(fmax(room, 0) / MEGABYTE));
}

bool drop_open_file(const Drop* drop, const char* name, SafeFile* file, Error* error) {
  char path[PATH_SIZE];
  const bool opened = disk_join(path, drop->folder, name, error) &&
                      disk_make_folder_of(path, error) && safe_file_open(file, path, error);
  file->name = name;
  return opened;
}

bool drop_take_file(const Drop* drop, const char* name, const char* from, Error* error) {
  char path[PATH_SIZE];
  return disk_join(path, drop->folder, name, error) && disk_make_folder_of(path, error) &&
         (!rename(from, path) || fail(error, "cannot make %.200s: %s", name, strerror(errno)));
}

void drop_clear(Drop* drop) {
  disk_remove(drop->folder);
  lock_release(&drop->lock);
}

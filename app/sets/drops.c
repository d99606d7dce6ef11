#include "app/sets/drops.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "app/sets/list_files.h"
#include "app/sets/tracks_folder.h"
#include "app/system/disk.h"
#include "base/text.h"
#include "host-test/safe_file.h"
#include "setlist/clip_files.h"
#include "system/wall_clock.h"

#define INCOMING TRACKS_FOLDER "/.incoming"
enum { PIECE_BYTES = 1 << 16, MEGABYTE = 1000000 };
enum { SPARE_BYTES = 1 << 20 };       // are left for the list and the app's memory
static const double GIVEN_UP_S = 30;  // with nothing sent

void drops_init(Drops* drops) { pthread_mutex_init(&drops->lock, NULL); }

static void discard(Drop* drop) {
  if (drop->state != DROP_UNUSED) disk_remove(drop->folder);
  drop->state = DROP_UNUSED;
}

static int count_in_use(Drops* drops) {
  int count = 0;
  for (Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    const bool is_idle = drop->state == DROP_FILLING && !drop->uploads;
    if (is_idle && wall_now_s() > drop->touched_s + GIVEN_UP_S) discard(drop);
    count += drop->state != DROP_UNUSED;
  }
  return count;
}

static Outcome check_room(const char* folder, int64_t bytes) {
  const double room = (double)disk_free_bytes(folder) - SPARE_BYTES;
  if ((double)bytes <= room) return OUTCOME_DONE;
  return REFUSE(OUTCOME_UNWRITTEN, "the disk is full: this needs %.0f MB, and there are %.0f",
                ceil((double)bytes / MEGABYTE), floor(fmax(room, 0) / MEGABYTE));
}

// With none in use, whatever is there was left by a kill or a power cut.
static Outcome begin(Drops* drops, const char* list_path, int64_t bytes, int* number) {
  const int in_use = count_in_use(drops);
  if (in_use == MOST_DROPS) {
    return REFUSE(OUTCOME_UNAVAILABLE, "%d lots of files are being added already", MOST_DROPS);
  }
  Drop* drop = drops->at;
  while (drop->state != DROP_UNUSED) drop++;
  char name[sizeof INCOMING + 16];
  if (!in_use && path_beside(list_path, INCOMING, drop->folder)) disk_remove(drop->folder);
  *number = ++drops->last_number;
  *drop = (Drop){.number = *number, .touched_s = wall_now_s()};
  (void)snprintf(name, sizeof name, INCOMING "/%d/", *number);
  if (!path_beside(list_path, name, drop->folder) || !disk_make_folder_of(drop->folder)) {
    return OUTCOME_UNWRITTEN;
  }
  drop->state = DROP_FILLING;
  const Outcome outcome = check_room(drop->folder, bytes);
  if (outcome != OUTCOME_DONE) discard(drop);
  return outcome;
}

Outcome drops_begin(Drops* drops, const char* list_path, int64_t bytes, int* number) {
  pthread_mutex_lock(&drops->lock);
  const Outcome outcome = begin(drops, list_path, bytes, number);
  pthread_mutex_unlock(&drops->lock);
  return outcome;
}

// Complains if it returns NULL.
static Drop* find_filling(Drops* drops, int number) {
  for (Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    if (drop->state == DROP_FILLING && drop->number == number) return drop;
  }
  complain("that upload has been ended or given up on: drop the files again");
  return NULL;
}

static Outcome check_file(const char* name, int64_t bytes) {
  char copy[PATH_SIZE];
  text_copy(copy, sizeof copy, name);
  int depth = 0;
  for (char* rest = copy; rest; depth++) {
    if (!is_plain_name(strsep(&rest, "/")) || depth == DEEPEST_DROP) {
      return REFUSE(OUTCOME_WRONG, "%.200s: a set list cannot hold this name: rename it", name);
    }
  }
  if (file_kind_by_name(name) == FILE_TEXT) {
    return REFUSE(OUTCOME_WRONG_TYPE, "%.200s is neither audio nor MIDI", name);
  }
  return bytes <= LARGEST_UPLOAD_BYTES
             ? OUTCOME_DONE
             : REFUSE(OUTCOME_TOO_LARGE, "%.200s is larger than the limit of 2 GiB", name);
}

static Outcome admit(Drops* drops, Drop* drop) {
  int uploads = 0;
  for (int i = 0; i < MOST_DROPS; i++) uploads += drops->at[i].uploads;
  if (uploads == MOST_UPLOADS_AT_ONCE) {
    return REFUSE(OUTCOME_UNAVAILABLE, "%d files are being sent already", uploads);
  }
  if (drop->files == MOST_DROPPED_FILES) {
    return REFUSE(OUTCOME_TOO_LARGE, "no more than %d files can be added at once", drop->files);
  }
  drop->files++;
  drop->uploads++;
  return OUTCOME_DONE;
}

static Outcome receive(const Drop* drop, const char* name, int64_t bytes, ReadUpload read,
                       void* context) {
  char path[PATH_SIZE];
  SafeFile safe = {0};
  if (!disk_join(path, drop->folder, name)) return OUTCOME_WRONG;
  bool written = check_room(drop->folder, bytes) == OUTCOME_DONE && disk_make_folder_of(path) &&
                 safe_file_open(&safe, path);
  safe.name = name;
  for (int size = 1; written && bytes > 0 && size > 0; bytes -= size) {
    char piece[PIECE_BYTES];
    size = read(context, piece, sizeof piece);
    if (size > 0) (void)fwrite(piece, 1, (size_t)size, safe.file);
    written = safe_file_flush(&safe);
  }
  if (safe_file_close(&safe, written && !bytes)) return OUTCOME_DONE;
  return written && bytes ? REFUSE(OUTCOME_WRONG, "%.200s did not all arrive", name)
                          : OUTCOME_UNWRITTEN;
}

Outcome drops_add_file(Drops* drops, int number, const char* name, int64_t bytes, ReadUpload read,
                       void* context) {
  Outcome outcome = check_file(name, bytes);
  if (outcome != OUTCOME_DONE) return outcome;
  pthread_mutex_lock(&drops->lock);
  Drop* drop = find_filling(drops, number);
  outcome = drop ? admit(drops, drop) : OUTCOME_NOT_FOUND;
  pthread_mutex_unlock(&drops->lock);
  if (outcome != OUTCOME_DONE) return outcome;
  outcome = receive(drop, name, bytes, read, context);
  pthread_mutex_lock(&drops->lock);
  drop->uploads--;
  drop->touched_s = wall_now_s();
  pthread_mutex_unlock(&drops->lock);
  return outcome;
}

Outcome drops_end(Drops* drops, int number, bool keep) {
  pthread_mutex_lock(&drops->lock);
  Drop* drop = find_filling(drops, number);
  const Outcome outcome = !drop            ? OUTCOME_NOT_FOUND
                          : !drop->uploads ? OUTCOME_DONE
                                           : REFUSE(OUTCOME_CONFLICT, "a file is still being sent");
  if (outcome == OUTCOME_DONE && keep) drop->state = DROP_COMPLETE;
  if (outcome == OUTCOME_DONE && !keep) discard(drop);
  pthread_mutex_unlock(&drops->lock);
  return outcome;
}

Drop* drops_take(Drops* drops) {
  Drop* oldest = NULL;
  pthread_mutex_lock(&drops->lock);
  for (Drop* drop = drops->at; drop < drops->at + MOST_DROPS; drop++) {
    if (drop->state == DROP_COMPLETE && (!oldest || drop->number < oldest->number)) oldest = drop;
  }
  if (oldest) oldest->state = DROP_TAKEN;
  pthread_mutex_unlock(&drops->lock);
  return oldest;
}

void drops_give_back(Drops* drops, Drop* drop) {
  pthread_mutex_lock(&drops->lock);
  discard(drop);
  pthread_mutex_unlock(&drops->lock);
}

bool drops_are_busy(Drops* drops) {
  pthread_mutex_lock(&drops->lock);
  const bool are_busy = count_in_use(drops) > 0;
  pthread_mutex_unlock(&drops->lock);
  return are_busy;
}

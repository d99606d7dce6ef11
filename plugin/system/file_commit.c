#include "system/file_commit.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/text.h"
#include "system/file.h"
#include "system/folder.h"
#include "system/safe_file.h"

#define UNDECIDED ".pending"
#define DECIDED ".committed"

enum { MOST_HASHED_BYTES = 16 << 20 };
static const double READERS_WAIT_S = 2;

FileChange* file_changes_find(const FileChanges* changes, const char* path) {
  for (int i = 0; i < changes->count; i++) {
    if (!strcmp(changes->at[i].path, path)) return &changes->at[i];
  }
  return NULL;
}

bool file_changes_add(FileChanges* changes, const char* path, char* bytes, size_t size,
                      Error* error) {
  FileChange* at = realloc(changes->at, (size_t)(changes->count + 1) * sizeof *at);
  if (!at) {
    free(bytes);
    return fail_for_memory(error);
  }
  changes->at = at;
  at[changes->count] = (FileChange){.bytes = bytes, .size = size};
  text_copy(at[changes->count++].path, PATH_SIZE, path);
  return true;
}

void file_changes_free(FileChanges* changes) {
  for (int i = 0; i < changes->count; i++) free(changes->at[i].bytes);
  free(changes->at);
  *changes = (FileChanges){0};
}

uint64_t file_hash(const char* path) {
  FileBytes file;
  file_read(path, MOST_HASHED_BYTES, &file);
  const uint64_t hash = hash_bytes(0, file.bytes, file.size);
  free(file.bytes);
  return hash;
}

static void follow(const char* path, char target[PATH_SIZE]) {
  text_copy(target, PATH_SIZE, path);
  file_follow_links(target);
}

void file_commit_name(const char* list, const char* ending, char path[PATH_SIZE]) {
  char target[PATH_SIZE];
  char name[NAME_MAX - sizeof "." DECIDED];
  follow(list, target);
  text_copy(name, sizeof name, file_name(target));
  file_place_beside(target, ".", path);
  (void)snprintf(path + strlen(path), PATH_SIZE - strlen(path), "%s%s", name, ending);
}

// Taking a file away needs an empty draft beside it, so that a journal from a stranger can do
// nothing outside its own folder.
static void name_draft(const char* target, bool removes, char draft[PATH_SIZE]) {
  char name[32];
  const uint64_t hash = hash_bytes(0, file_name(target), strlen(file_name(target)));
  (void)snprintf(name, sizeof name, ".%s-%016" PRIx64, removes ? "remove" : "draft", hash);
  file_place_beside(target, name, draft);
}

// Returns false, with errno set, if it has to be tried again.
static bool settle_file(const char* target, bool is_changed) {
  char draft[PATH_SIZE];
  char removal[PATH_SIZE];
  name_draft(target, false, draft);
  name_draft(target, true, removal);
  if (is_changed && rename(draft, target) && errno != ENOENT) return false;
  if (is_changed && file_is_there(removal)) unlink(target);
  unlink(draft);
  unlink(removal);
  safe_file_sync_folder(target);
  return true;
}

// Each line has the hash of a file as it was, and its path. One that has been changed by hand since
// the kill is left as it is.
static bool settle(const char* journal, Error* error) {
  int descriptor = -1;
  FILE* file = file_open(journal, &descriptor) ? NULL : fdopen(descriptor, "r");
  if (!file) return true;
  bool settled = true;
  bool is_journal = true;  // and no other program's file with the same ending
  for (char line[PATH_SIZE + 32]; settled && fgets(line, sizeof line, file);) {
    char* typed = NULL;
    char target[PATH_SIZE];
    const uint64_t hash = strtoull(line, &typed, 16);
    is_journal &= typed > line && *typed == ' ';
    typed[strcspn(typed, "\n")] = '\0';
    file_place_beside(journal, typed + !!*typed, target);
    settled =
        settle_file(target, !strcmp(file_ending(journal), DECIDED) && file_hash(target) == hash) ||
        fail_as(error, FAILED_UNWRITTEN, "cannot write %s: %s", target, strerror(errno));
  }
  (void)fclose(file);
  if (settled && is_journal) unlink(journal);
  return settled;
}

// Lists share a library, so one list's journal matters to the others.
static Paths journals_beside(const char* list, const char* ending) {
  Paths journals = {0};
  char target[PATH_SIZE];
  char path[PATH_SIZE];
  follow(list, target);
  DIR* folder = file_real_folder(target, path) ? opendir(path) : NULL;
  for (const struct dirent* entry = NULL; folder && (entry = readdir(folder));) {
    if (*entry->d_name == '.' && !strcmp(file_ending(entry->d_name), ending) &&
        file_place_beside(target, entry->d_name, path)) {
      paths_add(&journals, path);
    }
  }
  if (folder) closedir(folder);
  return journals;
}

static bool settle_all(const char* list, const char* ending, Error* error) {
  Paths journals = journals_beside(list, ending);
  bool settled = true;
  for (int i = 0; settled && i < journals.count; i++) settled = settle(journals.at[i], error);
  paths_free(&journals);
  return settled;
}

bool file_commit_lock(const char* list, double wait_s, Lock* lock, Error* error) {
  char target[PATH_SIZE];
  char folder[PATH_SIZE];
  follow(list, target);
  if (file_real_folder(target, folder) && !lock_take(lock, folder, wait_s)) {
    return fail_as(error, FAILED_CONFLICT, "another program is changing %s: try again",
                   file_name(list));
  }
  return settle_all(list, DECIDED, error) && settle_all(list, UNDECIDED, error);
}

void file_commit_recover(const char* list) {
  Lock lock = {0};
  Paths journals = journals_beside(list, DECIDED);
  if (journals.count) file_commit_lock(list, READERS_WAIT_S, &lock, &(Error){0});
  paths_free(&journals);
  lock_release(&lock);
}

static bool write_journal(const char* list, const char* journal, const FileChanges* changes,
                          Error* error) {
  SafeFile safe = {0};
  bool written = safe_file_open(&safe, journal, error);
  safe.name = list;
  for (int i = 0; written && i < changes->count; i++) {
    char target[PATH_SIZE];
    char typed[PATH_SIZE];
    follow(changes->at[i].path, target);
    written = safe_file_may_write(target, error) &&
              ((file_as_typed(journal, target, typed) && !strchr(typed, '\n')) ||
               fail(error, "cannot write %s: rename it", target));
    if (written) (void)fprintf(safe.file, "%" PRIx64 " %s\n", file_hash(target), typed);
  }
  return safe_file_close(&safe, written, error);
}

static bool write_draft(const FileChange* change, Error* error) {
  char target[PATH_SIZE];
  char draft[PATH_SIZE];
  follow(change->path, target);
  name_draft(target, !change->bytes, draft);
  FILE* file = fopen(draft, "wbe");
  struct stat old;
  if (file && !stat(target, &old)) fchmod(fileno(file), old.st_mode);
  if (file && change->bytes) (void)fwrite(change->bytes, 1, change->size, file);
  const bool written =
      (file && !fflush(file) && !ferror(file) && (!fsync(fileno(file)) || errno == EINVAL)) ||
      fail_as(error, FAILED_UNWRITTEN, "cannot write %s: %s", change->path, strerror(errno));
  if (file) (void)fclose(file);
  return written;
}

bool file_commit(const char* list, const FileChanges* changes, Error* error) {
  char undecided[PATH_SIZE];
  char decided[PATH_SIZE];
  file_commit_name(list, UNDECIDED, undecided);
  file_commit_name(list, DECIDED, decided);
  bool written = write_journal(list, undecided, changes, error);
  for (int i = 0; written && i < changes->count; i++) written = write_draft(&changes->at[i], error);
  if (written && rename(undecided, decided)) {
    written = fail_as(error, FAILED_UNWRITTEN, "cannot write %s: %s", list, strerror(errno));
  }
  safe_file_sync_folder(decided);
  return settle(written ? decided : undecided, error) && written;
}

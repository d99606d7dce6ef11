// The set list that the app has open. The file is the truth: each edit starts from it as it is on
// the disk, and is refused if that is not what its maker saw. Reading and editing are jobs, which
// take their turns.
#pragma once

#include "app/edit/history.h"
#include "app/system/jobs.h"

/// For an edit that does not depend on what the list holds.
enum { ANY_VERSION = -1 };

/// A list as it was once read. It never changes, so a job may use it for as long as it has a share.
typedef struct {
  int shares;
  ListText text;
} SharedList;

SharedList* shared_list_share(SharedList* shared);
void shared_list_release(SharedList* shared);

/// Changes the text, and says what it did. It runs as a job.
typedef bool (*ListEditor)(void* context, ListText* text, char label[LABEL_SIZE], Error* error);

typedef struct ListChange {
  enum { LIST_EDIT, LIST_UNDO, LIST_OPEN } kind;
  int64_t version;  ///< that the user saw
  ListEditor editor;
  void* context;
  const char* path;                              ///< to open. A new list is made by its first edit
  bool (*prepare)(void* context, Error* error);  ///< makes or chooses that, as a job; or NULL

  bool is_waiting;
  Error error;  ///< empty unless it has failed
  struct ListChange* next;
} ListChange;

typedef struct {
  SharedList* shared;  ///< as it last was when it could be read, in any run; or with no songs
  Error error;         ///< why it cannot be read now; or empty
  char line_at_fault[ERROR_SIZE];   ///< as it is written, if the error names one
  char last_good[SHORT_PATH_SIZE];  ///< the path of its copy; or empty
  char undo[LABEL_SIZE];            ///< what can be undone; or empty
  char library[PATH_SIZE];          ///< where that is, or is missed; or empty
  uint64_t stamp, revision;
} ListReading;

/// Starts zeroed, but for the first two.
typedef struct {
  char copies[PATH_SIZE];  ///< a folder for the last good text of each list
  const char* own_list;    ///< a path in the app's own folder, whose lists always have a library
  ListReading now;
  int64_t version;     ///< grows with each change, and from one run to the next
  bool has_had_songs;  ///< and so is missed, and not begun afresh, if it is not there

  ListChange *waiting, *in_hand;
  JobQueue queue;
  Job job;
  ListReading next;  ///< the job's
  double look_s;     ///< when to look at the file again
} OpenList;

/// Moves the songs of the list at a path into the library, as an edit of its own. It is work for a
/// job.
bool open_list_move_in(const char* path, Error* error);

/// Waits for the first reading.
bool open_list_start(OpenList* list, const char* path, bool has_had_songs, Error* error);
void open_list_end(OpenList* list);

/// It must stay where it is for as long as it is waiting.
void open_list_change(OpenList* list, ListChange* change);

/// Takes up what has been done, here or on the disk. Returns whether there is a new reading.
bool open_list_update(OpenList* list);

bool open_list_is_opening(const OpenList* list);

static inline const ListText* open_list_text(const OpenList* list) {
  return &list->now.shared->text;
}

/// For one that is no longer waiting.
static inline bool list_change_succeeded(const ListChange* change, Error* error) {
  *error = change->error;
  return !*error->text;
}

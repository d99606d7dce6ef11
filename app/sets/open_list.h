// The set list that the app has open. The file is the truth: each edit starts from it as it is on
// the disk, and is refused if that is not what its maker saw. Any thread may use it.
#pragma once

#include <pthread.h>

#include "app/edit/history.h"
#include "app/sets/outcome.h"
#include "session/song_request.h"

/// For an edit that does not depend on what the list holds.
enum { ANY_VERSION = -1 };

/// The fields may be read while `lock` is held.
typedef struct {
  pthread_mutex_t lock;
  ListText
      text;  ///< as it last was when it could be read, in any run; or with no text and no songs
  LoadError error;                      ///< why it cannot be read now; or empty
  char line_at_fault[LOAD_ERROR_SIZE];  ///< as it is written, if the error names one
  char copies[PATH_SIZE];               ///< a folder for the last good text of each list
  char last_good[SHORT_PATH_SIZE];      ///< the path of this one's; or empty
  int64_t version;                      ///< grows with each change, and from one run to the next
  History history;
  uint64_t stamp;
  bool has_had_songs;           ///< and so is missed, and not begun afresh, if it is not there
  void (*tell)(void* context);  ///< of any change, with the lock held
  void* context;
} OpenList;

/// Changes the text, and says what it did. Complains if it returns false.
typedef bool (*ListEditor)(void* context, ListText* text, char label[LABEL_SIZE]);

/// `list` must be zeroed, but for `copies`.
void open_list_init(OpenList* list, void (*tell)(void* context), void* context);
void open_list_free(OpenList* list);

/// A new one is made by its first edit.
void open_list_open(OpenList* list, const char* path, bool has_had_songs);

/// Takes up any change on the disk.
void open_list_refresh(OpenList* list);

/// With no editor, undoes the last edit. `*version` is what the user saw, and becomes the new one.
Outcome open_list_edit(OpenList* list, int64_t* version, ListEditor editor, void* context);

void open_list_path(OpenList* list, char path[PATH_SIZE]);

/// Copies a song, from 0, with the list's path. Returns the version, or 0 if there is no such song.
int64_t open_list_song(OpenList* list, int number, ListedSong* song, char path[PATH_SIZE]);

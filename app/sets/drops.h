// Files on their way from a browser. Each drop gathers in a hidden folder, so that nothing
// half-sent is ever among the tracks.
#pragma once

#include "app/import/track_zips.h"
#include "form/form.h"
#include "system/lock.h"
#include "system/safe_file.h"

#include <stdint.h>

#define LARGEST_GIG_BYTES ((int64_t)64 << 30)
enum { MOST_DROPS = 4, MOST_UPLOADS_AT_ONCE = 8 };

typedef enum {
  DROP_UNUSED,
  DROP_FILLING,
  DROP_COMPLETE,
  DROP_GIVEN_UP,  ///< it is to be cleared, as when nothing has been sent for a while
  DROP_TAKEN,     ///< by a job, until it is given back
} DropState;

typedef struct {
  DropState state;
  int number;
  char list[PATH_SIZE], folder[PATH_SIZE];
  char song[NAME_SIZE];  ///< the title of the one whose lyrics or cues its files are; or empty
  Lock lock;             ///< on its folder, against another app that has the same list
  int files, uploads;    ///< begun, and not yet ended
  double touched_s;
} Drop;

/// Starts zeroed.
typedef struct {
  Drop at[MOST_DROPS];
  int last_number;
} Drops;

/// Gives a taken one for the list at a path, which is then to be prepared; or NULL.
Drop* drops_begin(Drops* drops, const char* list_path, Error* error);

/// Whether a file may have this path within a drop.
bool drop_check_name(const char* name, Error* error);

/// Lets a file in, until drop_end_upload(). `name` is its path within what was dropped.
Drop* drops_begin_upload(Drops* drops, int number, const char* name, int64_t bytes, Error* error);
void drop_end_upload(Drop* drop);

/// Takes one that is being filled, unless a file is still being sent.
Drop* drops_take(Drops* drops, int number, Error* error);

/// The oldest that is complete or given up on, or NULL.
Drop* drops_oldest(Drops* drops);

/// Leaves a taken one in another state.
void drop_give_back(Drop* drop, DropState state);

/// Whether any is being sent or imported.
bool drops_are_busy(Drops* drops);

// The rest is work for a job.

/// Makes its folder, if there is room for so many bytes.
bool drop_prepare(Drop* drop, int64_t bytes, Error* error);
bool drop_has_room(const Drop* drop, int64_t bytes, Error* error);
bool drop_open_file(const Drop* drop, const char* name, SafeFile* file, Error* error);
bool drop_take_file(const Drop* drop, const char* name, const char* from, Error* error);

/// Removes its folder.
void drop_clear(Drop* drop);

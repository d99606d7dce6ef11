// Files on their way from a browser. Each drop gathers in a hidden folder, so that nothing
// half-sent is ever among the tracks. Any thread may use it.
#pragma once

#include <pthread.h>
#include <stdint.h>

#include "app/sets/outcome.h"
#include "system/path.h"

#define LARGEST_UPLOAD_BYTES ((int64_t)2 << 30)
enum { MOST_DROPS = 4, MOST_DROPPED_FILES = 2000, MOST_UPLOADS_AT_ONCE = 8, DEEPEST_DROP = 6 };

typedef enum { DROP_UNUSED, DROP_FILLING, DROP_COMPLETE, DROP_TAKEN } DropState;

typedef struct {
  DropState state;
  int number;
  char folder[PATH_SIZE];
  int files, uploads;  ///< begun, and not yet ended
  double touched_s;
} Drop;

typedef struct {
  pthread_mutex_t lock;
  Drop at[MOST_DROPS];
  int last_number;
} Drops;

/// Gives the next bytes of an upload. Returns how many, or 0 or less if there are no more.
typedef int (*ReadUpload)(void* context, void* bytes, size_t room);

/// `drops` must be zeroed.
void drops_init(Drops* drops);

/// Begins one for the list at a path, if there is room for so many bytes.
Outcome drops_begin(Drops* drops, const char* list_path, int64_t bytes, int* number);

/// `name` is the file's path within what was dropped.
Outcome drops_add_file(Drops* drops, int number, const char* name, int64_t bytes, ReadUpload read,
                       void* context);

/// Hands it on to be imported, or throws it away.
Outcome drops_end(Drops* drops, int number, bool keep);

/// The oldest that is complete, or NULL. It must be given back.
Drop* drops_take(Drops* drops);
void drops_give_back(Drops* drops, Drop* drop);

/// Whether any is being sent or imported. One that has been given up on does not count.
bool drops_are_busy(Drops* drops);

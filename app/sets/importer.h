// Adds each complete drop to the open list: a job listens to it, and then it is an edit like any
// other.
#pragma once

#include "app/import/add.h"
#include "app/sets/drops.h"
#include "app/sets/open_list.h"

enum { PROBLEMS_SIZE = 8192 };

typedef struct {
  int drop;  ///< its number
  bool is_done;
  int begun, count;       ///< of the songs to listen to
  char title[NAME_SIZE];  ///< of the last to be begun
  int added, updated, known, unsure;
  char remarks[PROBLEMS_SIZE];   ///< a line for each song that there is something to say of
  char problems[PROBLEMS_SIZE];  ///< a line each
} ImportNews;

/// Starts zeroed.
typedef struct {
  JobQueue queue;
  Job job;
  Drop* drop;  ///< NULL while it is idle
  enum { IMPORT_CLEARING, IMPORT_LISTENING, IMPORT_APPENDING } step;
  Addition addition;
  ListChange change;

  Mutex lock;  ///< over these two
  ImportNews news;
  bool has_news;
} Importer;

bool importer_start(Importer* importer, Error* error);

/// Returns whether there is news.
bool importer_update(Importer* importer, Drops* drops, OpenList* list, ImportNews* news);

/// It does not wait for a drop that is being listened to, and must then stay where it is.
void importer_end(Importer* importer);

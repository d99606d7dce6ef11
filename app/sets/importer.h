// Adds each complete drop to the open list, on a thread that gives way to all others.
#pragma once

#include "app/sets/drops.h"
#include "app/sets/open_list.h"
#include "system/timed_thread.h"

typedef struct {
  int drop;  ///< its number
  bool is_done;
  int begun, count;   ///< of the songs to listen to
  const char* title;  ///< of the last to be begun
  int added, known, unsure;
  const char* problems;  ///< a line each
} ImportNews;

typedef struct {
  OpenList* list;
  Drops* drops;
  void (*tell)(void* context, const ImportNews* news);  ///< on any thread
  void* context;
  int drop;
  TimedThread thread;  ///< to be woken when a drop is complete
} Importer;

/// The first four fields must be set. Complains if it returns false.
bool importer_start(Importer* importer);

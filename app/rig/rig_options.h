// What the user has asked of the JACK client and its connections.
#pragma once

#include <stdbool.h>

enum { MOST_REPEATS = 128 };

typedef struct {
  const char* items[MOST_REPEATS];
  int count;
} List;

typedef struct {
  const char *name, *server;
  List sources, microphones, destinations;
  bool automatic, window, link, timebase, no_latency;
  char** words;  ///< the command line from its command on, to start again with
  int word_count;
} RigOptions;

/// Tells the user one line of news.
typedef void (*Say)(const char* format, ...) __attribute__((format(printf, 1, 2)));

// The parts of the running app.
#pragma once

#include "app/http/http_server.h"
#include "app/server/osc_input.h"
#include "app/sets/importer.h"
#include "app/sets/song_checks.h"

enum { URL_SIZE = 128 };

/// Of its locks, `opening` is taken before the list's, and that before the supervisor's.
typedef struct App {
  Supervisor supervisor;
  OpenList list;
  SongChecks checks;
  Drops drops;
  Importer importer;
  WebSockets screens;
  HttpServer http;
  OscInput osc;

  char own_list[PATH_SIZE];  ///< the one that a new user starts with, in the app's own folder
  pthread_mutex_t opening;   ///< keeps a drop from beginning while another list is opened
  atomic_int previews;       ///< recordings that are being sent
} App;

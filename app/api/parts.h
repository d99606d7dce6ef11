// The parts of the running app. All belong to the event loop's thread.
#pragma once

#include "app/answers/faults.h"
#include "app/api/request.h"
#include "app/api/topics.h"
#include "app/sets/importer.h"
#include "app/sets/song_checks.h"
#include "app/sets/stage_lyrics.h"
#include "app/settings/autosave.h"

enum { URL_SIZE = 128 };

/// What a server adds to the app. Without one, it is zeroed.
typedef struct {
  void* context;

  /// Port 0 is none. After a failure it goes on as it was.
  bool (*listen_for_osc)(void* context, int port, Error* error);

  /// Gives the page's address for other devices. Returns false if they are not let in.
  bool (*find_address)(void* context, char url[URL_SIZE]);

  /// Gives the rows of an address's QR code.
  cJSON* (*draw_code)(const char* url);
} AppNetwork;

struct App {
  Supervisor supervisor;
  Autosave autosave;
  OpenList list;
  SongChecks checks;
  StageLyrics lyrics;
  Drops drops;
  Importer importer;
  Topics topics;
  AppFaults faults;
  AppNetwork network;

  Request* requests;
  JobQueue reading, copying;  ///< for those: of lists and songs, and of uploads
  int previews;               ///< recordings that are being sent
  Recording* previewed;       ///< the last that was sent whole, for `reading` alone to reuse
  unsigned told_changes;      ///< the supervisor's, as of the last setup to be published

  // These never change, so a job may read them.
  char own_list[PATH_SIZE];  ///< the one that a new user starts with, in the app's own folder
  char built_in[PATH_SIZE];  ///< as for a SongSource
};

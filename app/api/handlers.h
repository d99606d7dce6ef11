// The first step of each request, as docs/api.md has them.
#pragma once

#include "app/analysis/doubt.h"
#include "app/api/parts.h"

// The player and the rig, in api_player.c.
Step api_status, api_topic, api_controls, api_control, api_place, api_setup, api_test_sound;
Step api_section, api_measure_latency, api_links, api_new_links;

// Practice, in api_practice.c.
Step api_practise, api_tempo;

// Lists, in api_lists.c.
Step api_lists, api_open_list, api_delete_list, api_change_set;
bool api_may_switch_list(App* app, Error* error);

/// As a request's last step. The path must last as long as the request.
bool api_switch_list(App* app, Request* request, const char* path, Error* error);

// Their library, in api_library.c.
Step api_library, api_change_library;

// A list with all its files, in api_gigs.c.
Step api_export_gig, api_import_gig;

// What is dropped on them, in api_drops.c.
Step api_begin_drop, api_upload, api_import, api_cancel_drop;

// Songs, in api_songs.c.
Step api_song, api_song_sound, api_change_song, api_add_song, api_undo;

// The demo and rehearsals, in api_rehearsal.c.
Step api_demo, api_begin_rehearsal, api_end_rehearsal, api_cancel_rehearsal;

/// As a request's last step: takes the version out of its body, and gives the new one in the
/// answer.
bool api_edit(App* app, Request* request, ListChange change, Error* error);

/// The address by which another device gets this access. Returns false if there is none.
bool api_link(const App* app, Access access, char url[URL_SIZE]);

/// A song of the list, for a job to open.
typedef struct {
  char list[PATH_SIZE];
  int number;  ///< from 0
  ListedSong listed;
  SongGrid grid;
  SongFacts facts;
  Doubt doubt;
  int64_t frame;  ///< the next of its recording to be sent
} OpenSong;

/// Makes that the request's context. Returns NULL if there is no such song.
OpenSong* api_find_song(App* app, Request* request, int number, Error* error);

// The HTTP API, as docs/api.md has it. Each handler's context is the App.
#pragma once

#include "app/server/parts.h"

typedef Outcome Handler(void* app, Request* request);

// The player and the rig, in api_player.c.
Handler api_status, api_topic, api_controls, api_control, api_place, api_setup, api_test_sound;
Handler api_links, api_new_links;

// Lists and what is dropped on them, in api_lists.c.
Handler api_lists, api_open_list, api_begin_drop, api_upload, api_import, api_cancel_drop, api_demo;

// Songs, in api_songs.c.
Handler api_song, api_song_sound, api_change_song, api_add_song, api_undo;

// Rehearsals, in api_rehearsal.c.
Handler api_begin_rehearsal, api_end_rehearsal, api_cancel_rehearsal;

/// The address by which another device gets this access. Returns false if there is none.
bool api_link(App* app, Access access, char url[URL_SIZE]);

/// As api_demo(). It waits for the main thread, so is not for that.
Outcome api_play_demo(App* app);

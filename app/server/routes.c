#include "app/server/routes.h"

#include "app/server/api.h"

// Once released, a route is for ever.
const Route ROUTES[] = {
    {"GET", "/api/status", ACCESS_LOOK, api_status},
    {"GET", "/api/topics/*", ACCESS_LOOK, api_topic},
    {"GET", "/api/controls", ACCESS_LOOK, api_controls},
    {"POST", "/api/controls/*", ACCESS_COMMAND, api_control},
    {"POST", "/api/place", ACCESS_COMMAND, api_place},
    {"POST", "/api/setup", ACCESS_COMMAND, api_setup},
    {"POST", "/api/test-sound", ACCESS_COMMAND, api_test_sound},
    {"POST", "/api/demo", ACCESS_COMMAND, api_demo},
    {"GET", "/api/links", ACCESS_COMMAND, api_links},
    {"POST", "/api/links", ACCESS_COMMAND, api_new_links},
    {"GET", "/api/lists", ACCESS_COMMAND, api_lists},
    {"POST", "/api/lists", ACCESS_COMMAND, api_open_list},
    {"POST", "/api/songs", ACCESS_COMMAND, api_add_song},
    {"GET", "/api/songs/*", ACCESS_COMMAND, api_song},
    {"POST", "/api/songs/*", ACCESS_COMMAND, api_change_song},
    {"GET", "/api/songs/*/sound", ACCESS_COMMAND, api_song_sound},
    {"POST", "/api/undo", ACCESS_COMMAND, api_undo},
    {"POST", "/api/rehearsal", ACCESS_COMMAND, api_begin_rehearsal},
    {"POST", "/api/rehearsal/end", ACCESS_COMMAND, api_end_rehearsal},
    {"DELETE", "/api/rehearsal", ACCESS_COMMAND, api_cancel_rehearsal},
    {"POST", "/api/drops", ACCESS_COMMAND, api_begin_drop},
    {"PUT", "/api/drops/*", ACCESS_COMMAND, api_upload},
    {"POST", "/api/drops/*", ACCESS_COMMAND, api_import},
    {"DELETE", "/api/drops/*", ACCESS_COMMAND, api_cancel_drop},
    {0},
};

// What a song is played for. The app asks for a rehearsal, which lasts until that song has ended.
#pragma once

typedef enum {
  PURPOSE_PERFORM,
  PURPOSE_REHEARSE,    ///< with no part, through any rest, and with no song after it
  PURPOSE_PLAY_ALONG,  ///< the same, but at its own tempo and with no click, as its grid is wrong
  PURPOSE_MEASURE,     ///< no song: hits are told of, and not followed
} Purpose;

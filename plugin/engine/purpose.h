// What a song is played for. The app asks for a rehearsal, which lasts until that song has ended.
#pragma once

typedef enum {
  PURPOSE_PERFORM,
  PURPOSE_REHEARSE,    ///< with no part, through any rest, and with no song after it
  PURPOSE_PLAY_ALONG,  ///< the same, but at its own tempo and with no click, as its grid is wrong
  PURPOSE_MEASURE,     ///< no song: hits are told of, and not followed
} Purpose;

/// A section that goes round at a tempo of its own.
typedef struct {
  int percent;  ///< of its written tempo; 0 for no practice
  int section;  ///< as the song is written, from 0; or -1 for the one that has been chosen
  int alone;    ///< as for stems_leave_alone(), or 0
} Practice;

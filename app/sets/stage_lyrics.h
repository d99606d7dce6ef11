// Keeps the lyrics of the song that is on stage, which it reads in the background.
#pragma once

#include "app/lyrics/lyrics.h"
#include "app/sets/open_list.h"

typedef struct {
  char title[NAME_SIZE];  ///< of their song
  bool is_named;          ///< it names a file
  Lyrics lyrics;          ///< timed
  Error fault;            ///< empty if there is none
} SongWords;

/// Starts zeroed, but for the first.
typedef struct {
  const char* built_in;  ///< as for a SongSource
  SongWords shown;
  JobQueue queue;
  Job job;
  bool is_reading;
  int number;       ///< from 0,
  int64_t edition;  ///< and of the list, as they were last read
  char list[PATH_SIZE];
  ListedSong song;
  SongWords read;
} StageLyrics;

/// `edition` must change whenever the list or its files do.
void stage_lyrics_update(StageLyrics* lyrics, const ListText* text, int song, int64_t edition);
void stage_lyrics_end(StageLyrics* lyrics);

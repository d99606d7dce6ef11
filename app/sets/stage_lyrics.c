#include "app/sets/stage_lyrics.h"

#include <string.h>

#include "app/edit/song_grid.h"
#include "app/lyrics/song_lyrics.h"

static void read_words(void* context) {
  StageLyrics* lyrics = context;
  SongWords* words = &lyrics->read;
  SongGrid grid = {0};
  *words = (SongWords){.is_named = *lyrics->song.lyrics != '\0'};
  memcpy(words->title, lyrics->song.name, NAME_SIZE);
  const bool is_read =
      song_lyrics_read(lyrics->list, &lyrics->song, &words->lyrics, &words->fault) &&
      (words->lyrics.is_timed || !words->is_named ||
       (song_grid_open(&grid, lyrics->list, &lyrics->song, lyrics->built_in, ANALYSIS_RATE_HZ,
                       &words->fault) &&
        song_lyrics_place(&words->lyrics, grid.clip, &words->fault)));
  if (!is_read) lyrics_free(&words->lyrics);
  song_grid_free(&grid);
}

// If their file goes bad in mid-song, the last good words stay.
static void show(StageLyrics* lyrics) {
  SongWords* shown = &lyrics->shown;
  if (*lyrics->read.fault.text && !strcmp(shown->title, lyrics->read.title)) {
    lyrics->read.lyrics = shown->lyrics;
  } else {
    lyrics_free(&shown->lyrics);
  }
  *shown = lyrics->read;
  lyrics->read.lyrics = (Lyrics){0};
  lyrics->is_reading = false;
}

void stage_lyrics_update(StageLyrics* lyrics, const ListText* text, int song, int64_t edition) {
  if (lyrics->job.is_busy) return;
  if (lyrics->is_reading) show(lyrics);
  if (song < 0 || song >= text->list.count ||
      (*lyrics->list && song == lyrics->number && edition == lyrics->edition)) {
    return;
  }
  lyrics->number = song;
  lyrics->edition = edition;
  lyrics->song = text->list.songs[song];
  memcpy(lyrics->list, text->path, PATH_SIZE);
  lyrics->is_reading = true;
  job_start(&lyrics->job, &lyrics->queue, read_words, lyrics);
}

void stage_lyrics_end(StageLyrics* lyrics) {
  job_queue_end(&lyrics->queue);
  lyrics_free(&lyrics->shown.lyrics);
  lyrics_free(&lyrics->read.lyrics);
}

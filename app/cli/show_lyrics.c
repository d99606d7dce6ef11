#include "app/cli/show_lyrics.h"

#if FOREBEAT_SOUND
#include <stdio.h>
#include <string.h>

#include "app/edit/song_grid.h"
#include "app/lyrics/song_lyrics.h"
#include "clip/part_reader.h"
#include "clip/tempo_map.h"

static const double EARLY_BEATS = 0.05;  // a time is often rounded down

static void print_lines(const Lyrics* lyrics, Clip* clip) {
  const Chart chart = clip_written_chart(clip);
  const TempoMap map =
      tempo_map_for_timecode(tempo_map_of(clip, chart.beat, (RecordingSettings){0}));
  for (const LyricLine* line = lyrics->lines; line < lyrics->lines + lyrics->count; line++) {
    char text[LYRIC_SIZE];
    const ChartBar bar = chart_bar_at(&chart, tempo_map_beats(&map, line->time_s) + EARLY_BEATS);
    lyric_with_chords(line->text, text);
    printf("%ld\t%.2f\t%s\n", (long)bar.number + 1, line->time_s, text);
  }
}

static bool show(const ListText* text, const ListedSong* song, Error* error) {
  Lyrics lyrics = {0};
  SongGrid grid = {0};
  const bool is_read = (*song->lyrics || fail(error, "%s has no lyrics", song->name)) &&
                       song_lyrics_read(text->path, song, &lyrics, error) &&
                       song_grid_open(&grid, text->path, song, NULL, ANALYSIS_RATE_HZ, error) &&
                       song_lyrics_place(&lyrics, grid.clip, error);
  if (is_read) print_lines(&lyrics, grid.clip);
  lyrics_free(&lyrics);
  song_grid_free(&grid);
  return is_read;
}

bool show_lyrics(const char* list_path, const char* song, Error* error) {
  ListText text = {0};
  if (!file_is_there(list_path)) return fail(error, "%s: there is no such file", list_path);
  const bool is_read = list_text_read(&text, list_path, error);
  const int number = is_read ? list_text_find_song(&text, song, error) : -1;
  const bool is_shown = number >= 0 && show(&text, &text.list.songs[number], error);
  list_text_free(&text);
  return is_read ? is_shown : fail(error, "%s: %s", list_path, error->text);
}
#endif

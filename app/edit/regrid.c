#include "app/edit/regrid.h"

#include <stdio.h>

#include "app/edit/click_preview.h"
#include "app/edit/timing_output.h"
#include "host-test/complain.h"

#define PREVIEW_RATE_HZ 48000

static bool open_song(const ListText* text, const ListedSong* song, SongGrid* grid) {
  LoadError error;
  if (!song_grid_open(grid, text->path, song, NULL, PREVIEW_RATE_HZ, &error)) {
    return complain("%s: %s", text->path, error.text);
  }
  return grid->clip->recording ||
         complain("%s has no recording, and so no grid to hear or mend", song->name);
}

static bool show(const RegridJob* job, const ListedSong* song, const SongGrid* grid,
                 const Timing* timing) {
  char described[TIMING_TEXT_SIZE];
  timing_describe(timing, described);
  (void)fprintf(job->audio ? stderr : stdout, "%s: %s, bar 1 at %.3f s\n", song->name, described,
                fmax(timing_start_s(timing), 0));
  return !job->audio || click_preview_write(grid, &timing->grid, job->audio);
}

static bool regrid_song(const RegridJob* job, ListText* text, int song, const SongGrid* grid) {
  const TimingEdit edit = job->edit;
  if (!edit.doublings && edit.move_beats == 0 && !edit.meter) {
    return show(job, &text->list.songs[song], grid, &grid->timing);
  }
  Timing edited = {0};
  const bool done = (timing_edit(&grid->timing, edit, &edited) || complain("out of memory")) &&
                    song_grid_replace(grid, &edited, text, song) && list_text_write(text) &&
                    show(job, &text->list.songs[song], grid, &edited);
  grid_free(&edited.grid);
  return done;
}

bool regrid(const RegridJob* job) {
  ListText text = {0};
  SongGrid grid = {0};
  const int song =
      list_text_open(&text, job->list_path) ? list_text_find_song(&text, job->song) : -1;
  const bool done = song >= 0 && open_song(&text, &text.list.songs[song], &grid) &&
                    regrid_song(job, &text, song, &grid);
  song_grid_free(&grid);
  list_text_free(&text);
  return done;
}

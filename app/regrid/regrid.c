#include "app/regrid/regrid.h"

#include <stdio.h>

#include "app/edit/grid_change.h"
#include "app/edit/timing_output.h"
#include "app/edit/transaction.h"
#include "app/regrid/click_preview.h"
#include "app/regrid/one_tempo.h"

#define PREVIEW_RATE_HZ 48000

static bool open_song(const ListText* text, const ListedSong* song, SongGrid* grid, Error* error) {
  if (!song_grid_open(grid, text->path, song, NULL, PREVIEW_RATE_HZ, error)) {
    return fail(error, "%s: %s", text->path, error->text);
  }
  return grid->clip->recording ||
         fail(error, "%s has no recording, and so no grid to hear or mend", song->name);
}

static bool show(const RegridJob* job, const ListedSong* song, const SongGrid* grid,
                 const Timing* timing, Error* error) {
  char described[TIMING_TEXT_SIZE];
  timing_describe(timing, described);
  (void)fprintf(job->audio ? stderr : stdout, "%s: %s, bar 1 at %.3f s\n", song->name, described,
                fmax(timing_start_s(timing), 0));
  return !job->audio || click_preview_write(grid, &timing->grid, job->audio, error);
}

static bool fit_one_tempo(const ListText* text, int song, Timing* timing, Error* error) {
  SongGrid grid = {0};
  const bool made =
      song_grid_open(&grid, text->path, &text->list.songs[song], NULL, ANALYSIS_RATE_HZ, error) &&
      one_tempo_fit(&grid, timing, error);
  song_grid_free(&grid);
  return made;
}

// The lock is released before the song is heard, which takes minutes.
static bool regrid_song(const RegridJob* job, Transaction* transaction, ListText* text, int song,
                        const SongGrid* grid, Error* error) {
  const GridEdit edit = job->edit;
  const bool mends = job->has_one_tempo || edit.doublings || edit.move_beats != 0 || edit.meter;
  char label[LABEL_SIZE];
  (void)snprintf(label, sizeof label, "the grid of %s", text->list.songs[song].name);
  Timing steady = {0};
  Timing edited = {0};
  const Timing* old = job->has_one_tempo ? &steady : &grid->timing;
  const bool done = (!job->has_one_tempo || fit_one_tempo(text, song, &steady, error)) &&
                    (!mends || ((timing_edit(old, edit, &edited) || fail_for_memory(error)) &&
                                grid_change(grid, &edited, text, song, error))) &&
                    transaction_commit(transaction, label, error) &&
                    show(job, &text->list.songs[song], grid, mends ? &edited : old, error);
  grid_free(&steady.grid);
  grid_free(&edited.grid);
  return done;
}

bool regrid(const RegridJob* job, Error* error) {
  Transaction transaction = {0};
  ListText* text = &transaction.text;
  SongGrid grid = {0};
  int song = transaction_open(&transaction, job->list_path, error)
                 ? list_text_find_song(text, job->song, error)
                 : -1;
  if (song >= 0) text = list_text_home(text, &song, KEY_TEMPO);
  const bool done = song >= 0 && open_song(text, &text->list.songs[song], &grid, error) &&
                    regrid_song(job, &transaction, text, song, &grid, error);
  song_grid_free(&grid);
  transaction_end(&transaction);
  return done;
}

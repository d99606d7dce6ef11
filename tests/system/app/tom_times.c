// tom-times LIST SONG: prints the seconds of its recording at which a song's part has a tom.
#include <stdio.h>
#include <stdlib.h>

#include "app/edit/song_grid.h"
#include "setlist/library.h"

int main(int argc, char** argv) {
  SetList list;
  SongGrid grid = {0};
  Error error;
  if (argc != 3 || !library_read_list(argv[1], &list, &error) ||
      !song_grid_open(&grid, argv[1], &list.songs[strtol(argv[2], NULL, 10) - 1], NULL, 8000,
                      &error)) {
    return 1;
  }
  const DrumPart* part = &grid.clip->drums;
  for (const PartStroke* at = part->strokes; at < part->strokes + part->stroke_count; at++) {
    if (!at->stroke.velocity[DRUM_TOM]) continue;
    printf("%f\n", grid_time_s(&grid.timing.grid, grid.timing.pickup + at->quarters));
  }
  song_grid_free(&grid);
  set_list_free(&list);
  return 0;
}

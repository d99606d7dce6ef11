// Ties a song's sections and its drum part to moments of its recording, so that they stay with the
// music through any series of changes to its grid.
#pragma once

#include "app/edit/song_grid.h"

/// Before the song gets another timing, which is NULL if it is not known. Sections that will be on
/// its bar lines are written as bars, and any others as seconds.
bool moments_keep(const SongGrid* grid, const Timing* timing, ListText* text, int song,
                  Error* error);

/// Gives it sections by the bars of its present grid. Any that has not been moved keeps its moment.
bool moments_set_sections(const SongGrid* grid, const Section* sections, int count, ListText* text,
                          int song, Error* error);

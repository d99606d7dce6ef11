// Says what has been found in a song, for people.
#pragma once

#include <stdio.h>

#include "app/import/song_report.h"
#include "app/import/song_update.h"

/// One line: its tempo, meter and length, how sure they are, and its remarks.
void song_summary_write(FILE* output, const SongFiles* files, const SongReport* report,
                        StemKinds live);

/// What is not played in the hall and why, and what cannot be helped. Each begins with "; ".
void song_summary_remark(FILE* output, const SongFiles* files, const SongReport* report,
                         StemKinds live);

/// The same for what a known song has been given.
void song_summary_update(FILE* output, const SongUpdate* update);

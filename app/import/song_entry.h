// Puts a song that has been listened to into a set list.
#pragma once

#include <stdio.h>

#include "app/edit/list_text.h"
#include "app/import/song_report.h"
#include "base/log.h"

/// Appends its lines, and adds any tempo map beside its clip. If another MIDI file is in the way
/// of that, the report becomes unsure, and the log says so.
bool song_entry_add(ListText* text, const SongFiles* files, SongReport* report, double target_lufs,
                    Log log, Error* error);

/// One line: its tempo, meter and length, and how sure they are.
void song_entry_describe(FILE* output, const SongFiles* files, const SongReport* report);

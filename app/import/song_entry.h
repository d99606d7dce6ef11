// Puts a song that has been listened to into a set list, or into its library.
#pragma once

#include "app/edit/list_text.h"
#include "app/import/song_report.h"
#include "base/log.h"

typedef struct {
  const SongFiles* files;
  SongReport* report;
  double target_lufs;
  Log log;
} HeardSong;

/// Appends its lines, and adds any tempo map beside its clip. If another MIDI file is in the way
/// of that, the report becomes unsure, and the log says so.
bool song_entry_add(ListText* text, HeardSong heard, Error* error);

/// Gives those files, and their level, to a song of the text that `home` is. It gets their timing
/// too, unless it is to keep its own.
bool song_entry_replace(ListText* home, int song, HeardSong heard, bool keeps_timing, Error* error);

/// States a stem's kind only if its name would not give it.
Routing song_entry_routing(const ListedSong* song, const char* typed, Routing routing);

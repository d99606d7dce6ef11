// How loud a set's new songs are to be.
#pragma once

#include "app/analysis/song_files.h"
#include "app/edit/list_text.h"

/// In LUFS: as loud as the first songs of the list, or of its library, are played; if it has
/// recordings.
double loudness_target(const ListText* text);

/// Saves it from hearing a song again, in this run, until its files or its mix have changed.
void loudness_remember(const SongFiles* files, StemKinds live, double lufs);

/// What is left out of a song's loudness. A level is for every gig, so only the drums can be.
static inline StemKinds loudness_live(const ListText* text) {
  return text->defaults.live & 1U << STEM_DRUMS;
}

// The band's library: each of its songs once, in the form of a set list. A list that names it has
// the keys of its songs, by their titles. Not for the audio thread.
#pragma once

#include "setlist/set_list.h"

/// Reads a list, with all that its library gives it.
bool library_read_list(const char* path, SetList* list, Error* error);

/// Finds the library that the list at a path names.
bool library_find(const char* list_path, const SetList* list, char path[PATH_SIZE], Error* error);

/// Puts that library's name before a cause. Returns false.
bool library_failed(const SetList* list, Error* error);

/// The number of the song with just this title, from 0; or else of the only one whose title looks
/// like it; or -1.
int library_find_song(const SetList* library, const char* title);

/// The same for the song that one of a list's stands for.
int library_song_of(const SetList* library, const ListedSong* song);

/// Gives each song of a list its library's keys. Fails only if a song gets too many stems, or too
/// long a path.
bool library_apply(const SetList* library, SetList* list, Error* error);

// Learns a song's drum part from one playing of it, with whatever else the list does not say: its
// meter, odd bars and sections, or the grid of its recording.
#pragma once

#include "app/edit/history.h"
#include "app/rehearse/drum_take.h"
#include "clip/clip.h"

#define REHEARSAL_OF "the rehearsal of "

enum { LEARNED_SIZE = 512 };

typedef struct {
  DrumTake* take;
  int song;       ///< from 0
  bool is_along;  ///< with its recording as that is, whose times the take has unless it has a cue
  const char* built_in;        ///< as for a SongSource
  char learned[LEARNED_SIZE];  ///< for people, once it is done
  char part[PATH_SIZE];        ///< the file that has it
} Rehearsal;

/// Whether a song can be rehearsed in that way at all.
bool rehearsal_suits(const ListedSong* song, const Clip* clip, bool is_along, Error* error);

/// What it is called when it is to be undone.
void rehearsal_label(const ListedSong* song, char label[LABEL_SIZE]);

/// Changes the text and its files, which are then to be written.
bool rehearsal_apply(Rehearsal* rehearsal, ListText* text, Error* error);

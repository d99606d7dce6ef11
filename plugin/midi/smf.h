// Standard MIDI Files. Not for the audio thread.
//
// Each call returns NULL, or the cause of its failure in plain words.
#pragma once

#include <stdio.h>

#include "midi/sequence.h"

/// A symphony takes about one of these.
enum { SMF_MOST_MEBIBYTES = 16 };

/// In a Sequence, a meta event is SMF_META, its type, and its data.
enum {
  SMF_META = 0xFF,
  META_TRACK_NAME = 3,  ///< its data begins with the one channel that the track has notes on
  META_MARKER = 6,
  META_DEVICE = 9,
  META_PORT = 0x21,
  META_END = 0x2F,
  META_TEMPO = 0x51,
  META_SIGNATURE = 0x58
};

/// Reads types 0, 1 and 2, plain or wrapped in RIFF. Tempi, time signatures, markers and the names
/// of tracks go in `metas`, unless that is NULL. Several ports are made one, as ports.h says. On
/// failure both are left empty.
const char* smf_parse(const uint8_t* bytes, size_t size, Sequence* sequence, Sequence* metas);
const char* smf_read(const char* path, Sequence* sequence, Sequence* metas);

/// The length of a quarter note, from a tempo's meta event.
double smf_quarter_s(const Sequence* metas, const Event* tempo);

/// Writes type 0 at 120 BPM, placing each event by its `time_s` to 1/48,000 s.
const char* smf_write(FILE* file, const Sequence* sequence);

/// The same for a sequence that has its own tempi, placing each event by its `quarters`.
const char* smf_write_score(FILE* file, const Sequence* sequence);

// Writes backing clips for the tests. Times are in quarter notes, and channels from 1.
#pragma once

#include "rig.h"

void score_send(Sequence* score, double quarters, Message message);
void score_note(Sequence* score, double quarters, double length, int channel, int note);
void score_meter(Sequence* score, double quarters, int beats, int unit);

void score_marker(Sequence* score, double quarters, const char* name);
void score_tempo(Sequence* score, double quarters, double bpm);

/// Adds a General MIDI reset.
void score_reset(Sequence* score, double quarters);

/// Writes it to a new file, and frees it. Returns the path.
const char* score_write(Sequence* score);

/// The same, under a name.
const char* score_write_as(Sequence* score, const char* folder, const char* name);

const char* write_text(const char* folder, const char* name, const char* text);

/// A clip whose key on channel 2 tells its bar: `first_key` in the first. It has a note on each of
/// its downbeats, and `bpm` as its tempo unless that is 0.
const char* write_bars(const char* folder, const char* name, int bars, int first_key, double bpm);

/// Preset `backing` with a set list, which is written into a folder.
Rig* rig_listed(PluginKind kind, const char* folder, const char* list, double bpm);

/// Preset `backing` with a score as its clip, and a count-in and some bars of ROCK.
Rig* rig_scored(Sequence* score, double bpm, int bars);

/// The output's one note on a beat of the drummer's, or 0 if it has none or several.
int rig_note_on_beat(const Rig* rig, double beat);

/// Checks the key on some of the drummer's downbeats, whose first is bar 1: `first_key` and on, or
/// 0 for silence.
void check_bars_played(const Rig* rig, int first_bar, int bars, int first_key);

/// The output's last channel message of a kind before a time, or none. `data1` may be ANY_NOTE.
Message rig_last(const Rig* rig, int status, int data1, double before_s);

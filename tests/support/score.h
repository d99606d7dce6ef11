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

/// Preset `backing` with that as its clip, and a count-in and some bars of ROCK.
Rig* rig_scored(Sequence* score, double bpm, int bars);

/// The output's one note on a beat of the drummer's, or 0 if it has none or several.
int rig_note_on_beat(const Rig* rig, double beat);

/// The output's last channel message of a kind before a time, or none. `data1` may be ANY_NOTE.
Message rig_last(const Rig* rig, int status, int data1, double before_s);

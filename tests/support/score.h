// Writes backing clips for the tests. Times are in quarter notes, and channels from 1.
#pragma once

#include "rig.h"

void score_send(Sequence* score, double quarters, Message message);
void score_note(Sequence* score, double quarters, double length, int channel, int note);
void score_meter(Sequence* score, double quarters, int beats, int unit);

/// Adds a General MIDI reset.
void score_reset(Sequence* score, double quarters);

/// Writes it to a new file, and frees it. Returns the path.
const char* score_write(Sequence* score);

/// Preset `backing` with that as its clip, and a count-in and some bars of ROCK.
Rig* rig_scored(Sequence* score, double bpm, int bars);

/// The output's last channel message of a kind before a time, or none. `data1` may be ANY_NOTE.
Message rig_last(const Rig* rig, int status, int data1, double before_s);

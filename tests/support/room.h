// Forebeat Stage with a microphone, in a room with a drummer and perhaps its own speakers.
#pragma once

#include "sound.h"
#include "synthesis.h"

typedef struct {
  Rig* rig;         ///< its drummer is heard only by the microphone
  Sequence midi;    ///< what reaches the MIDI input beside that
  MonoSound track;  ///< what the microphone hears, but for the speakers
  float speakers;   ///< the gain from our left output to the microphone
  Sound played;
  Sequence heard;
  bool had_wrong_gain;
} Room;

Room* room_new(const char* preset, double bpm, double rate_hz, uint32_t block);

/// At 48 kHz, with a stick count-in and some bars of ROCK written.
Room* room_counted(const char* preset, double bpm, int bars);
void room_free(Room* room);

/// Makes the track from what the drummer has written, with some seconds of quiet after it.
void room_record(Room* room, double peak_db, double after_s);

/// Runs to the end of the track.
void room_run(Room* room);

/// The strokes that it has heard within 15 ms of a time. Valid as long as notes_in()'s.
const Notes* room_heard(const Room* room, int note, double near_s);

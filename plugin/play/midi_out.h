// Every MIDI message goes out through here, which sees to it that each note ends, even when the
// host's buffer is full. Real-time safe.
#pragma once

#include "midi/message.h"

/// Writes a message if room for `spare` note-offs would remain. Returns whether it did.
typedef bool (*WriteMidi)(void* context, const uint8_t* bytes, size_t size, int spare);

/// Is told of each note that a player has begun.
typedef void (*NotePlayed)(void* context, Message note);

/// Whose note it is, so that each can be released alone.
typedef enum { OWNER_PLAYER = 1, OWNER_THRU = 2 } Owner;

enum { MOST_TIMED_NOTES = 160 };

typedef struct {
  double ends_s;
  uint8_t channel, note;
  Owner owner;
} TimedNote;

typedef struct {
  WriteMidi write;
  NotePlayed played;  ///< may be NULL
  void* context;
  uint8_t notes[MIDI_CHANNELS][MIDI_NOTES];  ///< owners, and whether a note-off is owed
  uint8_t pedals[MIDI_CHANNELS][3];          ///< the same for sustain, sostenuto and pitch bend
  int sounding, owed;
  bool stop_owed;
  TimedNote timed[MOST_TIMED_NOTES];  ///< the soonest to end is last
  int timed_count;
} MidiOut;

void midi_out_init(MidiOut* out, WriteMidi write, NotePlayed played, void* context);

/// Sends what did not fit in earlier blocks. Call it first in each block.
void midi_out_flush(MidiOut* out);

/// Sends any message as it is, keeping track of what it starts and ends. Returns whether it went.
bool midi_out_send(MidiOut* out, Owner owner, const uint8_t* bytes, size_t size);

/// Plays a note until `ends_s`, first ending the same note if it still sounds.
void midi_out_play(MidiOut* out, int channel, int note, int velocity, double ends_s);

/// The same for a note that is the drummer's, not a player's.
void midi_out_relay(MidiOut* out, int channel, int note, int velocity, double ends_s);

/// Ends a player's note, if it sounds.
void midi_out_end_note(MidiOut* out, int channel, int note);

/// Sends MIDI Stop, now or as soon as there is room.
void midi_out_send_stop(MidiOut* out);

/// Ends an owner's notes, lifts its pedals and centres its pitch bend.
void midi_out_release(MidiOut* out, Owner owner);

/// When the next timed note ends, or infinity; and ends it.
double midi_out_due_s(const MidiOut* out);
void midi_out_step(MidiOut* out);

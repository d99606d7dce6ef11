// The built plugin, loaded through lilv, with a generated drummer at its input.
#pragma once

#include "app/demo/drummer.h"
#include "check.h"
#include "host-test/offline.h"
#include "host-test/state.h"
#include "lv2/instance.h"
#include "session/readout.h"
#include "song/follower.h"

enum { DOWNBEAT = 76, BEAT = 77, ANY_NOTE = -1, MOST_NOTES = 8192 };

typedef struct {
  Host* host;
  Offline offline;
  Drummer drummer;
} Rig;

typedef struct {
  double time_s;
  int channel, note, velocity;  ///< the channel from 1
} Note;

typedef struct {
  int count;
  Note at[MOST_NOTES];
} Notes;

extern const char* const PRESET_NAMES[10];

const Bundle* rig_bundle(void);

/// The MIDI plugin at 48 kHz, in blocks of 256.
Rig* rig_new(const char* preset, double bpm);
Rig* rig_new_at(const char* preset, double bpm, double rate_hz, uint32_t block);

/// The same, with a count-in and some bars of ROCK written but not yet played.
Rig* rig_counted(const char* preset, double bpm, int bars);

/// Puts a new instance of either plugin in place of one that has not run yet, with its controls.
Rig* rig_as(PluginKind kind, Rig* rig);

/// Also checks that every note has ended once the plugin is silenced.
void rig_free(Rig* rig);

void rig_set(Rig* rig, const char* symbol, double value);
double rig_get(const Rig* rig, const char* symbol);
static inline int rig_choice(const Rig* rig, const char* symbol) {
  return (int)rig_get(rig, symbol);
}

/// Holds a trigger on for one frame.
void rig_press(Rig* rig, const char* symbol);

/// Runs to a time, or to the end of what the drummer has written.
void rig_until(Rig* rig, double time_s);
void rig_play(Rig* rig);

/// The time of one of the drummer's beats, or of a point between two.
double rig_beat_s(const Rig* rig, double beat);

/// The note-ons of a sequence, or of the output, in a span of time. Valid until the next call.
const Notes* notes_in(const Sequence* midi, int note, double from_s, double to_s);
const Notes* rig_notes(const Rig* rig, int note, double from_s, double to_s);

/// Asks for a text parameter as a host does, and says whether it has some words, or is empty.
bool rig_text_has(Rig* rig, Text wanted, const char* words);

/// What the window would show now. It takes a moment.
Readout rig_display(Rig* rig);

/// How many of the output's notes have not ended.
int rig_sounding(const Rig* rig);

/// How many of the output's messages begin with this byte.
int rig_count(const Rig* rig, uint8_t status);

/// How many of the drummer's beats, from `first` on, lack just one click of the right kind within
/// `window_s`, plus how many other clicks there are in that time.
int rig_wrong_clicks(const Rig* rig, int first, double window_s);

bool sequences_equal(const Sequence* a, const Sequence* b);

/// A new empty folder, removed when the tests end. The path is valid until then.
const char* scratch_folder(void);
const char* scratch_path(const char* folder, const char* name);
void write_midi_file(const char* path, const Sequence* midi);

/// What the plugin wraps. Its calls for the audio thread may be made between blocks.
static inline Processor* rig_processor(const Rig* rig) {
  return &((Instance*)lilv_instance_get_handle(rig->host->instance))->processor;
}

/// Tells it of lost time and latency, as Forebeat's own program does.
static inline void rig_set_timing(Rig* rig, HostTiming timing) {
  rig->host->frame += timing.lost_frames;
  if (timing.lost_frames) rig->host->resume_frame = rig->host->frame;
  processor_set_timing(rig_processor(rig), timing);
}

// The whole of Forebeat without a host: MIDI, attacks and settings in; MIDI, cues and status out.
//
// Time is a count of frames. Everything happens at a frame of its own, never at a block's edge,
// so the output does not depend on block size. All but engine_new() and engine_free() is
// real-time safe, and belongs to the audio thread.
#pragma once

#include "engine/beat_mode.h"
#include "engine/interval_mode.h"
#include "listen/echo.h"
#include "listen/hat_pedal.h"
#include "listen/presses.h"
#include "listen/song_select.h"

/// Where the engine's output goes. Any call may read `Engine.frame` for its time.
typedef struct {
  void* context;
  WriteMidi write_midi;
  void (*send_cue)(void* context, Cue cue);
  void (*note_hit)(void* context, Hit hit);  ///< told of each onset that is heard; may be NULL
  NotePlayed note_played;                    ///< may be NULL
  void (*sound_click)(void* context, ClickKind kind);  ///< may be NULL
  void (*say)(void* context, Utterance utterance);     ///< may be NULL
} EngineOutput;

typedef struct {
  MicLevel level;
  Filter filter;
  Echo echo;
  uint32_t starts;            ///< the follower's, when it last heard an attack
  double triggered_s[DRUMS];  ///< when MIDI last gave each drum
} Microphone;

typedef struct {
  double rate_hz;
  int64_t frame;
  int64_t due_frame;     ///< the next at which anything happens
  int64_t resume_frame;  ///< the end of the time that was last lost
  EngineOutput output;
  Settings controls;  ///< as the host last gave them
  Settings settings;  ///< the same, with the latency, and what footswitches have changed
  bool configured;
  int64_t settled_frame;  ///< before it, a control that moves is part of a state being loaded
  Latency latency;
  float host_bpm;
  unsigned songs_left;  ///< Beat mode's count of them, as of the last Repeat to be ended

  unsigned songs_chosen;  ///< the same of changes of song, for practice
  PadMap pads;
  uint32_t pads_version;  ///< counts the pads learned
  Role learning;
  Presses presses;
  SongSelect song_select;
  bool hears_backlog;  ///< what comes in may have waited through a stall of the host's

  HatPedal hat_pedal;
  Filter filter;
  Microphone mic;
  MidiOut midi_out;
  BeatMode beat;
  IntervalMode interval;
} Engine;

/// Returns NULL if memory runs out.
Engine* engine_new(double rate_hz, EngineOutput output);
void engine_free(Engine* engine);

static inline double engine_now_s(const Engine* engine) {
  return (double)engine->frame / engine->rate_hz;
}

/// Call first in each block, to send the note-offs that the last had no room for.
void engine_begin_block(Engine* engine);

/// Takes new settings at the present frame. A trigger acts when it goes from off to on.
void engine_configure(Engine* engine, const Settings* controls);
void engine_hint_tempo(Engine* engine, float host_bpm);

/// Adds the rig's latency to the leads.
void engine_set_latency(Engine* engine, Latency latency);

/// Does all that is due before `frame`, which then is the present.
void engine_advance(Engine* engine, int64_t frame);

/// Moves on over frames that the host never ran, without the notes and cues that fell in them.
/// Anything else that did goes out at once, though `Engine.frame` is then in the past.
void engine_skip(Engine* engine, int64_t frames);

/// Does what a button, pad or trigger port stands for.
void engine_command(Engine* engine, Role role);

/// The same for a caller with no ports. Hold and Repeat are turned on or off.
void engine_press(Engine* engine, Role role, bool on);

/// Ends the song, and forgets its tempo and groove.
void engine_reset(Engine* engine);

/// Takes a hit that has been admitted. It may lie up to `Settings.patience_s` in the past.
void engine_hear(Engine* engine, Hit hit);

/// To be called after a change to the latency or to whether the microphone is silent.
void engine_derive_settings(Engine* engine);

/// To be called after a change to `settings`; and after one to what a mode has to do.
void engine_apply_settings(Engine* engine);
void engine_plan(Engine* engine);

/// Ends the song and every note. A recalled song is kept.
void engine_restart(Engine* engine);

/// After a fault, as beat_mode_interrupt(): mere playing will not start the song from its top.
void engine_interrupt(Engine* engine, Ramp place);

/// Takes up a saved state: its pads, and the song to expect. The triggers and `learn` that it was
/// saved with do not act, whether the host sets them just before this or just after.
void engine_restore(Engine* engine, const PadMap* pads, const Song* song);

/// Takes ownership of a clip for the backing player; NULL is silence.
void engine_offer_clip(Engine* engine, Clip* clip);

/// Ends any song that is playing, unless it is this one or the set list has no such song.
void engine_choose_song(Engine* engine, int song);

/// Goes to a section, from 0, at the end of the present one. Between songs, the next starts there.
void engine_choose_section(Engine* engine, int section);

/// Begins practice, changes it, or with no percent ends it. Go or a count-in then starts the loop.
void engine_practise(Engine* engine, Practice practice);

/// For the song that has been chosen.
void engine_set_purpose(Engine* engine, Purpose purpose);

/// Takes up an edit of the set list. A song that is playing goes on as it was.
void engine_renumber_songs(Engine* engine, const Renumbering* renumbering);

Status engine_status(const Engine* engine);

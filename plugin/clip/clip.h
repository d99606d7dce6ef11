// A song that is ready to play: its form, its MIDI, its audio, and what the set list says of it.
#pragma once

#include "clip/midi_part.h"
#include "clip/recording.h"
#include "form/arrangement.h"
#include "kinds/channel_kinds.h"
#include "part/drum_part.h"
#include "setlist/clip_files.h"
#include "setlist/listed_song.h"
#include "setlist/renumbering.h"
#include "speech/spoken_word.h"

/// A song's place in a set list.
typedef struct {
  unsigned list;      ///< tells one loading of a list from another
  int number, count;  ///< from 0; and 0 for a clip by itself
  char name[NAME_SIZE], next_name[NAME_SIZE];
  SkippedSongs skipped;
} SongInfo;

/// What is said for the sections of one name.
typedef struct {
  char name[NAME_SIZE];
  int word;        ///< of the vocabulary,
  SpokenWord own;  ///< unless the band has recorded this
} SectionCall;

typedef struct Clip {
  SongInfo info;
  SongOptions options;
  Form form;
  MidiPart notes;  ///< empty if there is no MIDI
  ChannelKinds channels;
  Recording* recording;     ///< or NULL
  Recording* replaced;      ///< the mix that its song had before it, which may still be fading
  float gain;               ///< at which that is played, but for what it has for the ears
  DrumPart drums;           ///< what the drummer plays, if that is known
  DrumPart arranged_drums;  ///< the same in its order, if it has one
  SectionOrder order;
  double opening_quarters;  ///< where that order begins
  SectionSends sends;
  SectionCall* calls;  ///< if it has spoken cues
  int call_count;
  int semitones;
  bool is_recorded;           ///< it names audio files, whether or not they have been loaded
  bool has_guide;             ///< among those, which is heard
  bool has_own_click;         ///< on one side of that
  bool has_written_sections;  ///< in the set list or the MIDI file, and so not from its markers
  Markers timed_sections;     ///< those that the set list gives in seconds
  bool has_own_part;          ///< in a file, and not on its drum channel
  bool has_bars_of_part;      ///< which that file has given its form
  bool is_unheard;            ///< its MIDI is only there for its bars
  bool has_lead_in;           ///< its MIDI file is a tempo map that Forebeat wrote
  Sequence tempi;             ///< the MIDI file's tempo events, as it has them
  Sequence bar_times;         ///< of a part that is tied to its recording: a time for each bar line
  double origin_quarters;     ///< where the first full bar is among those
  double pickup_quarters;     ///< how long before it the song begins
  struct Clip* next;          ///< links clips that are waiting to be freed
} Clip;

/// How audio files are loaded. With no decoder, a listed song does without its audio.
typedef struct {
  const Decoder* decoder;
  double rate_hz;
} AudioSupport;

// None of these is for the audio thread.

/// Loads a clip. `listed` is NULL for one by itself; otherwise it may have no file. Returns NULL on
/// failure.
Clip* clip_load(const ClipFiles* files, const ListedSong* listed, AudioSupport audio, Error* error);

/// The same for a listed song's MIDI file of which nothing is to be sent.
Clip* clip_load_unheard(const ClipFiles* files, const ListedSong* listed, Error* error);

/// Adds one of its stems to a listed song. No audio may have been decoded yet.
bool clip_add_stem(Clip* clip, const char* path, const ListedSong* listed, Routing routing,
                   AudioSupport audio, Error* error);

/// Frees a clip and those linked to it.
void clip_free(Clip* clip);

static inline bool clip_has_odd_bars_of_part(const Clip* clip) {
  return clip->has_bars_of_part && clip->form.meter_count > 1;
}

// What visuals are told. osc/ turns each cue into a message.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
  CUE_START,
  CUE_STOP,
  CUE_BEAT,        ///< number: the beat in the bar, from 1
  CUE_BAR,         ///< number: the bar in the song, from 1
  CUE_NEXT,        ///< value: seconds to the next beat; number: that beat in its bar
  CUE_TEMPO,       ///< value: BPM
  CUE_CONFIDENCE,  ///< value: 0 to 1, as for the next three
  CUE_BEAT_PHASE,
  CUE_BAR_PHASE,
  CUE_SONG,     ///< name; number: in the set list, from 1
  CUE_SECTION,  ///< name; number: in the song as it is written, from 1
  CUE_JUMP,     ///< to where the drummer is. name: the section; number: the written bar, from 1
  CUE_SEND,     ///< name: an address of the user's, and after a space any argument
  CUE_HIT,      ///< number: the drum; value: its strength
  CUE_ONSET,    ///< number: the note; value: the learned interval in seconds
  // For a program with a clock of its own.
  CUE_RESYNC,  ///< this is the first beat of its phrase
  CUE_STEER,   ///< value: the BPM that will keep it on our beat
  CUE_KINDS
} CueKind;

typedef struct {
  CueKind kind;
  int number;
  float value;
  const char* name;  ///< valid only during the call that it is given to; may be NULL
} Cue;

typedef struct {
  bool (*send)(void* context, Cue cue);  ///< returns false if it is too late for the cue
  void* context;
} CueSink;

static inline bool cue_send(CueSink sink, CueKind kind, int number, double value) {
  return sink.send(sink.context, (Cue){kind, number, (float)value, NULL});
}

static inline void cue_announce(CueSink sink, CueKind kind, int number, const char* name) {
  sink.send(sink.context, (Cue){kind, number, 0, name});
}

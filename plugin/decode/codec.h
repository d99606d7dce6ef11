// What the readers of the formats have in common. Not for the audio thread.
#pragma once

#include "base/error.h"
#include "clip/markers.h"

/// What an audio file says of itself.
typedef struct {
  int channels, rate_hz;
  int64_t frames;  ///< that are really there
  char title[NAME_SIZE];
  float bpm;  ///< of a loop whose format has a place for it, or 0
  Markers markers;
} AudioInfo;

/// Files that were joined end to end are several pieces, which may differ in these.
typedef struct {
  int channels, rate_hz;
} PieceFormat;

typedef struct {
  const char* path;  ///< good only while the file is being opened
  int descriptor;
  AudioInfo info;     ///< in the format of its first piece
  PieceFormat piece;  ///< that is being read
  void* state;        ///< the codec's own
} CodecFile;

typedef struct {
  /// Fills in `info`. A file that has lost its end is refused.
  bool (*open)(CodecFile* file, Error* error);
  /// Writes interleaved frames. Returns how many, which is 0 at a piece's end or at damage.
  int (*read)(CodecFile* file, float* samples, int frames);
  /// Once `read` has given 0: goes on to another piece, if there is one. It may be NULL.
  bool (*next)(CodecFile* file);
  /// Also after an `open` that failed.
  void (*close)(CodecFile* file);
} Codec;

extern const Codec SNDFILE_CODEC, MP3_CODEC, FFMPEG_CODEC;

/// Has one ffmpeg decode up to MOST_PIPES files of that codec, none of which has been read yet.
void ffmpeg_codec_start(CodecFile* const* files, int count);

/// A file may have this much less than it states, and still be whole.
static const double MISSING_S = 0.25;
enum { SLACK_BYTES = 4096 };  ///< some programs count the header in with the sound

#define NOT_AUDIO "it is not WAV, FLAC, Ogg, MP3 or M4A, or it is damaged"
#define NO_SOUND_FOUND "ffmpeg finds no sound in it: it may be cut short, or copy-protected"
#define CUT_SHORT "it is damaged, or cut short: copy or export it again"

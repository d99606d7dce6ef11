// One ffmpeg that decodes several files side by side. Starting it costs as much as decoding a
// minute of sound, so all the stems of a song share one. Not for the audio thread.
#pragma once

#include "decode/codec.h"
#include "system/pipes.h"

/// ffmpeg may take a file for nothing else, such as a playlist that names a server.
#define FFMPEG_FORMATS "-format_whitelist", "mov,aac,asf,matroska"

typedef struct {
  const char* url;
  const AudioInfo* info;  ///< its samples come as this says, whatever the file has
} FfmpegInput;

typedef struct FfmpegRun FfmpegRun;

/// For up to MOST_PIPES files. Returns NULL if it cannot be started.
FfmpegRun* ffmpeg_run_start(const FfmpegInput* inputs, int count);

/// Gives one file's interleaved floats: fewer only at its end. They must be read at a like pace.
size_t ffmpeg_run_read(FfmpegRun* run, int index, float* samples, size_t count);

/// To be called once for each file. The last call ends it.
void ffmpeg_run_leave(FfmpegRun* run);

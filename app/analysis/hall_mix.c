#include "app/analysis/hall_mix.h"

#include <ebur128.h>

#include "base/numbers.h"
#include "decode/audio_reader.h"

enum { PIECE_FRAMES = 2048, SIDES = 2 };

typedef struct {
  AudioReader* reader;
  Sends sends;
  float gain;
  bool is_live;
} MixedFile;

static bool open_sources(const SongFiles* files, StemKinds live, MixedFile* sources,
                         int64_t* frames, Error* error) {
  for (int i = 0; i < files->count; i++) {
    AudioReader* reader = audio_reader_open(files->audio[i].path, ANALYSIS_RATE_HZ, error);
    const Routing routing = files->audio[i].routing;
    sources[i] = (MixedFile){reader, .gain = routing_gain(routing),
                             .is_live = kinds_have(live, routing.kind)};
    if (!reader ||
        !routing_sends(routing, audio_reader_info(reader)->channels, &sources[i].sends, error)) {
      return song_file_failed(files, i, error);
    }
    if (audio_reader_frames(reader) > *frames) *frames = audio_reader_frames(reader);
  }
  return true;
}

static bool add_piece(const MixedFile* source, float stereo[PIECE_FRAMES][SIDES], Error* error) {
  float read[PIECE_FRAMES * MOST_OUTPUTS];
  const int frames = audio_reader_read(source->reader, read, PIECE_FRAMES);
  const int channels = audio_reader_info(source->reader)->channels;
  for (const Send* send = source->sends.at; send < source->sends.at + source->sends.count; send++) {
    for (int side = 0; send->bus != BUS_EARS && side < SIDES; side++) {
      if (send->side != SIDE_BOTH && (int)send->side != side) continue;
      for (int i = 0; i < frames; i++) {
        stereo[i][side] += source->gain * send->gain * read[i * channels + send->channel];
      }
    }
  }
  return frames == PIECE_FRAMES || audio_reader_check_end(source->reader, error);
}

static bool add_pieces(const SongFiles* files, const MixedFile* sources, bool are_live,
                       float stereo[PIECE_FRAMES][SIDES], Error* error) {
  for (int i = 0; i < files->count; i++) {
    if (sources[i].is_live != are_live || sources[i].gain == 0) continue;
    if (!add_piece(&sources[i], stereo, error)) return song_file_failed(files, i, error);
  }
  return true;
}

static bool mix_pieces(const SongFiles* files, const MixedFile* sources, int64_t frames,
                       ebur128_state* meter, Spectrogram* spectrogram, Envelope* envelope,
                       Error* error) {
  for (; frames > 0; frames -= PIECE_FRAMES) {
    float stereo[PIECE_FRAMES][SIDES] = {0};
    const int count = frames < PIECE_FRAMES ? (int)frames : PIECE_FRAMES;
    if (!add_pieces(files, sources, false, stereo, error)) return false;
    if (ebur128_add_frames_float(meter, (const float*)stereo, (size_t)count)) {
      return fail_for_memory(error);
    }
    if (!spectrogram) continue;
    if (!add_pieces(files, sources, true, stereo, error)) return false;
    float mono[PIECE_FRAMES];
    for (int i = 0; i < count; i++) mono[i] = (stereo[i][0] + stereo[i][1]) / 2;
    envelope_feed(envelope, mono, count, 1);
    if (!spectrogram_feed(spectrogram, mono, count)) return fail_for_memory(error);
  }
  return true;
}

bool hall_mix_measure(const SongFiles* files, StemKinds live, Spectrogram* spectrogram,
                      HallMix* mix, Error* error) {
  MixedFile sources[MOST_STEMS + 1] = {0};
  int64_t frames = 0;
  ebur128_state* meter = ebur128_init(SIDES, ANALYSIS_RATE_HZ, EBUR128_MODE_I);
  const bool measured =
      open_sources(files, live, sources, &frames, error) &&
      ((meter && envelope_init(&mix->envelope, frames, ANALYSIS_RATE_HZ)) ||
       fail_for_memory(error)) &&
      mix_pieces(files, sources, frames, meter, spectrogram, &mix->envelope, error);
  mix->length_s = (double)frames / ANALYSIS_RATE_HZ;
  if (measured) ebur128_loudness_global(meter, &mix->lufs);
  if (meter) ebur128_destroy(&meter);
  for (int i = 0; i < files->count; i++) audio_reader_close(sources[i].reader);
  return measured;
}

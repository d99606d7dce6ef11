#include "decode/decoder.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/text.h"
#include "decode/audio_reader.h"
#include "decode/whole_recordings.h"
#include "setlist/clip_files.h"
#include "setlist/set_list.h"
#include "system/file.h"

enum { SAMPLES_AT_ONCE = 1 << 21 };   // about a tenth of a second's work
static const float SILENCE = 0.003F;  // of the loudest span: 50 dB down

typedef struct {
  AudioReader* reader;  // until it has all been read
  Sends sends;
  float gain;        // of its level
  float added_gain;  // the same, less what the earlier recording has of it
  char name[NAME_SIZE];
} DecodedFile;

typedef struct {
  Recording recording;
  WholeRecording whole;
  Recording* earlier;  // the same files at other levels, to which the sources add the difference
  bool is_damaged;
  int count;
  int channels;  // of all the files that are read
  DecodedFile sources[MOST_STEMS + 1];
  float read[SPAN_FRAMES * MOST_OUTPUTS];
  float sums[BUSES][2][SPAN_FRAMES];
} Decoding;

static Recording* create(double rate_hz) {
  Decoding* decoding = calloc(1, sizeof *decoding);
  if (!decoding) return NULL;
  decoding->recording.rate_hz = rate_hz;
  decoding->whole =
      (WholeRecording){&decoding->recording, hash_bytes(0, &rate_hz, sizeof rate_hz), NULL};
  decoding->recording.owners = 1;
  decoding->recording.decoder = &SOUND_FILES;
  return &decoding->recording;
}

static void free_recording(Recording* recording) {
  Decoding* decoding = (Decoding*)recording;
  whole_recordings_remove(&decoding->whole);
  recording_release(decoding->earlier);
  for (int i = 0; i < decoding->count; i++) audio_reader_close(decoding->sources[i].reader);
  for (Mix* mix = recording->buses; mix < recording->buses + BUSES; mix++) {
    free(mix->samples);
    free(mix->scales);
  }
  free(decoding);
}

// Nothing has been written yet, and the system gives memory only as it is.
static bool make_room(Recording* recording) {
  const size_t spans = (size_t)(recording->frames / SPAN_FRAMES + 1);
  for (Mix* mix = recording->buses; mix < recording->buses + BUSES; mix++) {
    if (!mix->channels) continue;
    free(mix->samples);
    free(mix->scales);
    mix->samples = malloc(spans * SPAN_FRAMES * (size_t)mix->channels * sizeof *mix->samples);
    mix->scales = malloc(spans * sizeof *mix->scales);
    if (!mix->samples || !mix->scales) return false;
  }
  return true;
}

// Its name may give its tempo. Its level is left out.
static uint64_t key_with(uint64_t key, const char* path, Routing routing) {
  const int outputs[] = {routing.first, routing.last, (int)routing.split};
  key = hash_bytes(hash_bytes(key, path, strlen(path)), &(uint64_t){file_stamp(path)}, sizeof key);
  return hash_bytes(key, outputs, sizeof outputs);
}

static bool add(Recording* recording, const char* path, Routing routing, Error* error) {
  Decoding* decoding = (Decoding*)recording;
  DecodedFile* source = &decoding->sources[decoding->count++];
  text_copy(source->name, sizeof source->name, file_name(path));
  source->reader = audio_reader_open(path, recording->rate_hz, error);
  if (!source->reader) return false;
  const AudioInfo* info = audio_reader_info(source->reader);
  const int channels = info->channels;
  if (!routing_sends(routing, channels, &source->sends, error)) return false;
  source->gain = source->added_gain = routing_gain(routing);
  decoding->whole.key = key_with(decoding->whole.key, path, routing);
  for (int i = 0; !routing.is_off && i < source->sends.count; i++) {
    const Send send = source->sends.at[i];
    Mix* mix = &recording->buses[send.bus];
    mix->channels = max_int(mix->channels, send.side == SIDE_BOTH ? 1 : 2);
    if (routing.kind == STEM_TIMECODE) recording->timecode_buses |= 1U << send.bus;
  }
  const int64_t frames = audio_reader_frames(source->reader);
  if (frames > recording->frames) recording->frames = frames;
  if (decoding->count == 1) {
    recording->bpm = audio_reader_bpm(source->reader, path);
    recording->markers = info->markers;
  }
  return make_room(recording) || fail_for_memory(error);
}

static void stop_reading(DecodedFile* source) {
  audio_reader_close(source->reader);
  source->reader = NULL;
}

static bool have_same_buses(const Recording* a, const Recording* b) {
  bool are_same = a->timecode_buses == b->timecode_buses;
  for (Bus bus = 0; bus < BUSES; bus++) {
    are_same &= a->buses[bus].channels == b->buses[bus].channels;
  }
  return are_same;
}

// Stems that were kept apart would take many times the memory of their sum.
static Recording* reuse(Recording* recording) {
  Decoding* decoding = (Decoding*)recording;
  Recording* earlier = whole_recordings_share(decoding->whole.key);
  if (!earlier || !have_same_buses(earlier, recording)) {
    recording_release(earlier);
    return recording;
  }
  bool differs = false;
  for (int i = 0; i < decoding->count; i++) {
    decoding->sources[i].added_gain -= ((Decoding*)earlier)->sources[i].gain;
    differs |= decoding->sources[i].added_gain != 0;
  }
  if (!differs) {
    recording_release(recording);
    return earlier;
  }
  decoding->earlier = earlier;
  return recording;
}

// A file that adds nothing is not read.
static void start_readers(Decoding* decoding) {
  AudioReader* readers[COUNT_OF(decoding->sources)];
  int count = 0;
  for (DecodedFile* source = decoding->sources; source < decoding->sources + decoding->count;
       source++) {
    if (source->added_gain == 0) stop_reading(source);
    if (!source->reader) continue;
    readers[count++] = source->reader;
    decoding->channels += audio_reader_info(source->reader)->channels;
  }
  audio_readers_start(readers, count);
}

static void send_frames(Decoding* decoding, Send send, float gain, int channels, int frames) {
  for (int side = 0; side < decoding->recording.buses[send.bus].channels; side++) {
    if (send.side != SIDE_BOTH && (int)send.side != side) continue;
    float* sum = decoding->sums[send.bus][side];
    for (int i = 0; i < frames; i++) {
      sum[i] += gain * send.gain * decoding->read[i * channels + send.channel];
    }
  }
}

static bool read_span(Decoding* decoding, DecodedFile* source, Error* error) {
  const int frames = audio_reader_read(source->reader, decoding->read, SPAN_FRAMES);
  for (int i = 0; i < source->sends.count; i++) {
    send_frames(decoding, source->sends.at[i], source->added_gain,
                audio_reader_info(source->reader)->channels, frames);
  }
  if (frames == SPAN_FRAMES) return true;
  const bool whole = audio_reader_check_end(source->reader, error);
  stop_reading(source);
  return whole || fail(error, "%s: %s", source->name, error->text);
}

static void add_span(const Mix* mix, float sums[2][SPAN_FRAMES], int64_t first) {
  const float scale = mix->scales[first / SPAN_FRAMES];
  const int16_t* samples = mix->samples + first * mix->channels;
  for (int side = 0; scale > 0 && side < mix->channels; side++) {
    for (int i = 0; i < SPAN_FRAMES; i++) {
      sums[side][i] += scale * (float)samples[i * mix->channels + side];
    }
  }
}

// Leaves the sums at zero.
static void store_span(const Mix* mix, float sums[2][SPAN_FRAMES], int64_t first) {
  float peak = 0;
  for (int side = 0; side < mix->channels; side++) {
    for (int i = 0; i < SPAN_FRAMES; i++) {
      peak = fabsf(sums[side][i]) > peak ? fabsf(sums[side][i]) : peak;
    }
  }
  const float scale = peak > 1e-9F ? peak / INT16_MAX : 0;
  int16_t* samples = mix->samples + first * mix->channels;
  mix->scales[first / SPAN_FRAMES] = scale;
  for (int side = 0; side < mix->channels; side++) {
    for (int i = 0; scale > 0 && i < SPAN_FRAMES; i++) {
      samples[i * mix->channels + side] = (int16_t)lrintf(sums[side][i] / scale);
    }
    memset(sums[side], 0, sizeof sums[side]);
  }
}

static float span_scale(const Recording* recording, int64_t span) {
  float scale = 0;
  for (const Mix* mix = recording->buses; mix < recording->buses + BUSES; mix++) {
    if (mix->channels) scale = fmaxf(scale, mix->scales[span]);
  }
  return scale;
}

static int64_t silence_at_end(const Recording* recording) {
  int64_t spans = (recording->frames + SPAN_FRAMES - 1) / SPAN_FRAMES;
  float loudest = 0;
  for (int64_t span = 0; span < spans; span++) {
    loudest = fmaxf(loudest, span_scale(recording, span));
  }
  while (spans > 0 && span_scale(recording, spans - 1) < SILENCE * loudest) spans--;
  return recording->frames > spans * SPAN_FRAMES ? recording->frames - spans * SPAN_FRAMES : 0;
}

static void finish(Decoding* decoding) {
  if (!decoding->is_damaged) whole_recordings_add(&decoding->whole);
  recording_release(decoding->earlier);
  decoding->earlier = NULL;
}

static bool decode(Recording* recording, Error* error) {
  Decoding* decoding = (Decoding*)recording;
  if (recording_is_whole(recording)) return true;
  if (!atomic_load(&recording->decoded)) start_readers(decoding);
  const int spans = SAMPLES_AT_ONCE / SPAN_FRAMES / max_int(decoding->channels, 1);
  bool sound = true;
  for (int span = 0; span < spans && !recording_is_whole(recording); span++) {
    const int64_t first = atomic_load(&recording->decoded);
    for (DecodedFile* source = decoding->sources; source < decoding->sources + decoding->count;
         source++) {
      if (source->reader && !read_span(decoding, source, error)) sound = false;
    }
    for (Bus bus = 0; bus < BUSES; bus++) {
      if (!recording->buses[bus].channels) continue;
      if (decoding->earlier) add_span(&decoding->earlier->buses[bus], decoding->sums[bus], first);
      store_span(&recording->buses[bus], decoding->sums[bus], first);
    }
    const int64_t next = first + SPAN_FRAMES;
    if (next >= recording->frames) atomic_store(&recording->silent_end, silence_at_end(recording));
    atomic_store(&recording->decoded, next < recording->frames ? next : recording->frames);
  }
  decoding->is_damaged |= !sound;
  if (recording_is_whole(recording)) finish(decoding);
  return sound;
}

const Decoder SOUND_FILES = {create, add, reuse, decode, free_recording};

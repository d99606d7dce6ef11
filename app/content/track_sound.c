#include "app/content/track_sound.h"

#include <stdlib.h>

#include "app/content/timbre.h"
#include "app/content/timecode.h"
#include "base/hash.h"
#include "base/numbers.h"
#include "decode/audio_reader.h"

enum { PIECE_FRAMES = 4096, WORD_MS = 200 };
enum { SAMPLES_A_SECOND = 125, LONGEST_COMPARED_S = 600 };
static const float HEARD_SHARE = 1e-3F;      // of the power of the louder side
static const float SILENT_SHARE = 1e-4F;     // of the same: no more than leaks across
static const double MOST_GUIDE_SHARE = 0.3;  // of the time that the music sounds
static const float RIPPLE_NATS = 0.2F;       // by which the level of a steady tone seems to rise

// What is kept only while the file is being read.
typedef struct {
  const AudioInfo* info;
  int count;
  Envelope envelopes[CHANNELS_HEARD];
  TimecodeFinder timecodes[SIDES_HEARD];
  Timbre* timbre;
  int64_t frame;
  int samples_taken;
} SoundReading;

// They are uneven, or two tones could give the same samples.
static int64_t frame_of_sample(int number, int rate_hz) {
  const double jitter = (double)(hash_bytes(0, &number, sizeof number) >> 20 & 0xFF) / 0x100;
  return llround((number + jitter) * rate_hz / SAMPLES_A_SECOND);
}

static void take_piece(SoundReading* reading, const float* piece, int frames, TrackSound* sound) {
  const int channels = reading->info->channels;
  float mono[PIECE_FRAMES] = {0};
  const float* frame = piece;
  for (int i = 0; i < frames; i++, frame += channels) mono[i] = (*frame + frame[channels > 1]) / 2;
  for (int i = 0; i < reading->count; i++) {
    envelope_feed(&reading->envelopes[i], piece + i, frames, channels);
    if (i < SIDES_HEARD) timecode_feed(&reading->timecodes[i], piece + i, frames, channels);
  }
  timbre_feed(reading->timbre, mono, frames);
  for (; reading->samples_taken < sound->sample_count; reading->samples_taken++) {
    const int64_t at =
        frame_of_sample(reading->samples_taken, reading->info->rate_hz) - reading->frame;
    if (at >= frames) break;
    sound->samples[reading->samples_taken] =
        (int16_t)(INT16_MAX * clampf(mono[at > 0 ? at : 0], -1, 1));
  }
  reading->frame += frames;
}

static bool read_pieces(AudioReader* reader, SoundReading* reading, TrackSound* sound,
                        Error* error) {
  const AudioInfo* info = reading->info;
  const double compared_s = fmin(sound->length_s, LONGEST_COMPARED_S);
  sound->sample_count = (int)(compared_s * SAMPLES_A_SECOND);
  sound->step_count = (int)(compared_s * MS_A_SECOND / ATTACK_STEP_MS);
  sound->samples = calloc((size_t)sound->sample_count + 1, sizeof *sound->samples);
  sound->attacks = calloc((size_t)sound->step_count + 1, sizeof *sound->attacks);
  reading->timbre = timbre_new(info->rate_hz, info->frames);
  float* piece = calloc((size_t)info->channels, PIECE_FRAMES * sizeof *piece);
  bool made = piece && sound->samples && sound->attacks && reading->timbre;
  for (int i = 0; i < reading->count; i++) {
    made = made && envelope_init(&reading->envelopes[i], info->frames, info->rate_hz);
    if (i < SIDES_HEARD) reading->timecodes[i].rate_hz = info->rate_hz;
  }
  for (int frames = PIECE_FRAMES; made && frames == PIECE_FRAMES;) {
    frames = audio_reader_read(reader, piece, PIECE_FRAMES);
    if (frames) take_piece(reading, piece, frames, sound);
  }
  free(piece);
  return made ? audio_reader_check_end(reader, error) : fail_for_memory(error);
}

static Content content_without_click(const Envelope* side, const Envelope* other) {
  if (envelope_is_silent(side) || side->loudest < SILENT_SHARE * other->loudest) {
    return HOLDS_NOTHING;
  }
  const Span span = envelope_span(other);
  const double own = envelope_share_above(side, span, WORD_MS, HEARD_SHARE * side->loudest);
  const double others = envelope_share_above(other, span, WORD_MS, HEARD_SHARE * other->loudest);
  return own < MOST_GUIDE_SHARE * others ? HOLDS_GUIDE : HOLDS_MUSIC;
}

static void find_attacks(const Envelope* envelope, TrackSound* sound) {
  if (envelope_is_silent(envelope)) return;
  const float floor = 10 * envelope_floor(envelope);
  for (int step = 1; step < sound->step_count; step++) {
    const int ms = step * ATTACK_STEP_MS;
    const float before = envelope_peak(envelope, ms - 2 * ATTACK_STEP_MS, ms) + floor;
    const float after = envelope_peak(envelope, ms, ms + 2 * ATTACK_STEP_MS) + floor;
    sound->attacks[step] += squaref(fmaxf(logf(after / before) - RIPPLE_NATS, 0));
  }
  if (isnan(sound->pitch_hz)) sound->pitch_hz = envelope_pitch_hz(envelope, 0, envelope->count);
}

// Its strokes are as alike as a click's, but a click has no kick.
static void take_for_drum_machine(TrackSound* sound) {
  for (int i = 0; i < SIDES_HEARD; i++) {
    if (sound->sides[i] == HOLDS_CLICK) sound->sides[i] = HOLDS_MUSIC;
    sound->clicks[i].count = 0;
  }
}

static bool sum_up(const SoundReading* reading, TrackSound* sound) {
  const Envelope* envelopes = reading->envelopes;
  for (int i = 0; i < reading->count; i++) {
    if (!clicks_find(&envelopes[i], &sound->clicks[i])) return false;
    if (i >= SIDES_HEARD) continue;
    const Envelope* other = &envelopes[reading->count > 1 ? 1 - i : i];
    sound->sides[i] = timecode_is_found(&reading->timecodes[i]) ? HOLDS_TIMECODE
                      : sound->clicks[i].count                  ? HOLDS_CLICK
                                               : content_without_click(&envelopes[i], other);
    if (sound->sides[i] != HOLDS_TIMECODE) find_attacks(&envelopes[i], sound);
  }
  sound->timbre = timbre_kind(reading->timbre);
  if (sound->timbre == STEM_DRUMS && !track_sound_holds(sound, HOLDS_MUSIC)) {
    take_for_drum_machine(sound);
  }
  return true;
}

static bool hear(AudioReader* reader, TrackSound* sound, Error* error) {
  const AudioInfo* info = audio_reader_info(reader);
  SoundReading reading = {.info = info, .count = min_int(info->channels, CHANNELS_HEARD)};
  *sound = (TrackSound){.channels = info->channels,
                        .length_s = (double)info->frames / info->rate_hz,
                        .pitch_hz = NAN};
  const bool is_heard = read_pieces(reader, &reading, sound, error) &&
                        (sum_up(&reading, sound) || fail_for_memory(error));
  for (int i = 0; i < CHANNELS_HEARD; i++) envelope_free(&reading.envelopes[i]);
  timbre_free(reading.timbre);
  return is_heard;
}

TrackSound* track_sound_read(const char* path, Error* error) {
  AudioReader* reader = audio_reader_open(path, 0, error);
  TrackSound* sound = reader ? calloc(1, sizeof *sound) : NULL;
  const bool is_heard = reader && (sound ? hear(reader, sound, error) : fail_for_memory(error));
  audio_reader_close(reader);
  if (is_heard) return sound;
  track_sound_free(sound);
  return NULL;
}

void track_sound_free(TrackSound* sound) {
  if (!sound) return;
  for (int i = 0; i < CHANNELS_HEARD; i++) free(sound->clicks[i].at);
  free(sound->attacks);
  free(sound->samples);
  free(sound);
}

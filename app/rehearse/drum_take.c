#include "app/rehearse/drum_take.h"

#include <stdlib.h>

#include "app/render/mic_file.h"
#include "listen/hat_pedal.h"
#include "mic/onset_detector.h"
#include "midi/smf.h"
#include "setlist/clip_files.h"

enum { LONGEST_HOP = 8192 };

void drum_take_init(DrumTake* take) {
  *take = (DrumTake){0};
  stroke_builder_init(&take->builder);
}

void drum_take_free(DrumTake* take) {
  free(take->strokes);
  drum_take_init(take);
}

void drum_take_shift(DrumTake* take, double seconds) {
  for (int i = 0; i < take->count; i++) take->strokes[i].time_s += seconds;
  take->length_s += seconds;
}

static bool close_strokes(DrumTake* take, double until_s, Error* error) {
  while (take->builder.count && stroke_builder_due_s(&take->builder) <= until_s) {
    if (take->count == take->room) {
      take->room = 2 * take->room + 1024;
      Stroke* grown = realloc(take->strokes, (size_t)take->room * sizeof *grown);
      if (!grown) return fail_for_memory(error);
      take->strokes = grown;
    }
    take->strokes[take->count++] = stroke_builder_take(&take->builder);
  }
  return true;
}

static bool is_short_enough(double length_s, Error* error) {
  return length_s <= 60 * LONGEST_TAKE_MINUTES ||
         fail(error, "the take lasts over %d minutes: give one playing of one song",
              LONGEST_TAKE_MINUTES);
}

bool drum_take_add(DrumTake* take, Hit hit, Error* error) {
  if (!is_short_enough(hit.time_s, error) ||
      !close_strokes(take, hit.time_s - STROKE_SPAN_S, error)) {
    return false;
  }
  stroke_builder_add(&take->builder, hit);
  return true;
}

bool drum_take_end(DrumTake* take, double length_s, Error* error) {
  take->length_s = length_s;
  return close_strokes(take, INFINITY, error);
}

// A file of the whole band has its drums on their own channel. A kit alone may be on any.
static bool hear_midi(DrumTake* take, const Sequence* midi, Error* error) {
  HatPedal pedal = {0};
  bool has_drum_channel = false;
  for (const Event* event = midi->events; event != sequence_end(midi); event++) {
    const Message note = event_message(midi, event);
    has_drum_channel |= is_note_on(note) && message_channel(note) == MIDI_DRUM_CHANNEL;
  }
  for (const Event* event = midi->events; event != sequence_end(midi); event++) {
    const Message note = hat_pedal_hear(&pedal, event_message(midi, event));
    if (!is_note_on(note) || (has_drum_channel && message_channel(note) != MIDI_DRUM_CHANNEL)) {
      continue;
    }
    const Hit hit = {event->time_s, kit_drum(note.data1), note.data1,
                     note.data2,    KNOWN_BY_NOTE,        {0}};
    if (!drum_take_add(take, hit, error)) return false;
  }
  return drum_take_end(take, midi->end_s, error);
}

static bool hear_hops(DrumTake* take, MicFile* mic, OnsetDetector* detector, Error* error) {
  for (double now_s = 0; now_s < mic->length_s + ATTACK_DELAY_S;) {
    float samples[LONGEST_HOP];
    const uint32_t frames = onset_detector_room(detector);
    if (!mic_file_read(mic, samples, frames, error)) return false;
    onset_detector_feed(detector, samples, frames);
    now_s += frames / mic->rate_hz;
    Attack attack = {0};
    onset_detector_hop(detector, now_s, &attack);
    for (int i = 0; i < attack.count; i++) {
      if (!drum_take_add(take, attack_hit(&attack, i), error)) return false;
    }
  }
  return drum_take_end(take, mic->length_s, error);
}

static bool hear_sound(DrumTake* take, MicFile* mic, Error* error) {
  if (!is_short_enough(mic->length_s, error)) return false;
  OnsetDetector* detector = onset_detector_new(mic->rate_hz, DRUMMERS_STROKE);
  const bool heard = detector ? hear_hops(take, mic, detector, error) : fail_for_memory(error);
  onset_detector_free(detector);
  return heard;
}

bool drum_take_read(DrumTake* take, const char* path, Error* error) {
  Sequence midi = {0};
  MicFile mic = {0};
  Error as_sound = {0};
  const char* as_midi = smf_read(path, &midi, NULL);
  const bool is_audio = file_is_there(path) && file_kind(path) == FILE_AUDIO;
  const bool read =
      !as_midi ? hear_midi(take, &midi, error)
      : mic_file_open(&mic, path, &as_sound)
          ? hear_sound(take, &mic, error)
          : fail(error, "cannot read %s: %s", path, is_audio ? as_sound.text : as_midi);
  sequence_free(&midi);
  mic_file_close(&mic);
  return read;
}

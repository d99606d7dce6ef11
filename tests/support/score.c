#include "score.h"

#include "midi/smf.h"

static void add(Sequence* score, double quarters, const uint8_t* bytes, size_t size) {
  CHECK(sequence_add(score, quarters / 2, quarters, bytes, size));
}

void score_send(Sequence* score, double quarters, Message message) {
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  add(score, quarters, bytes, message_size(message.status));
}

void score_note(Sequence* score, double quarters, double length, int channel, int note) {
  score_send(score, quarters, message_make(MIDI_NOTE_ON, channel - 1, note, 90));
  score_send(score, quarters + length, message_make(MIDI_NOTE_OFF, channel - 1, note, 0));
}

void score_meter(Sequence* score, double quarters, int beats, int unit) {
  const uint8_t bytes[] = {SMF_META, META_SIGNATURE, (uint8_t)beats, (uint8_t)ilogb(unit), 24, 8};
  add(score, quarters, bytes, sizeof bytes);
}

void score_reset(Sequence* score, double quarters) {
  static const uint8_t RESET[] = {MIDI_SYSEX, 0x7E, 0x7F, 9, 1, MIDI_SYSEX_END};
  add(score, quarters, RESET, sizeof RESET);
}

void score_marker(Sequence* score, double quarters, const char* name) {
  add(score, quarters, (const uint8_t[]){SMF_META, META_MARKER}, 2);
  CHECK(sequence_extend(score, (const uint8_t*)name, strlen(name)));
}

void score_tempo(Sequence* score, double quarters, double bpm) {
  const long microseconds = lround(60e6 / bpm);
  const uint8_t bytes[] = {SMF_META, META_TEMPO, (uint8_t)(microseconds >> 16),
                           (uint8_t)(microseconds >> 8), (uint8_t)microseconds};
  add(score, quarters, bytes, sizeof bytes);
}

const char* write_text(const char* folder, const char* name, const char* text) {
  const char* path = scratch_path(folder, name);
  FILE* file = fopen(path, "wb");
  CHECK(file && fputs(text, file) >= 0 && !fclose(file));
  return path;
}

const char* score_write(Sequence* score) {
  return score_write_as(score, scratch_folder(), "clip.mid");
}

const char* score_write_as(Sequence* score, const char* folder, const char* name) {
  const char* path = scratch_path(folder, name);
  sequence_sort(score);
  write_midi_file(path, score);
  sequence_free(score);
  return path;
}

const char* write_bars(const char* folder, const char* name, int bars, int first_key, double bpm) {
  Sequence score = {0};
  if (bpm > 0) score_tempo(&score, 0, bpm);
  for (int bar = 0; bar < bars; bar++) score_note(&score, 4 * bar, 3.9, 2, first_key + bar);
  return score_write_as(&score, folder, name);
}

Rig* rig_listed(PluginKind kind, const char* folder, const char* list, double bpm) {
  Rig* rig = rig_as(kind, rig_new("backing", bpm));
  host_set_text(rig->host, TEXT_CLIP, write_text(folder, "set.txt", list));
  CHECK_EQUAL(rig->host->errors, 0);
  return rig;
}

Rig* rig_scored(Sequence* score, double bpm, int bars) {
  Rig* rig = rig_counted("backing", bpm, bars);
  host_set_text(rig->host, TEXT_CLIP, score_write(score));
  return rig;
}

int rig_note_on_beat(const Rig* rig, double beat) {
  const Notes* notes =
      rig_notes(rig, ANY_NOTE, rig_beat_s(rig, beat) - 0.04, rig_beat_s(rig, beat) + 0.04);
  return notes->count == 1 ? notes->at[0].note : 0;
}

void check_bars_played(const Rig* rig, int first_bar, int bars, int first_key) {
  for (int bar = 0; bar < bars; bar++) {
    CHECK_EQUAL(rig_note_on_beat(rig, 4 * (first_bar - 1 + bar)), first_key ? first_key + bar : 0);
  }
}

Message rig_last(const Rig* rig, int status, int data1, double before_s) {
  const Sequence* output = &rig->offline.output;
  Message last = {0};
  for (size_t i = 0; i < output->count && output->events[i].time_s < before_s; i++) {
    const Message message = event_message(output, &output->events[i]);
    if (message.status == status && (data1 == ANY_NOTE || message.data1 == data1)) last = message;
  }
  return last;
}

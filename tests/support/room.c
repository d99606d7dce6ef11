#include "room.h"

#include <stdlib.h>

static const double SPEAKERS_S = 0.008;  // longer than a block, which cannot hear itself
static const float HISS = 1e-4F;

static bool fill_mic(void* context, Host* host, uint32_t frames) {
  const Room* room = context;
  const size_t delay = (size_t)(SPEAKERS_S * host->rate_hz);
  for (size_t i = 0, frame = (size_t)host->frame; i < frames; i++, frame++) {
    host->mic[i] = frame < room->track.frames ? room->track.samples[frame] : 0;
    if (frame >= delay && frame - delay < room->played.frames && room->speakers > 0) {
      host->mic[i] += room->speakers * room->played.left[frame - delay];
    }
  }
  return true;
}

static bool observe(void* context, Host* host, uint32_t frames) {
  Room* room = context;
  Readout display = {0};
  host_send_signal(host, host->uris.watch);
  host_display(host, &display);
  room->had_wrong_gain |= display.status.mic_state > MIC_FINE;
  for (const Mark* mark = display.marks; mark < display.marks + display.mark_count; mark++) {
    const uint8_t bytes[] = {MIDI_NOTE_ON | MIDI_DRUM_CHANNEL, mark->note, mark->velocity};
    if (!mark->predicted) sequence_add(&room->heard, fmax(mark->time_s, 0), 0, bytes, sizeof bytes);
  }
  return sound_keep(&room->played, host, frames);
}

Room* room_new(const char* preset, double bpm, double rate_hz, uint32_t block) {
  Room* room = calloc(1, sizeof *room);
  if (!room) abort();
  room->rig = rig_as(PLUGIN_STAGE, rig_new_at(preset, bpm, rate_hz, block));
  room->played.rate_hz = rate_hz;
  Offline* offline = &room->rig->offline;
  offline->input = &room->midi;
  offline->before = fill_mic;
  offline->after = observe;
  offline->context = room;
  return room;
}

Room* room_counted(const char* preset, double bpm, int bars) {
  Room* room = room_new(preset, bpm, 48000, 256);
  drummer_count_in(&room->rig->drummer, 4, STICKS);
  drummer_play(&room->rig->drummer, &ROCK, bars);
  return room;
}

void room_free(Room* room) {
  rig_free(room->rig);
  sound_free(&room->played);
  sequence_free(&room->midi);
  sequence_free(&room->heard);
  free(room->track.samples);
  free(room);
}

void room_record(Room* room, double peak_db, double after_s) {
  Drummer* drummer = &room->rig->drummer;
  const double rate_hz = room->rig->host->rate_hz, seconds = drummer->now_s + after_s;
  room->track = track_silent(rate_hz, seconds);
  Noise noise = noise_seeded(1);
  for (size_t i = 0; i < room->track.frames; i++) {
    room->track.samples[i] = HISS * (float)(noise_uniform(&noise) - 0.5);
  }
  track_mix(&room->track, synthesise_drums(drummer_finish(drummer), rate_hz, seconds), peak_db);
}

void room_run(Room* room) {
  rig_until(room->rig, (double)room->track.frames / room->track.rate_hz);
}

const Notes* room_heard(const Room* room, int note, double near_s) {
  return notes_in(&room->heard, note, near_s - 0.015, near_s + 0.015);
}

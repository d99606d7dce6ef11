// How the players' notes sound.
#pragma once

typedef struct {
  int channel;  ///< 1 to 16
  int note;     ///< on downbeats, and in Interval mode
  int beat_note;
  int velocity;
  float length_ms;
} NoteSettings;

static inline double note_ends_s(const NoteSettings* settings, double now_s) {
  return now_s + settings->length_ms / 1000.0;
}

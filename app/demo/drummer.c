#include "app/demo/drummer.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

// clang-format off
const Rhythm ROCK = {4, {{HAT,   "x.x.x.x.x.x.x.x."},
                         {SNARE, "....X.......X..."},
                         {KICK,  "X.......X.x....."}}};
const Rhythm FUNK = {4, {{HAT,   "x.x.x.x.x.x.x.x."},
                         {SNARE, "....X..g.g..X..g"},
                         {KICK,  "X..x......x....."}}};
const Rhythm SHUFFLE = {4, {{RIDE,  "x.xx.xx.xx.x"},
                            {SNARE, "...X.....X.."},
                            {KICK,  "X....xX....."}}};
const Rhythm FILL = {4, {{SNARE, "XxxX.xx........."},
                         {48,    "........Xxx....."},
                         {43,    "...........XxxXx"},
                         {KICK,  "X......x........"}}};
const Rhythm SYNCOPATED = {4, {{CRASH, "X.....X.......X."},
                               {SNARE, "...X.....X..X..."},
                               {KICK,  "X.....X.......X."}}};
const Rhythm STOP = {4, {{KICK,  "X..."},
                         {CRASH, "X..."}}};
const Rhythm SILENT_BAR = {4, {{0}}};
// clang-format on

static const double NOTE_S = 0.02;

Drummer drummer_make(double bpm, uint64_t seed) {
  return (Drummer){.now_s = 0.5,
                   .bpm = bpm,
                   .jitter_s = 0.006,
                   .swing = 0.5,
                   .loudness = 1,
                   .noise = noise_seeded(seed)};
}

void drummer_send(Drummer* drummer, double time_s, Message message) {
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  if (!sequence_add(&drummer->midi, time_s, 0, bytes, message_size(message.status))) abort();
}

void drummer_hit(Drummer* drummer, double time_s, int note, int velocity) {
  drummer_send(drummer, time_s, message_make(MIDI_NOTE_ON, MIDI_DRUM_CHANNEL, note, velocity));
  drummer_send(drummer, time_s + NOTE_S, message_make(MIDI_NOTE_OFF, MIDI_DRUM_CHANNEL, note, 64));
}

static void strike(Drummer* drummer, double time_s, int note, char mark) {
  const double written = mark == 'X' ? 105 : mark == 'x' ? 75 : 30;
  const double velocity = drummer->loudness * written * (1 + 0.06 * noise_normal(&drummer->noise));
  drummer_hit(drummer, time_s + drummer->jitter_s * noise_normal(&drummer->noise), note,
              (int)clamp(velocity, 1, 127));
}

void drummer_count_in(Drummer* drummer, int clicks, int note) {
  for (int click = 0; click < clicks; click++) {
    strike(drummer, drummer->now_s, note, 'x');
    drummer->now_s += 60 / drummer->bpm;
  }
}

static void play_beat(Drummer* drummer, const Rhythm* rhythm, int beat) {
  const double beat_s = 60 / drummer->bpm;
  if (drummer->beat_count < MOST_KNOWN_BEATS) {
    drummer->beats[drummer->beat_count].time_s = drummer->now_s;
    drummer->beats[drummer->beat_count++].downbeat = beat == 0;
  }
  for (int part = 0; part < MOST_PARTS && rhythm->parts[part].steps; part++) {
    const int steps = (int)strlen(rhythm->parts[part].steps) / rhythm->beats;
    for (int step = 0; step < steps; step++) {
      const char mark = rhythm->parts[part].steps[beat * steps + step];
      const double written = (double)step / steps;
      const double phase = written + (2 * drummer->swing - 1) * fmin(written, 1 - written);
      if (mark != '.') {
        strike(drummer, drummer->now_s + phase * beat_s, rhythm->parts[part].note, mark);
      }
    }
  }
  drummer->now_s += beat_s;
}

void drummer_ramp(Drummer* drummer, const Rhythm* rhythm, int bars, double to_bpm) {
  const double change = (to_bpm - drummer->bpm) / (bars * rhythm->beats);
  for (int beat = 0; beat < bars * rhythm->beats; beat++) {
    drummer->bpm += change;
    play_beat(drummer, rhythm, beat % rhythm->beats);
  }
}

void drummer_play(Drummer* drummer, const Rhythm* rhythm, int bars) {
  drummer_ramp(drummer, rhythm, bars, drummer->bpm);
}

const Sequence* drummer_finish(Drummer* drummer) {
  sequence_sort(&drummer->midi);
  return &drummer->midi;
}

#include "known_song.h"

const Rhythm ON_THE_RIDE = {
    4, {{RIDE, "x.x.x.x.x.x.x.x."}, {SNARE, "....X.......X..."}, {KICK, "X..X..X.X......."}}};
const Rhythm ON_THE_TOMS = {
    4, {{43, "x.x.x.x.x.x.x.x."}, {SNARE, "........X......."}, {KICK, "X...X...X...X..."}}};

const Passage POP_SONG[] = {{"Verse 1", &ROCK, 8, 0},       {"Chorus", &ON_THE_RIDE, 8, 0},
                            {"Verse 2", &ROCK, 8, 0},       {"Chorus", &ON_THE_RIDE, 8, 0},
                            {"Bridge", &ON_THE_TOMS, 8, 0}, {"Chorus", &ON_THE_RIDE, 8, 0},
                            {"End", &STOP, 1, 0},           {0}};

static void write_drums(Sequence* score, double quarters, const Rhythm* rhythm) {
  for (int part = 0; part < MOST_PARTS && rhythm->parts[part].steps; part++) {
    const char* steps = rhythm->parts[part].steps;
    for (size_t step = 0; steps[step]; step++) {
      const double at = quarters + (double)step * rhythm->beats / (double)strlen(steps);
      if (steps[step] != '.') score_note(score, at, 0.1, 10, rhythm->parts[part].note);
    }
  }
}

const char* write_known_song(const char* folder, const char* name, const Passage* passages,
                             bool with_keys, bool with_drums) {
  Sequence score = {0};
  int quarters = 0;
  int key = KNOWN_KEY;
  for (const Passage* passage = passages; passage->rhythm; passage++) {
    const int beats = passage->rhythm->beats;
    if (passage->section) score_marker(&score, quarters, passage->section);
    if (passage->bpm > 0) score_tempo(&score, quarters, passage->bpm);
    score_meter(&score, quarters, beats, 4);
    for (int bar = 0; bar < passage->bars; bar++, quarters += beats) {
      if (with_keys) score_note(&score, quarters, beats - 0.1, 2, key++);
      if (with_drums) write_drums(&score, quarters, passage->rhythm);
    }
  }
  score.end_s = quarters / 2.0;
  return score_write_as(&score, folder, name);
}

const char* write_known_list(const Passage* passages, const char* keys) {
  const char* folder = scratch_folder();
  char list[256];
  write_known_song(folder, "a.mid", passages, true, true);
  write_bars(folder, "b.mid", 36, KNOWN_KEY, 120);
  (void)snprintf(list, sizeof list,
                 "[A]\nclip = a.mid\nmute = 10\nloop = off\n%s\n[B]\nclip = b.mid", keys);
  return write_text(folder, "set.txt", list);
}

Rig* rig_known(const Passage* passages, const char* keys) {
  Rig* rig = rig_new("backing", 120);
  host_set_text(rig->host, TEXT_CLIP, write_known_list(passages, keys));
  CHECK_EQUAL(rig->host->errors, 0);
  return rig;
}

void drummer_play_passages(Drummer* drummer, const Passage* passages) {
  for (const Passage* passage = passages; passage->rhythm; passage++) {
    if (passage->bpm > 0) drummer->bpm = passage->bpm;
    drummer_play(drummer, passage->rhythm, passage->bars);
  }
}

void rig_perform(Rig* rig, const Passage* passages) {
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play_passages(&rig->drummer, passages);
  rig_play(rig);
}

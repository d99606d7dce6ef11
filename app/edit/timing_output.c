#include "app/edit/timing_output.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "clip/form_reader.h"
#include "midi/smf.h"

static const double SHORTEST_LEAD_IN_S = 0.001;
static const double LONGEST_QUARTER_US = 0xFFFFFF;

void timing_to_keys(const Timing* timing, bool is_in_midi, const ListedSong* song,
                    KeyValues* values) {
  const int* given = song->key_lines;
  if (!is_in_midi || given[KEY_TEMPO]) {
    (void)snprintf(values->of[KEY_TEMPO], VALUE_SIZE, "%.7g", grid_bpm(&timing->grid));
  }
  if (!is_in_midi || given[KEY_START]) {
    (void)snprintf(values->of[KEY_START], VALUE_SIZE, "%.3f", fmax(timing_start_s(timing), 0));
  }
  if ((!is_in_midi && timing->pickup) || given[KEY_PICKUP]) {
    (void)snprintf(values->of[KEY_PICKUP], VALUE_SIZE, "%d", timing->pickup);
  }
  if (!is_in_midi || given[KEY_METER]) {
    (void)snprintf(values->of[KEY_METER], VALUE_SIZE, "%d/4", grid_meter(&timing->grid));
  }
}

static bool add_meta(Sequence* score, int quarters, const uint8_t* bytes, size_t size) {
  return sequence_add(score, 0, quarters, bytes, size);
}

static bool add_signature(Sequence* score, int quarters, int beats) {
  const uint8_t bytes[] = {SMF_META, META_SIGNATURE, (uint8_t)beats, 2, 24, 8};
  return add_meta(score, quarters, bytes, sizeof bytes);
}

// `now_s` follows the file's own time, so that roundings do not add up.
static bool add_tempo(Sequence* score, int quarters, int beats, double until_s, double* now_s) {
  const uint32_t us =
      (uint32_t)lround(clamp((until_s - *now_s) * 1e6 / beats, 1, LONGEST_QUARTER_US));
  const uint8_t bytes[] = {SMF_META, META_TEMPO, (uint8_t)(us >> 16), (uint8_t)(us >> 8),
                           (uint8_t)us};
  *now_s += beats * (us / 1e6);
  return add_meta(score, quarters, bytes, sizeof bytes);
}

// The lead-in is one bar at about the song's tempo, and any pickup is a short bar after it.
static bool make_score(const Timing* timing, Sequence* score) {
  const BeatGrid* grid = &timing->grid;
  const int meter = grid_meter(grid);
  const double lead_in_s = fmax(grid->beats[0].time_s, SHORTEST_LEAD_IN_S);
  const int lead_in = (int)clamp(round(lead_in_s / grid_period_s(grid)), 1, LONGEST_BAR);
  double now_s = 0;
  bool made = add_meta(score, 0, (const uint8_t[]){SMF_META, META_MARKER}, 2) &&
              sequence_extend(score, (const uint8_t*)LEAD_IN_MARKER, strlen(LEAD_IN_MARKER)) &&
              add_signature(score, 0, lead_in) && add_tempo(score, 0, lead_in, lead_in_s, &now_s);
  for (int i = 0, written = 0; made && i + 1 < grid->count; i++) {
    const bool begins_bar = !i || !grid->beats[i].place;
    const int length = begins_bar ? grid_bar_length(grid, i, meter) : written;
    made = (length == written || add_signature(score, lead_in + i, length)) &&
           add_tempo(score, lead_in + i, 1, grid->beats[i + 1].time_s, &now_s);
    written = length;
  }
  score->end_quarters = lead_in + grid->count;
  return made;
}

bool timing_to_map(const Timing* timing, const char* path, ListText* text, Error* error) {
  Sequence score = {0};
  const bool made = (make_score(timing, &score) || fail_for_memory(error)) &&
                    list_text_add_midi(text, path, &score, error);
  sequence_free(&score);
  return made;
}

void timing_describe(const Timing* timing, char text[TIMING_TEXT_SIZE]) {
  const BeatGrid* grid = &timing->grid;
  (void)snprintf(text, TIMING_TEXT_SIZE, grid->bpm > 0 ? "%.5g BPM, %d/4" : "about %.0f BPM, %d/4",
                 grid_bpm(grid), grid_meter(grid));
}

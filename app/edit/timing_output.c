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
    const Signature meter = timing_signature(timing);
    const bool is_in_two = timing->grid.is_compound && meter.count <= MOST_BEATS;
    (void)snprintf(values->of[KEY_METER], VALUE_SIZE, is_in_two ? "%d/%d in %d" : "%d/%d",
                   meter.count, meter.unit, meter.count / 3);
  }
}

// A tempo map that is being written.
typedef struct {
  Sequence score;
  bool is_compound;
  int beat;      // that the next event is on
  double now_s;  // the file's own time there, so that roundings do not add up
} MapWriter;

static double quarters_of(const MapWriter* map, int beats) {
  return beats * (map->is_compound ? 1.5 : 1);
}

static bool add_meta(MapWriter* map, const uint8_t* bytes, size_t size) {
  return sequence_add(&map->score, 0, quarters_of(map, map->beat), bytes, size);
}

static bool add_signature(MapWriter* map, int beats) {
  const uint8_t simple[] = {SMF_META, META_SIGNATURE, (uint8_t)beats, 2, 24, 8};
  const uint8_t compound[] = {SMF_META, META_SIGNATURE, (uint8_t)(3 * beats), 3, 36, 8};
  return add_meta(map, map->is_compound ? compound : simple, sizeof simple);
}

static bool add_beats(MapWriter* map, int beats, double until_s) {
  const double quarters = quarters_of(map, beats);
  const uint32_t us =
      (uint32_t)lround(clamp((until_s - map->now_s) * 1e6 / quarters, 1, LONGEST_QUARTER_US));
  const uint8_t bytes[] = {SMF_META, META_TEMPO, (uint8_t)(us >> 16), (uint8_t)(us >> 8),
                           (uint8_t)us};
  const bool added = add_meta(map, bytes, sizeof bytes);
  map->now_s += quarters * (us / 1e6);
  map->beat += beats;
  return added;
}

// It is one bar at about the song's tempo, and its marker tells of any doubt.
static bool add_lead_in(MapWriter* map, const BeatGrid* grid, const Doubt* doubt) {
  char marker[2 + sizeof LEAD_IN_MARKER + DOUBT_TEXT_SIZE] = {(char)SMF_META, META_MARKER};
  char words[DOUBT_TEXT_SIZE];
  doubt_write(doubt, words);
  (void)snprintf(marker + 2, sizeof marker - 2, LEAD_IN_MARKER "%s", words);
  const double length_s = fmax(grid->beats[0].time_s, SHORTEST_LEAD_IN_S);
  const int longest = LONGEST_BAR / (map->is_compound ? 3 : 1);
  const int beats = (int)clamp(round(length_s / grid_period_s(grid)), 1, longest);
  return add_meta(map, (const uint8_t*)marker, strlen(marker)) && add_signature(map, beats) &&
         add_beats(map, beats, length_s);
}

// Any pickup is a short bar after the lead-in.
static bool write_map(const BeatGrid* grid, const Doubt* doubt, MapWriter* map) {
  const int meter = grid_meter(grid);
  bool made = add_lead_in(map, grid, doubt);
  for (int i = 0, written = 0; made && i + 1 < grid->count; i++) {
    const bool begins_bar = !i || !grid->beats[i].place;
    const int length = begins_bar ? grid_bar_length(grid, i, meter) : written;
    made = (length == written || add_signature(map, length)) &&
           add_beats(map, 1, grid->beats[i + 1].time_s);
    written = length;
  }
  map->score.end_quarters = quarters_of(map, map->beat + 1);
  return made;
}

bool timing_to_map(const Timing* timing, const Doubt* doubt, const char* path, ListText* text,
                   Error* error) {
  MapWriter map = {.is_compound = timing->grid.is_compound};
  const bool made = (write_map(&timing->grid, doubt, &map) || fail_for_memory(error)) &&
                    list_text_add_midi(text, path, &map.score, error);
  sequence_free(&map.score);
  return made;
}

void timing_describe(const Timing* timing, char text[TIMING_TEXT_SIZE]) {
  const BeatGrid* grid = &timing->grid;
  const Signature meter = timing_signature(timing);
  (void)snprintf(text, TIMING_TEXT_SIZE,
                 grid->bpm > 0 ? "%.5g BPM, %d/%d" : "about %.0f BPM, %d/%d", grid_bpm(grid),
                 meter.count, meter.unit);
}

#include "app/rehearse/section_search.h"

#include <stdio.h>
#include <stdlib.h>

// Costs are in units of how much this drummer's bars differ within a section.
static const float SECTION_COST = 3;
static const float UNEVEN_COST = 1.5F;  // on top, for each halving of eight bars to divide it
static const float CRASH_GAIN = 1.5F;   // for one that begins with a crash,
static const float ODD_BAR_GAIN = 3;    // or that ends with an odd bar
static const float FILL_SHARE = 0.3F;   // its last bar may well be different
static const float SAME_SECTION = 0.8F;
static const float LEAST_SPREAD = 0.1F;  // as of a drum machine
enum { LONGEST_SECTION = 32, PHRASE = 8, LETTERS = 26 };

// The cymbal that keeps time says most about a section, and ghost notes least.
static const float WEIGHTS[VOICES] = {0.5F, 0.5F, 1, 0.3F, 0.7F, 1, 0.5F, 0.1F};

typedef struct {
  BeatPattern beat;  // the mean of its beats
  bool has_crash, is_odd;
  float cost;  // of the best sections up to here,
  int from;    // and where the last of them begins
} SearchedBar;

static float distance(const BeatPattern* a, const BeatPattern* b) {
  BeatPattern apart = *a;
  pattern_add(&apart, b, -1);
  return patterns_product(&apart, &apart, WEIGHTS);
}

static void describe_bars(const PlayedSong* song, const BeatPattern* patterns, SearchedBar* bars,
                          int count) {
  const int meter = (int)lround(played_bar(song, 1));
  for (int bar = 0; bar < count; bar++) {
    const int first = (int)lround(played_bar(song, bar)) + song->bar_one;
    const int end = (int)lround(played_bar(song, bar + 1)) + song->bar_one;
    bars[bar].is_odd = end - first != meter;
    for (int beat = max_int(first, 0); beat < min_int(end, song->beats.grid.count); beat++) {
      pattern_add(&bars[bar].beat, &patterns[beat], 1 / (float)(end - first));
      bars[bar].has_crash |= beat == first && patterns[beat].of[0][VOICE_CRASH] > 0.3F;
    }
  }
}

static float spread_of(const SearchedBar* bars, int count) {
  float sum = 0;
  for (int bar = 1; bar < count; bar++) {
    sum += sqrtf(distance(&bars[bar].beat, &bars[bar - 1].beat));
  }
  return fmaxf(squaref(sum / (float)count), LEAST_SPREAD);
}

static BeatPattern mean_of(const SearchedBar* bars, int from, int to) {
  BeatPattern mean = {0};
  const float total = (float)(to - from - 1) + FILL_SHARE;
  for (int bar = from; bar < to; bar++) {
    pattern_add(&mean, &bars[bar].beat, (bar + 1 < to ? 1 : FILL_SHARE) / total);
  }
  return mean;
}

static float section_cost(const SearchedBar* bars, int from, int to, int count, float spread) {
  const BeatPattern mean = mean_of(bars, from, to);
  const bool ends_odd = bars[to - 1].is_odd && to - from > 1;
  float cost =
      SECTION_COST - (bars[from].has_crash ? CRASH_GAIN : 0) - (ends_odd ? ODD_BAR_GAIN : 0);
  for (int unit = PHRASE; to < count && (to - from - ends_odd) % unit; unit /= 2) {
    cost += UNEVEN_COST;
  }
  for (int bar = from; bar < to; bar++) {
    cost +=
        (bar + 1 < to || to == count ? 1 : FILL_SHARE) * distance(&bars[bar].beat, &mean) / spread;
  }
  return cost;
}

// There is one more of `bars` than `count`. Returns how many sections begin at `starts`.
static int divide(SearchedBar* bars, int count, float spread, int starts[MOST_SECTIONS]) {
  for (int to = 1; to <= count; to++) {
    bars[to].cost = INFINITY;
    for (int from = max_int(to - LONGEST_SECTION, 0); from < to; from++) {
      const float cost = bars[from].cost + section_cost(bars, from, to, count, spread);
      if (cost < bars[to].cost) bars[to].cost = cost, bars[to].from = from;
    }
  }
  int sections = 0;
  for (int to = count; to; to = bars[to].from) sections++;
  for (int to = count, i = sections - 1; to; to = bars[to].from, i--) {
    if (i < MOST_SECTIONS) starts[i] = bars[to].from;
  }
  return min_int(sections, MOST_SECTIONS - 1);
}

// One crash leaves it a rest.
static const char* name_of_rest(const SearchedBar* bars, int from, int to, int count) {
  for (int bar = from + 1; bar < to - 1; bar++) {
    if (!pattern_is_silent(&bars[bar].beat)) return NULL;
  }
  if (to - from < 3 && to < count && !pattern_is_silent(&bars[to - 1].beat)) return NULL;
  return !from ? "Intro" : to == count ? "End" : "Break";
}

// Those that are drummed alike get one letter.
static void name_sections(const SearchedBar* bars, int count, float spread, const int* starts,
                          int sections, Form* form) {
  BeatPattern kinds[LETTERS];
  int known = 0;
  for (int i = 0; i < sections; i++) {
    const int to = i + 1 < sections ? starts[i + 1] : count;
    const char* rest = name_of_rest(bars, starts[i], to, count);
    const BeatPattern mean = mean_of(bars, starts[i], to);
    int kind = known;
    float nearest = known < LETTERS ? SAME_SECTION * spread : INFINITY;
    for (int other = 0; other < known; other++) {
      const float apart = distance(&mean, &kinds[other]);
      if (apart < nearest) nearest = apart, kind = other;
    }
    if (!rest && kind == known) kinds[known++] = mean;
    char name[NAME_SIZE];
    (void)snprintf(name, sizeof name, "Section %c", 'A' + kind);
    form_add_section(form, rest ? rest : name, starts[i]);
  }
}

bool section_search(PlayedSong* song) {
  const int count = (int)song->chart.length;
  BeatPattern* patterns = patterns_of(song->take, &song->beats);
  SearchedBar* bars = calloc((size_t)count + 1, sizeof *bars);
  const bool has_room = patterns && bars;
  if (has_room) {
    int starts[MOST_SECTIONS] = {0};
    describe_bars(song, patterns, bars, count);
    const float spread = spread_of(bars, count);
    name_sections(bars, count, spread, starts, divide(bars, count, spread, starts), &song->form);
  }
  free(patterns);
  free(bars);
  return has_room;
}

#include "app/rehearse/take_bars.h"

#include <stdlib.h>

#include "groove/phrasing.h"

// In nats. Half a bar leaves the backbeat where it was, and so has less to show for itself.
static const float ODD_BAR_PRICE = 14, HALF_BAR_PRICE = 11;
static const float VOTE_SHARE = 1;      // of what the phrasing says for a place,
static const float PATTERN_SHARE = 1;   // and of how like that place's usual beat a beat is
static const float OPENING_CRASH = 2;   // for one on a downbeat, after some beats with none
static const float ODD_THEN_CRASH = 3;  // and on top, since an odd bar leads into a section
enum { CRASHLESS_BEATS = 6, ROUNDS = 3 };
enum { PLACES = MOST_BEATS + 1 };  // a bar may have a beat too many

static const float WEIGHTS[VOICES] = {[VOICE_KICK] = 1, [VOICE_SNARE] = 1};

typedef struct {
  float signs[PLACES];  // for each place, whatever the song's own pattern
  bool has_crash;       // that is such an opening
  float nats[PLACES];
  uint8_t before[PLACES];  // the place of the last beat, on the best way here
} ScoredBeat;

typedef struct {
  BeatGrid* grid;
  const BeatPattern* patterns;
  ScoredBeat* beats;
  int meter;
  bool may_be_odd, is_counted;
} BarSearch;

// A beat's votes are asked for once the next has been written, as the follower does.
static void take_votes(const BarSearch* search, const DrumTake* take, const TakeBeats* found,
                       RecentBeats* recent) {
  const float w = (float)(1 / grid_period_s(search->grid));
  Phrasing phrasing;
  int64_t read = 0;
  for (int i = found->first; i < found->end; i++) {
    const double position = grid_position(search->grid, take->strokes[i].time_s);
    const Place before = place_before(position);
    const bool is_later = position - place_position(before) > place_position(before + 1) - position;
    if (before + is_later < 0) continue;
    recent_beats_write(recent, &take->strokes[i], before + is_later);
    for (; read < recent->count - 1 && read + recent->to_song < search->grid->count; read++) {
      PhraseInputs inputs;
      float votes[MOST_BEATS];
      phrasing_describe(recent, read, search->meter, w, &inputs);
      phrasing_vote(&phrasing, read, &inputs, votes);
      const int64_t beat = read + recent->to_song;
      for (int place = 0; place < search->meter; place++) {
        search->beats[beat].signs[place] =
            pattern_is_silent(&search->patterns[beat]) ? 0 : VOTE_SHARE * votes[place];
      }
    }
  }
}

static void add_crashes(const BarSearch* search) {
  for (int beat = 0, last = -CRASHLESS_BEATS; beat < search->grid->count; beat++) {
    if (search->patterns[beat].of[0][VOICE_CRASH] < 0.3F) continue;
    search->beats[beat].has_crash = beat - last >= CRASHLESS_BEATS;
    if (search->beats[beat].has_crash) search->beats[beat].signs[0] += OPENING_CRASH;
    last = beat;
  }
}

// By the places that the beats have so far.
static void score_beats(const BarSearch* search, float pattern_share) {
  BeatPattern usual[PLACES] = {0};
  float counts[PLACES] = {0};
  for (int beat = 0; beat < search->grid->count; beat++) {
    if (pattern_is_silent(&search->patterns[beat])) continue;
    const int place = search->grid->beats[beat].place;
    pattern_add(&usual[place], &usual[place], -1 / ++counts[place]);
    pattern_add(&usual[place], &search->patterns[beat], 1 / counts[place]);
  }
  for (int beat = 0; beat < search->grid->count; beat++) {
    const BeatPattern* played = &search->patterns[beat];
    ScoredBeat* scored = &search->beats[beat];
    for (int place = 0; place < search->meter; place++) {
      const float likeness = 2 * patterns_product(played, &usual[place], WEIGHTS) -
                             patterns_product(&usual[place], &usual[place], WEIGHTS);
      scored->nats[place] =
          scored->signs[place] + (pattern_is_silent(played) ? 0 : pattern_share * likeness);
    }
    scored->nats[search->meter] = scored->nats[search->meter - 1];
  }
}

static float price_of_bar(const BarSearch* search, int length, bool is_before_crash) {
  if (length == search->meter) return 0;
  if (!search->may_be_odd || length < 2) return INFINITY;
  return (2 * length == search->meter ? HALF_BAR_PRICE : ODD_BAR_PRICE) -
         (is_before_crash ? ODD_THEN_CRASH : 0);
}

// The likeliest run of places, by Viterbi's algorithm.
static void choose_places(const BarSearch* search) {
  float best[PLACES];
  for (int place = 0; place <= search->meter; place++) {
    const bool may_begin = search->is_counted ? !place : place < search->meter;
    best[place] = may_begin ? search->beats[0].nats[place] : -INFINITY;
  }
  for (int beat = 1; beat < search->grid->count; beat++) {
    ScoredBeat* scored = &search->beats[beat];
    float downbeat = -INFINITY;
    for (int last = search->meter; last >= 0; last--) {
      const float ended = best[last] - price_of_bar(search, last + 1, scored->has_crash);
      if (ended > downbeat) downbeat = ended, scored->before[0] = (uint8_t)last;
      if (last == search->meter) continue;
      best[last + 1] = best[last] + scored->nats[last + 1];
      scored->before[last + 1] = (uint8_t)last;
    }
    best[0] = downbeat + scored->nats[0];
  }
  int place = 0;
  for (int other = 1; other < search->meter; other++) {
    place = best[other] > best[place] ? other : place;
  }
  for (int beat = search->grid->count - 1; beat >= 0; beat--) {
    search->grid->beats[beat].place = place;
    place = search->beats[beat].before[place];
  }
}

// The song's own pattern is learned from one round, and has its say in the next.
bool take_bars_find(const DrumTake* take, TakeBeats* beats, int meter, bool may_be_odd) {
  BeatPattern* patterns = patterns_of(take, beats);
  ScoredBeat* scored = calloc((size_t)beats->grid.count, sizeof *scored);
  RecentBeats* recent = calloc(1, sizeof *recent);
  const BarSearch search = {&beats->grid, patterns, scored, meter, may_be_odd, beats->is_counted};
  const bool has_room = patterns && scored && recent;
  if (has_room) {
    take_votes(&search, take, beats, recent);
    add_crashes(&search);
  }
  for (int round = 0; has_room && round < ROUNDS; round++) {
    score_beats(&search, round ? PATTERN_SHARE : 0);
    choose_places(&search);
  }
  free(patterns);
  free(scored);
  free(recent);
  return has_room;
}

#include "groove/bar_line.h"

#include <string.h>

static const float HALF_BAR_PRICE = 15.0F;  // nats: it takes some bars to tell one from three
static const float ODD_BAR_PRICE = 8.0F;    // any other turn shows at once, on the backbeat,
static const float ODD_BAR_BEAT = 0.5F;     // so one that gains less a beat is only a new pattern
static const float SHARPNESS = 2.0F;        // nats for a unit of squared distance between shapes
static const float NEW_PATTERN = 0.1F;      // the likeness below which a beat is simply new
static const float OLDER_BEAT = 0.985F;     // the pattern is mostly that of the last sixteen bars
static const float VOTE_GAIN = 2.2F;        // the votes are cautious, having to suit any song
static const float TRUSTED_VOTE = 0.17F;    // nats a beat: votes that told this much count in full
enum {
  FEWEST_BEATS = 12,    // that make a pattern
  SILENT = MOST_BEATS,  // in place of a place in the bar
  LONGEST_TRICK = 10,   // beats
  STILL_BEATS = 3,      // over which a turn must still be gaining
  BEATS_AT_ONCE = 6,    // bounds the work when all the recent beats are new
};

void bar_line_clear(BarLine* line) {
  recent_beats_clear(&line->recent);
  line->read = 0;
  line->weight = 0;
  memset(line->votes, 0, sizeof line->votes);
  bar_line_keep(line);
}

// Returns whether anything was played.
static bool take_shape(const PlayedBeat* beat, Shape* shape) {
  static const float WEIGHT[VOICES] = {
      [VOICE_KICK] = 1,   [VOICE_SNARE] = 1,    [VOICE_HAT] = 0.5F,   [VOICE_PEDAL] = 0.5F,
      [VOICE_TOM] = 0.5F, [VOICE_CRASH] = 0.7F, [VOICE_GHOST] = 0.4F, [VOICE_RIDE] = 0.5F};
  bool played = false;
  for (int slot = 0; slot < SLOTS; slot++) {
    for (int voice = 0; voice < VOICES; voice++) {
      const int accent = played_accent(beat, slot, voice);
      shape->hit[slot * VOICES + voice] =
          accent ? WEIGHT[voice] * (0.5F + 0.5F * (float)accent / USUAL_ACCENT) : 0;
      played = played || accent;
    }
  }
  return played;
}

static float likeness(const Shape* a, const Shape* b) {
  float distances[VOICES] = {0};
  for (int slot = 0; slot < SLOTS; slot++) {
    for (int voice = 0; voice < VOICES; voice++) {
      distances[voice] += squaref(a->hit[slot * VOICES + voice] - b->hit[slot * VOICES + voice]);
    }
  }
  float distance = 0;
  for (int voice = 0; voice < VOICES; voice++) distance += distances[voice];
  return expf(-fminf(SHARPNESS * distance, 20));
}

// The mean likeness of a beat to earlier ones, by their place in the bar.
typedef struct {
  float sum[MOST_BEATS], weight[MOST_BEATS];
} Likeness;

static float fit_at(const Likeness* like, int in_bar) {
  return logf(NEW_PATTERN + like->sum[in_bar] / (like->weight[in_bar] + 1e-6F));
}

// Walks back through the recent beats. On the way, each rival scores the new beat on the beats
// before its own.
static void score_rivals(BarLine* line, const float votes[MOST_BEATS], int beats_per_bar) {
  const int64_t now = line->read;
  const int in_bar = line->in_bar[now % RECENT_BEATS];
  Likeness like = {{0}, {0}};
  float weight = 1;
  for (int64_t beat = now >= RECENT_BEATS ? now - RECENT_BEATS + 1 : 0; beat <= now; beat++) {
    if (beat >= FEWEST_BEATS && beat > now - WATCHED_BEATS) {
      OddBar* rival = &line->rivals[beat % WATCHED_BEATS];
      const float as_it_is = fit_at(&like, in_bar);
      for (int turn = 1; turn < beats_per_bar; turn++) {
        rival->odds[turn] += fit_at(&like, (in_bar + turn) % beats_per_bar) - as_it_is +
                             VOTE_GAIN * rival->trust[turn] * (votes[turn] - votes[0]);
      }
    }
    const int place = line->in_bar[beat % RECENT_BEATS];
    weight /= OLDER_BEAT;
    if (place == SILENT) continue;
    like.sum[place] +=
        weight * likeness(&line->shapes[now % RECENT_BEATS], &line->shapes[beat % RECENT_BEATS]);
    like.weight[place] += weight;
  }
}

static void enter_rival(BarLine* line, int beats_per_bar) {
  OddBar* rival = &line->rivals[line->read % WATCHED_BEATS];
  for (int turn = 0; turn < beats_per_bar; turn++) {
    const float told = (line->votes[0] - line->votes[turn]) / (line->weight + 4);
    rival->votes[turn] = line->votes[turn];
    rival->odds[turn] = 0;
    rival->trust[turn] = clampf(told / TRUSTED_VOTE, 0, 1);
  }
}

static void read_beat(BarLine* line, int beats_per_bar, float w) {
  const int64_t now = line->read;
  const int in_bar = modulo(now + line->recent.to_song, beats_per_bar);
  PhraseInputs inputs;
  float by_beat[MOST_BEATS];
  float by_turn[MOST_BEATS];
  phrasing_describe(&line->recent, now, beats_per_bar, w, &inputs);
  phrasing_vote(&line->phrasing, now, &inputs, by_beat);
  for (int turn = 0; turn < beats_per_bar; turn++) {
    by_turn[turn] = by_beat[(in_bar + turn) % beats_per_bar];
  }

  const bool played =
      take_shape(recent_beat(&line->recent, now), &line->shapes[now % RECENT_BEATS]);
  line->in_bar[now % RECENT_BEATS] = (uint8_t)(played ? in_bar : SILENT);
  enter_rival(line, beats_per_bar);
  if (played) score_rivals(line, by_turn, beats_per_bar);
  for (int turn = 0; turn < beats_per_bar; turn++) {
    line->votes[turn] = VOTES_KEPT * line->votes[turn] + by_turn[turn];
  }
  line->weight = VOTES_KEPT * line->weight + 1;
  line->read++;
}

void bar_line_read(BarLine* line, int beats_per_bar, float w) {
  if (line->recent.count - line->read > RECENT_BEATS) bar_line_clear(line);  // after a long silence
  for (int i = 0; i < BEATS_AT_ONCE && line->read < line->recent.count - 1; i++) {
    read_beat(line, beats_per_bar, w);
  }
}

static float price_of(int turn, int64_t beats_ago, int beats_per_bar) {
  return 2 * turn == beats_per_bar ? HALF_BAR_PRICE
                                   : ODD_BAR_PRICE + ODD_BAR_BEAT * (float)beats_ago;
}

static float odds_of(const BarLine* line, int64_t beats_ago, int turn) {
  return line->rivals[(line->read - beats_ago) % WATCHED_BEATS].odds[turn];
}

// Drummers turn the beat around for a bar or two on purpose. So a turn must have lasted longer than
// that, from where it most likely began, and must not have ended.
static bool has_won(const BarLine* line, int turn, int64_t beats_ago, int beats_per_bar) {
  return beats_ago > LONGEST_TRICK && odds_of(line, STILL_BEATS, turn) > 0 &&
         odds_of(line, beats_ago, turn) > price_of(turn, beats_ago, beats_per_bar);
}

BarMove bar_line_odd_bar(const BarLine* line, int beats_per_bar) {
  BarMove move = {0, 0};
  int64_t began_ago = 0;
  float best = 0;
  for (int64_t ago = 1; ago <= WATCHED_BEATS && ago <= line->read; ago++) {
    for (int turn = 1; turn < beats_per_bar; turn++) {
      if (odds_of(line, ago, turn) <= best) continue;
      best = odds_of(line, ago, turn);
      began_ago = ago;
      move = (BarMove){turn, line->read - ago};
    }
  }
  return move.turn && has_won(line, move.turn, began_ago, beats_per_bar) ? move : (BarMove){0, 0};
}

void bar_line_keep(BarLine* line) { memset(line->rivals, 0, sizeof line->rivals); }

void bar_line_move(BarLine* line, int64_t beats, int64_t since, int beats_per_bar) {
  const int turn = modulo(beats, beats_per_bar);
  line->recent.to_song += beats;
  if (!turn) return;
  for (int64_t beat = line->read - 1; beat >= since && beat >= line->read - RECENT_BEATS; beat--) {
    uint8_t* in_bar = &line->in_bar[beat % RECENT_BEATS];
    if (*in_bar != SILENT) *in_bar = (uint8_t)((*in_bar + turn) % beats_per_bar);
  }
  // The votes from before an odd bar still hold. Those since were counted under the wrong turns.
  float votes[MOST_BEATS];
  for (int i = 0; i < beats_per_bar; i++) votes[i] = line->votes[(i + turn) % beats_per_bar];
  for (int i = 0; i < beats_per_bar; i++) {
    line->votes[i] = since > 0 ? line->rivals[since % WATCHED_BEATS].votes[i] : votes[i];
  }
  bar_line_keep(line);
}

#include "app/content/clicks.h"

#include <stdlib.h>

#include "base/numbers.h"

enum {
  RISE_MS = 10,
  BEFORE_MS = 25,
  PRE_ECHO_MS = 3,
  BODY_MS = 25,
  APART_MS = 50,
  LONGEST_MS = 300
};
enum { FEWEST_CLICKS = 8, MOST_TRIED = 200 };
enum { COUNT_CLICK_MS = 110, SHORTEST_COUNT = 3, LONGEST_COUNT = 16 };

// Shares of power: of the loudest in the channel, or of the attack's own peak.
static const float FAINTEST_ATTACK = 1e-3F, QUIET = 5e-3F;
static const float BEGUN = 0.1F, MOST_BEFORE = 0.06F, DIED_AWAY = 3e-3F;

static const float LOWEST_PITCH_HZ = 300;  // under it are a drum machine's kick, and a bass
static const float SAME_LEVEL_DB = 1.5F, SAME_PITCH_SHARE = 0.06F;
static const float EXACT = 0.35F;  // of those, which leaves room for an MP3's errors
static const double LEAST_EXACT_SHARE = 0.6;
static const double LEAST_KIND_SHARE = 0.04;  // one accent in a bar of sixteenths is 0.06
static const double LEAST_CLICK_SHARE = 0.6;  // of the attacks: the rest may be words
static const double MOST_SOUNDING_SHARE = 0.55;
static const double COUNT_SLACK_BEATS = 0.12;

static bool is_attack(const Envelope* envelope, int ms) {
  const float power = envelope->at[ms].power;
  if (power <= BEGUN * FAINTEST_ATTACK * envelope->loudest) return false;
  const float peak = envelope_peak(envelope, ms, ms + RISE_MS);
  return peak > FAINTEST_ATTACK * envelope->loudest && power >= BEGUN * peak &&
         envelope_peak(envelope, ms - BEFORE_MS, ms - PRE_ECHO_MS) < MOST_BEFORE * peak;
}

static HeardClick click_at(const Envelope* envelope, int ms) {
  const int from_ms = ms - PRE_ECHO_MS;
  const float faint = BEGUN * envelope_peak(envelope, ms, ms + RISE_MS);
  int end = ms;
  while (end < ms + LONGEST_MS && envelope_peak(envelope, end, end + RISE_MS) > faint) {
    end += RISE_MS;
  }
  return (HeardClick){(ms + 0.5) / MS_A_SECOND,
                      10 * log10f(envelope_sum(envelope, from_ms, ms + BODY_MS).power),
                      envelope_pitch_hz(envelope, from_ms, ms + BODY_MS), end - ms, NO_KIND};
}

// Is 1 for the most that two clicks of a kind may.
static float differ_by(const HeardClick* a, const HeardClick* b) {
  return fmaxf(fabsf(a->level_db - b->level_db) / SAME_LEVEL_DB,
               fabsf(a->pitch_hz / b->pitch_hz - 1) / SAME_PITCH_SHARE);
}

static bool sound_alike(const HeardClick* a, const HeardClick* b) { return differ_by(a, b) < 1; }

static int count_alike(const Clicks* attacks, const HeardClick* model) {
  int count = 0;
  for (const HeardClick* click = attacks->at; click < attacks->at + attacks->count; click++) {
    count += click->kind == NO_KIND && sound_alike(model, click);
  }
  return count;
}

// Gives a kind to the largest family of attacks that have none yet. Returns its length.
static int name_kind(const Clicks* attacks, int kind, int longest_ms) {
  const HeardClick* model = NULL;
  int most = (int)fmax(LEAST_KIND_SHARE * attacks->count, 1);
  int tried = 0;
  for (int i = 0; i < attacks->count && tried < MOST_TRIED; i++) {
    const HeardClick* click = &attacks->at[(i + attacks->count / 2) % attacks->count];
    if (click->kind != NO_KIND || click->pitch_hz < LOWEST_PITCH_HZ ||
        click->length_ms > longest_ms) {
      continue;
    }
    const int count = count_alike(attacks, click);
    if (count > most) model = click, most = count;
    tried++;
  }
  for (HeardClick* click = attacks->at; model && click < attacks->at + attacks->count; click++) {
    if (click->kind == NO_KIND && sound_alike(model, click)) click->kind = kind;
  }
  return model ? model->length_ms : 0;
}

// A drummer's strokes may be alike, but they are not the same.
static bool are_exact(const Clicks* clicks) {
  const HeardClick* last[CLICK_KINDS] = {0};
  int exact = 0;
  for (const HeardClick* click = clicks->at; click < clicks->at + clicks->count; click++) {
    const HeardClick* before = last[click->kind];
    exact += !before || differ_by(before, click) < EXACT;
    last[click->kind] = click;
  }
  return exact >= LEAST_EXACT_SHARE * clicks->count;
}

bool clicks_find(const Envelope* envelope, Clicks* clicks) {
  const double sounding =
      envelope_share_above(envelope, envelope_span(envelope), RISE_MS, QUIET * envelope->loudest);
  if (envelope_is_silent(envelope) || sounding > MOST_SOUNDING_SHARE) return true;
  Clicks attacks = {calloc((size_t)(envelope->count / APART_MS) + 1, sizeof(HeardClick)), 0};
  if (!attacks.at) return false;
  for (int ms = 0; ms < envelope->count; ms++) {
    if (!is_attack(envelope, ms)) continue;
    attacks.at[attacks.count++] = click_at(envelope, ms);
    ms += APART_MS;
  }
  // A cue may be the same sample each time too, but it lasts far longer than a click.
  const int longest_ms = 2 * name_kind(&attacks, 0, LONGEST_MS) + BODY_MS;
  for (int kind = 1; kind < CLICK_KINDS; kind++) name_kind(&attacks, kind, longest_ms);
  int kept = 0;
  for (int i = 0; i < attacks.count; i++) {
    if (attacks.at[i].kind != NO_KIND) attacks.at[kept++] = attacks.at[i];
  }
  *clicks = (Clicks){attacks.at, kept};
  if (kept < FEWEST_CLICKS || kept < LEAST_CLICK_SHARE * attacks.count || !are_exact(clicks)) {
    clicks->count = 0;
  }
  return true;
}

static bool continues_count(const HeardClick* count, int length, const HeardClick* next,
                            double period_s) {
  if (next->pitch_hz < LOWEST_PITCH_HZ) return false;
  if (!length) return true;
  const double beats = (next->time_s - count[length - 1].time_s) / period_s;
  return fmin(fabs(beats - 1), fabs(beats - 2)) < COUNT_SLACK_BEATS &&
         (length == 1 || sound_alike(&count[0], next) || sound_alike(&count[1], next));
}

double music_begins_s(const Envelope* envelope, double period_s) {
  const int first_ms = envelope_next_above(envelope, 0, envelope_floor(envelope));
  HeardClick count[LONGEST_COUNT + 1];
  int length = 0;
  int sound_ms = first_ms;
  while (length <= LONGEST_COUNT && sound_ms < envelope->count) {
    const float peak = envelope_peak(envelope, sound_ms, sound_ms + APART_MS);
    const int ms = envelope_next_above(envelope, sound_ms, BEGUN * peak);
    const float quiet = fmaxf(DIED_AWAY * peak, envelope_floor(envelope));
    const int next_ms = envelope_next_above(envelope, ms + COUNT_CLICK_MS, quiet);
    const HeardClick click = click_at(envelope, ms);
    if (next_ms < ms + COUNT_CLICK_MS + APART_MS || next_ms == envelope->count ||
        !is_attack(envelope, ms) || !continues_count(count, length, &click, period_s)) {
      break;
    }
    count[length++] = click;
    sound_ms = next_ms;
  }
  const bool is_count = length >= SHORTEST_COUNT && length <= LONGEST_COUNT;
  return (double)(is_count ? sound_ms : first_ms) / MS_A_SECOND;
}

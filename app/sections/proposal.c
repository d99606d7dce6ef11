#include "app/sections/proposal.h"

#include <math.h>
#include <string.h>

#include "app/sections/guide_cues.h"
#include "base/numbers.h"
#include "base/text.h"

enum { FEWEST_BARS = 12, MOST_PROPOSED = 40, LONGEST_INTRO_BARS = 16 };
static const float SAME_KIND = 0.7F;  // of how alike the most alike two sections are
static const float LEAST_ALIKE = 0.35F;
static const float DB_A_TIME = 0.5F;  // that a kind seems louder for each time that it comes

typedef struct {
  int first, end;
  int kind;  // the first section that is like it
} Stanza;

typedef struct {
  int count;
  Stanza at[MOST_PROPOSED];
  const BarLikeness* likeness;
} Stanzas;

static float parts_alike(const Stanzas* parts, int a, int b) {
  const Stanza first = parts->at[a];
  const Stanza second = parts->at[b];
  const int bars = min_int(first.end - first.first, second.end - second.first);
  float sum = 0;
  for (int i = 0; i < bars; i++) {
    sum += bars_alike(parts->likeness, first.first + i, second.first + i);
  }
  return sum / (float)bars;
}

static void find_kinds(Stanzas* parts) {
  float most = 0;
  for (int b = 1; b < parts->count; b++) {
    for (int a = 0; a < b; a++) most = fmaxf(most, parts_alike(parts, a, b));
  }
  for (int b = 0; b < parts->count; b++) {
    float best = fmaxf(SAME_KIND * most, LEAST_ALIKE);
    parts->at[b].kind = b;
    for (int a = 0; a < b; a++) {
      const float alike = parts_alike(parts, a, b);
      if (alike <= best) continue;
      best = alike;
      parts->at[b].kind = parts->at[a].kind;
    }
  }
}

static int times_of(const Stanzas* parts, int kind) {
  int times = 0;
  for (int i = 0; i < parts->count; i++) times += parts->at[i].kind == kind;
  return times;
}

static float level_of(const Stanzas* parts, int kind) {
  float sum = 0;
  int bars = 0;
  for (const Stanza* part = parts->at; part < parts->at + parts->count; part++) {
    for (int bar = part->first; part->kind == kind && bar < part->end; bar++, bars++) {
      sum += parts->likeness->level_db[bar];
    }
  }
  return sum / (float)bars;
}

// The loudest of the kinds that come again, unless it is the only one and opens the song; or -1.
static int find_chorus(const Stanzas* parts) {
  int chorus = -1;
  int repeated = 0;
  float most = -INFINITY;
  for (int kind = 0; kind < parts->count; kind++) {
    const int times = times_of(parts, kind);
    const float level = times > 1 ? level_of(parts, kind) + DB_A_TIME * (float)times : -INFINITY;
    repeated += times > 1;
    if (level <= most) continue;
    most = level;
    chorus = kind;
  }
  return repeated == 1 && !chorus ? -1 : chorus;
}

static bool leads_to(const Stanzas* parts, int kind, int other) {
  for (int i = 0; i < parts->count; i++) {
    const bool is_followed = i + 1 < parts->count && parts->at[i + 1].kind == other;
    if (parts->at[i].kind == kind && !is_followed) return false;
  }
  return true;
}

static const char* name_of(const Stanzas* parts, int index, int chorus) {
  const Stanza part = parts->at[index];
  const int times = times_of(parts, part.kind);
  int choruses = 0;
  for (int i = 0; i < index; i++) choruses += parts->at[i].kind == chorus;
  if (part.kind == chorus) return "Chorus";
  const bool is_before_chorus = index + 1 < parts->count && parts->at[index + 1].kind == chorus;
  const int last_kind = parts->at[parts->count - 1].kind;
  const bool is_only_outer = times == 1 + (last_kind == 0);
  if (!index && is_only_outer && !is_before_chorus && part.end <= LONGEST_INTRO_BARS) {
    return "Intro";
  }
  if (index + 1 == parts->count && (times == 1 || (!part.kind && is_only_outer))) return "Outro";
  if (times == 1) {
    return choruses || chorus < 0 ? (choruses == 1 && is_before_chorus ? "Verse" : "Bridge")
                                  : "Verse";
  }
  const int before = index ? parts->at[index - 1].kind : chorus;
  const bool is_after_verse =
      before != chorus && before != part.kind && times_of(parts, before) > 1;
  return is_after_verse && leads_to(parts, part.kind, chorus) ? "Pre-chorus" : "Verse";
}

static void name_parts(Stanzas* parts, Proposal* proposal) {
  find_kinds(parts);
  const int chorus = find_chorus(parts);
  for (int i = 0; i < parts->count; i++) {
    Section* section = &proposal->at[proposal->count++];
    text_copy(section->name, NAME_SIZE, name_of(parts, i, chorus));
    section->bar = parts->at[i].first;
  }
}

// Returns how many bars there are. The last counts if half of it sounds.
static int list_bar_lines(const BeatGrid* grid, int first, double end_s,
                          double lines_s[MOST_PROPOSED_BARS + 1]) {
  int count = -1;
  for (int i = first; i < grid->count && count < MOST_PROPOSED_BARS; i++) {
    if (!grid->beats[i].place && grid->beats[i].time_s < end_s) {
      lines_s[++count] = grid->beats[i].time_s;
    }
  }
  if (count < 1 || count == MOST_PROPOSED_BARS) return count;
  const double bar_s = lines_s[count] - lines_s[count - 1];
  lines_s[count + 1] = lines_s[count] + bar_s;
  return count + (end_s > lines_s[count] + bar_s / 2);
}

bool proposal_make(const SongFiles* files, const Frames* tones, const BeatGrid* grid, int first,
                   double end_s, Proposal* proposal) {
  double lines_s[MOST_PROPOSED_BARS + 1];
  bool begins[MOST_PROPOSED_BARS] = {false};
  BarLikeness likeness;
  Stanzas parts = {.likeness = &likeness};
  const int count = list_bar_lines(grid, first, end_s, lines_s);
  if (count < FEWEST_BARS || count == MOST_PROPOSED_BARS) return true;
  const bool is_found = bar_likeness_find(tones, lines_s, count, &likeness);
  proposal->is_by_guide = guide_cues_find(files, lines_s, count, begins) > 0;
  if (is_found && !proposal->is_by_guide) boundaries_find(&likeness, begins);
  for (int bar = 0; bar < count; bar++) {
    if (!bar || (begins[bar] && parts.count < MOST_PROPOSED)) parts.at[parts.count++].first = bar;
    parts.at[parts.count - 1].end = bar + 1;
  }
  if (is_found && parts.count > 1) name_parts(&parts, proposal);
  bar_likeness_free(&likeness);
  return is_found;
}

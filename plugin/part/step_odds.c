#include "part/step_odds.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "part/tuning.h"

enum { BAR_STEPS = 8 * STEPS_A_QUARTER };  // longer bars wrap round

typedef struct {
  float of[SOUNDS];
} Chances;

// How often each sound comes in some bars: at each point of the bar, of the beat, and at all.
typedef struct {
  Chances in_bar[BAR_STEPS], in_beat[STEPS_A_QUARTER], in_all;
  float bar_passes[BAR_STEPS], beat_passes[STEPS_A_QUARTER], passes;
} Tally;

typedef struct {
  Tally song;
  struct {
    Tally own, kind;
  } sections[];
} Tallies;

static Chances chances_of(const DrumPart* part, int step) {
  const KitSounds sounds = part->sounds[step];
  Chances chances;
  for (KitSound sound = 0; sound < SOUNDS; sound++) {
    chances.of[sound] = (float)(sounds >> sound & 1);
  }
  return chances;
}

static void add(Chances* sum, Chances more, float weight) {
  for (KitSound sound = 0; sound < SOUNDS; sound++) sum->of[sound] += weight * more.of[sound];
}

static void add_to_mean(Chances* mean, float* passes, Chances more) {
  const float share = 1 / ++*passes;
  add(mean, *mean, -share);
  add(mean, more, share);
}

static void tally_section(Tally* tally, const DrumPart* part, const PartSection* section) {
  for (int bar = section->first_bar; bar < section->end_bar; bar++) {
    for (int at = 0; part->bars[bar].has_strokes && at < drum_part_bar_steps(part, bar); at++) {
      const Chances struck = chances_of(part, part->bars[bar].first_step + at);
      const int in_beat = at % STEPS_A_QUARTER;
      add_to_mean(&tally->in_bar[at % BAR_STEPS], &tally->bar_passes[at % BAR_STEPS], struck);
      add_to_mean(&tally->in_beat[in_beat], &tally->beat_passes[in_beat], struck);
      add_to_mean(&tally->in_all, &tally->passes, struck);
    }
  }
}

static Chances as_heard(Chances played, Hearing hearing) {
  // For each sound, the shares that the detector gives each name, over many sampled kits.
  static const Chances NAMED[SOUNDS] = {
      [SOUND_KICK] = {{[SOUND_KICK] = 0.8F}},
      [SOUND_SNARE] = {{[SOUND_SNARE] = 0.9F, [SOUND_RIDE] = 0.05F}},
      [SOUND_STICK] = {{[SOUND_STICK] = 0.75F, [SOUND_SNARE] = 0.1F}},
      [SOUND_HAT] = {{[SOUND_HAT] = 0.75F, [SOUND_RIDE] = 0.05F, [SOUND_KICK] = 0.1F}},
      [SOUND_OPEN_HAT] = {{[SOUND_OPEN_HAT] = 0.1F, [SOUND_HAT] = 0.65F}},
      [SOUND_PEDAL] = {{[SOUND_PEDAL] = 0.2F, [SOUND_HAT] = 0.2F, [SOUND_RIDE] = 0.1F}},
      [SOUND_TOM] =
          {{[SOUND_TOM] = 0.6F, [SOUND_KICK] = 0.1F, [SOUND_SNARE] = 0.05F, [SOUND_HAT] = 0.05F}},
      [SOUND_RIDE] = {{[SOUND_RIDE] = 0.65F, [SOUND_HAT] = 0.05F, [SOUND_KICK] = 0.1F}},
      [SOUND_CRASH] = {{[SOUND_CRASH] = 0.3F, [SOUND_RIDE] = 0.15F, [SOUND_HAT] = 0.1F}}};
  if (hearing == HEARD_BY_NOTE) return played;
  Chances heard = {0};
  for (KitSound sound = 0; sound < SOUNDS; sound++) add(&heard, NAMED[sound], played.of[sound]);
  return heard;
}

// The cosine between their mean beats.
static float likeness(const Tally* a, const Tally* b, Hearing hearing) {
  float both = 0;
  float squares[2] = {0, 0};
  for (int at = 0; at < STEPS_A_QUARTER; at++) {
    const Chances means[2] = {as_heard(a->in_beat[at], hearing), as_heard(b->in_beat[at], hearing)};
    for (KitSound sound = 0; sound < SOUNDS; sound++) {
      both += means[0].of[sound] * means[1].of[sound];
      for (int i = 0; i < 2; i++) squares[i] += squaref(means[i].of[sound]);
    }
  }
  return (both + 1e-6F) / sqrtf((squares[0] + 1e-6F) * (squares[1] + 1e-6F));
}

// "Verse 2" is a verse.
static bool have_one_name(const Section* a, const Section* b) {
  size_t length = strlen(a->name);
  while (length && strchr(" 0123456789", a->name[length - 1])) length--;
  return !strncasecmp(a->name, b->name, length) &&
         !b->name[length + strspn(b->name + length, " 0123456789")];
}

static void find_kinds(DrumPart* part, const Form* form, Tallies* tallies) {
  for (int i = 0; i < part->section_count; i++) {
    PartSection* section = &part->sections[i];
    Tally* own = &tallies->sections[i].own;
    tally_section(own, part, section);
    int kind = 0;
    while (kind < i && !(part->sections[kind].kind == kind &&
                         have_one_name(&form->sections[kind], &form->sections[i]) &&
                         likeness(own, &tallies->sections[kind].own, HEARD_BY_NOTE) > SAME_KIND)) {
      kind++;
    }
    section->kind = kind;
    tally_section(&tallies->sections[kind].kind, part, section);
    tally_section(&tallies->song, part, section);
  }
}

static void compare_kinds(DrumPart* part, const Tallies* tallies, Hearing hearing) {
  for (PartSection* own = part->sections; own < part->sections + part->section_count; own++) {
    for (int other = 0; other < part->section_count; other++) {
      own->likeness[other][hearing] =
          likeness(&tallies->sections[own->kind].kind,
                   &tallies->sections[part->sections[other].kind].kind, hearing);
    }
  }
}

// Cymbals are changed on a whim.
static Chances loosened(Chances chances) {
  float* of = chances.of;
  const float opened = OPEN_OR_CLOSED * (of[SOUND_HAT] - of[SOUND_OPEN_HAT]);
  const float cymbals = of[SOUND_HAT] + of[SOUND_OPEN_HAT] + of[SOUND_RIDE] + of[SOUND_CRASH];
  of[SOUND_OPEN_HAT] += opened;
  of[SOUND_HAT] -= opened;
  for (KitSound sound = 0; sound < SOUNDS; sound++) {
    const bool is_cymbal = sound >= SOUND_HAT && sound != SOUND_TOM;
    if (is_cymbal) of[sound] = blend(of[sound], fminf(cymbals, 1), OTHER_CYMBAL);
    of[sound] = clampf(of[sound], LEAST_CHANCE, 0.95F);
  }
  return chances;
}

static Chances usual_at(const DrumPart* part, const Tallies* tallies, int bar, int at) {
  const int section = part->bars[bar].section;
  const Tally* kind = &tallies->sections[part->sections[section].kind].kind;
  const struct {
    float weight;
    Chances chances;
  } terms[] = {{OWN_BAR, chances_of(part, part->bars[bar].first_step + at)},
               {OWN_SECTION, tallies->sections[section].own.in_bar[at % BAR_STEPS]},
               {ITS_KIND, kind->in_bar[at % BAR_STEPS]},
               {ANY_BEAT, kind->in_beat[at % STEPS_A_QUARTER]},
               {ANY_STEP, kind->in_all},
               {ANY_SECTION, tallies->song.in_bar[at % BAR_STEPS]}};
  float total = 0;
  Chances chances = {0};
  for (int i = 0; i < COUNT_OF(terms); i++) total += terms[i].weight;
  for (int i = 0; i < COUNT_OF(terms); i++) {
    add(&chances, terms[i].chances, terms[i].weight / total);
  }
  return chances;
}

// A crash opens a section, and a fill closes it, whether or not they did this time.
static Chances expected_at(const DrumPart* part, const Tallies* tallies, int bar, int at) {
  static const Chances FILL = {{[SOUND_KICK] = 0.1F, [SOUND_SNARE] = 0.4F, [SOUND_TOM] = 0.5F}};
  const PartSection* section = &part->sections[part->bars[bar].section];
  Chances chances = part->bars[bar].has_strokes ? usual_at(part, tallies, bar, at) : (Chances){0};
  if (bar == section->first_bar && !at) {
    chances.of[SOUND_CRASH] = fmaxf(chances.of[SOUND_CRASH], OPENING_CRASH);
  }
  if (bar + 1 == section->end_bar && 2 * at >= drum_part_bar_steps(part, bar)) {
    add(&chances, chances, -CLOSING_FILL);
    add(&chances, FILL, CLOSING_FILL);
  }
  return chances;
}

static StepOdds odds_between(Chances here, Chances anywhere) {
  StepOdds odds = {0};
  for (KitSound sound = 0; sound < SOUNDS; sound++) {
    const float absent = logf((1 - here.of[sound]) / (1 - anywhere.of[sound]));
    odds.silence += absent;
    odds.sound[sound] = logf(here.of[sound] / anywhere.of[sound]) - absent;
  }
  return odds;
}

static void fill_in(DrumPart* part, const Tallies* tallies, Hearing hearing) {
  Chances anywhere[STEPS_A_QUARTER] = {0};
  for (int at = 0; at < STEPS_A_QUARTER; at++) {
    add(&anywhere[at], tallies->song.in_beat[at], 1 - ANY_PLACE);
    add(&anywhere[at], tallies->song.in_all, ANY_PLACE);
    anywhere[at] = loosened(as_heard(anywhere[at], hearing));
  }
  for (int bar = 0; bar < part->bar_count; bar++) {
    for (int at = 0; at < drum_part_bar_steps(part, bar); at++) {
      const Chances here = loosened(as_heard(expected_at(part, tallies, bar, at), hearing));
      part->odds[part->bars[bar].first_step + at][hearing] =
          odds_between(here, anywhere[at % STEPS_A_QUARTER]);
    }
  }
}

bool step_odds_learn(DrumPart* part, const Form* form) {
  Tallies* tallies =
      calloc(1, sizeof *tallies + (size_t)part->section_count * sizeof *tallies->sections);
  if (!tallies) return false;
  find_kinds(part, form, tallies);
  for (Hearing hearing = 0; hearing < HEARINGS; hearing++) {
    compare_kinds(part, tallies, hearing);
    fill_in(part, tallies, hearing);
  }
  free(tallies);
  return true;
}

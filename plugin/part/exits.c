#include "part/exits.h"

#include "part/tuning.h"

static void add_exit(PartSection* section, int bar, float price) {
  if (section->exit_count < MOST_EXITS) section->exits[section->exit_count++] = (Exit){bar, price};
}

// An odd bar leads into the next section, and is no bar to go round.
static void add_repeats(const DrumPart* part, PartSection* section) {
  const int end = section->end_bar;
  add_exit(section, section->first_bar, REPEAT_PRICE);
  if (drum_part_bar_steps(part, end - 1) != drum_part_bar_steps(part, section->first_bar)) return;
  for (int bars = PHRASE_BARS; bars; bars /= 2) {
    if (end - bars <= section->first_bar) continue;
    add_exit(section, end - bars, bars == PHRASE_BARS ? PHRASE_PRICE : VAMP_PRICE);
  }
}

// The drums cannot tell two sections of a kind apart, so only the nearest is a way out: the first
// that lies ahead, or else the last before.
static void add_others(DrumPart* part, int from) {
  PartSection* section = &part->sections[from];
  const int ahead = part->section_count - 1 - from;
  bool is_reached[MOST_SECTIONS] = {false};
  is_reached[section->kind] = true;
  for (int i = 1; i < part->section_count; i++) {
    const PartSection* other = &part->sections[i <= ahead ? from + i : from + ahead - i];
    const bool is_written = other == section + 1;
    if (!is_reached[other->kind] && !is_written) {
      add_exit(section, other->first_bar, i <= ahead ? SKIP_PRICE : BACK_PRICE);
    }
    is_reached[other->kind] = true;
  }
}

void exits_list(DrumPart* part) {
  for (int i = 0; i < part->section_count; i++) {
    add_repeats(part, &part->sections[i]);
    add_others(part, i);
  }
}

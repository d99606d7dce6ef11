// A song as it is written: its meters and its sections. A chart says how it is gone through.
#pragma once

#include "track/grid.h"

/// Lengths are in grains, since the beat is not known until the form meets a Style.
#define GRAINS_A_QUARTER 96
enum { GRAINS_A_WHOLE = 4 * GRAINS_A_QUARTER };
enum { MOST_METERS = 1000, MOST_SECTIONS = 200, LONGEST_BAR = 64, NAME_SIZE = 64 };

/// 7 and 8 for 7/8.
typedef struct {
  int count, unit;
} Signature;

/// A run of equal bars, which lasts until the next run.
typedef struct {
  int64_t bar, grain;  ///< where it begins, from the first full bar
  int grains;          ///< in each bar
} Meter;

typedef struct {
  char name[NAME_SIZE];
  int64_t bar;  ///< from 0
} Section;

/// A section by its name, which stays right when the bars are counted otherwise.
typedef struct {
  char name[NAME_SIZE];
  int nth;  ///< of those with that name, from 1; or 0 for any of them
} SectionName;

/// Where a section of an arrangement is in the form as it is written.
typedef struct {
  int section;
  int64_t bar, tick;
} SectionOrigin;

typedef struct {
  Signature signature;  ///< of the first full bar, if there are any meters
  double quarters_bpm;  ///< the written tempo there, or 0
  bool is_in_threes;    ///< its 6/8 is counted in two, at any tempo
  int meter_count;      ///< with none, the user's setting counts
  Meter meters[MOST_METERS];
  int section_count;  ///< the first, if there are any, is at bar 0
  Section sections[MOST_SECTIONS];
  bool is_arranged;                      ///< from another form,
  SectionOrigin origins[MOST_SECTIONS];  ///< and then where each section is in that
} Form;

typedef struct {
  int grains;
  bool dotted;
} Beat;

/// The beat is the signature's unit, unless the music goes in threes or that would be too quick to
/// follow. It holds through any change of meter. `form` may be NULL.
Beat form_beat(const Form* form, const Style* style);

/// The section that a bar is in, or -1 if there are none.
int form_section_at(const Form* form, int64_t bar);

/// Adds a section after the others, or in place of the last if that begins no earlier. If the first
/// is not at the top, one is put there.
void form_add_section(Form* form, const char* name, int64_t bar);

/// The last section up to an index that a name stands for, or -1.
int form_find_section(const Form* form, const SectionName* name, int last);

/// The name that stands for one section alone.
SectionName form_name_section(const Form* form, int section);

/// A section's index in the form as it is written. -1 stays so.
static inline int form_written_section(const Form* form, int section) {
  return section >= 0 && form->is_arranged ? form->origins[section].section : section;
}

/// Adds a run of bars after the others, in place of any that begins at the same grain.
void form_add_meter(Form* form, int64_t grain, int grains);

#include "app/analysis/beat_features.h"

#include <assert.h>

#include "base/numbers.h"

enum { GROUPS = 12, BANDS_A_GROUP = ATTACK_BANDS / GROUPS };
enum { BASS_OCTAVES = 2, NEIGHBOURS = 6 };

// Each frame compares so many frames before it with as many after: from a note to a bar.
static const int SPANS[] = {3, 8, 20, 50, 100};

// The columns that each span has, after the groups' levels and attacks.
enum {
  RISES,  // one for each octave
  BASS_FALL = RISES + OCTAVES,
  TREBLE_FALL,
  BASS_CHANGE,
  TREBLE_CHANGE,
  BASS_IN_CHORD,
  BASS_IN_KEY,
  SPAN_COLUMNS
};
static_assert(2 * GROUPS + COUNT_OF(SPANS) * SPAN_COLUMNS == BEAT_FEATURES, "columns");

// Sound below these shares of a band's usual level hardly counts.
static const float ATTACK_FLOOR = 0.1F, NOTE_FLOOR = 0.4F;
static const double EMPTY_BAND = 0.03;  // a band is taken to have this share of the overall level
static const float FAINT_CHROMA = 0.2F;

typedef struct {
  float at[NOTE_BANDS];
} Notes;

typedef struct {
  float at[SEMITONES];
} Chroma;

// Makes magnitudes logarithmic, against the usual level in their part of the spectrum.
static void compress(const Frames* frames, float floor_share) {
  double powers[NOTE_BANDS] = {0};
  double overall = 0;
  for (int frame = 0; frame < frames->count; frame++) {
    const float* row = frames_row(frames, frame);
    for (int i = 0; i < frames->width; i++) powers[i] += (double)row[i] * row[i] / frames->count;
  }
  for (int i = 0; i < frames->width; i++) overall += powers[i] / frames->width;
  float gains[NOTE_BANDS] = {0};
  for (int i = 0; overall > 0 && i < frames->width; i++) {
    double near = 0;
    for (int j = i - NEIGHBOURS; j <= i + NEIGHBOURS; j++) {
      near += powers[clamp_int(j, 0, frames->width - 1)] / (2 * NEIGHBOURS + 1);
    }
    gains[i] = (float)(1 / (floor_share * (sqrt(near) + EMPTY_BAND * sqrt(overall))));
  }
  for (int frame = 0; frame < frames->count; frame++) {
    float* row = frames_row(frames, frame);
    for (int i = 0; i < frames->width; i++) row[i] = logf(1 + gains[i] * row[i]);
  }
}

// Before and after the recording there is silence.
static const float* row_or_silence(const Frames* frames, int frame) {
  static const float SILENCE[NOTE_BANDS];
  return frame >= 0 && frame < frames->count ? frames_row(frames, frame) : SILENCE;
}

static void measure_attacks(const Frames* attacks, const Frames* features) {
  for (int frame = 0; frame < features->count; frame++) {
    const float* before = row_or_silence(attacks, frame - 1);
    const float* now = frames_row(attacks, frame);
    float* row = frames_row(features, frame);
    for (int i = 0; i < ATTACK_BANDS; i++) {
      row[i / BANDS_A_GROUP] += now[i] / (2 * BANDS_A_GROUP);
      row[GROUPS + i / BANDS_A_GROUP] += fmaxf(now[i] - before[i], 0) * 2 / BANDS_A_GROUP;
    }
  }
}

// Has a mean of 0, and a length of nearly 1 unless it is faint.
static Chroma chroma_of(const Notes* notes, int first_octave, int end_octave) {
  Chroma chroma = {0};
  float mean = 0;
  for (int octave = first_octave; octave < end_octave; octave++) {
    for (int i = 0; i < SEMITONES; i++) chroma.at[i] += notes->at[octave * SEMITONES + i];
  }
  for (int i = 0; i < SEMITONES; i++) mean += chroma.at[i] / SEMITONES;
  float power = FAINT_CHROMA;
  for (int i = 0; i < SEMITONES; i++) power += squaref(chroma.at[i] - mean);
  const float scale = 1 / sqrtf(power);
  for (int i = 0; i < SEMITONES; i++) chroma.at[i] = (chroma.at[i] - mean) * scale;
  return chroma;
}

static float distance(Chroma a, Chroma b) {
  float power = 0;
  for (int i = 0; i < SEMITONES; i++) power += squaref(a.at[i] - b.at[i]);
  return sqrtf(power);
}

static void compare(const Notes* before, const Notes* after, Chroma key, float* columns) {
  for (int octave = 0; octave < OCTAVES; octave++) {
    const bool is_bass = octave < BASS_OCTAVES;
    for (int i = octave * SEMITONES; i < (octave + 1) * SEMITONES; i++) {
      const float rise = after->at[i] - before->at[i];
      columns[RISES + octave] += (rise > 0 ? rise : 0) / 4;
      columns[is_bass ? BASS_FALL : TREBLE_FALL] += (rise < 0 ? -rise : 0) / (is_bass ? 8.F : 16.F);
    }
  }
  const Chroma bass = chroma_of(after, 0, BASS_OCTAVES);
  const Chroma treble = chroma_of(after, BASS_OCTAVES, OCTAVES);
  columns[BASS_CHANGE] = distance(bass, chroma_of(before, 0, BASS_OCTAVES));
  columns[TREBLE_CHANGE] = distance(treble, chroma_of(before, BASS_OCTAVES, OCTAVES));
  columns[BASS_IN_CHORD] = 1 - distance(bass, treble);
  columns[BASS_IN_KEY] = 1 - distance(bass, key);
}

static void add_notes(Notes* sum, const float* row, float weight) {
  for (int i = 0; i < NOTE_BANDS; i++) sum->at[i] += weight * row[i];
}

static void measure_changes(const Frames* notes, int span, Chroma key, const Frames* features,
                            int first_column) {
  const float share = 1 / (float)span;
  Notes before = {0};
  Notes after = {0};
  for (int frame = -span; frame < features->count; frame++) {
    add_notes(&before, row_or_silence(notes, frame - 1), share);
    add_notes(&before, row_or_silence(notes, frame - 1 - span), -share);
    add_notes(&after, row_or_silence(notes, frame + span), share);
    add_notes(&after, row_or_silence(notes, frame), -share);
    if (frame >= 0) compare(&before, &after, key, frames_row(features, frame) + first_column);
  }
}

static Chroma usual_bass(const Frames* notes) {
  Notes mean = {0};
  for (int frame = 0; frame < notes->count; frame++) {
    add_notes(&mean, frames_row(notes, frame), 1 / (float)notes->count);
  }
  return chroma_of(&mean, 0, BASS_OCTAVES);
}

bool beat_features(Spectra* spectra, Frames* features) {
  *features = (Frames){.width = BEAT_FEATURES};
  const bool made = frames_add(features, spectra->attacks.count);
  compress(&spectra->attacks, ATTACK_FLOOR);
  compress(&spectra->notes, NOTE_FLOOR);
  measure_attacks(&spectra->attacks, features);
  const Chroma key = usual_bass(&spectra->notes);
  for (int i = 0; i < COUNT_OF(SPANS); i++) {
    measure_changes(&spectra->notes, SPANS[i], key, features, 2 * GROUPS + i * SPAN_COLUMNS);
  }
  frames_free(&spectra->attacks);
  frames_free(&spectra->notes);
  return made;
}

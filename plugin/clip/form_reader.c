#include "clip/form_reader.h"

#include <string.h>

#include "base/text.h"
#include "clip/midi_part.h"
#include "form/chart.h"
#include "midi/smf.h"
#include "setlist/values.h"

static const Signature USUAL = {4, 4};        // as the format has it, where a file does not say
enum { SLOP_GRAINS = GRAINS_A_QUARTER / 4 };  // a signature nearer than this to a bar line is on it
enum { FINEST_UNIT_POWER = 5 };

// A stretch of the file from one time signature to the next.
typedef struct {
  int64_t grain;
  Signature signature;
} Stretch;

typedef struct {
  int count;
  Stretch at[MOST_METERS];
} Stretches;

static int64_t grain_of(double quarters) { return llround(quarters * GRAINS_A_QUARTER); }
static int grains_in(Signature signature) {
  return signature.count * GRAINS_A_WHOLE / signature.unit;
}

static bool is_meta(const Sequence* metas, const Event* event, int type) {
  return event_bytes(metas, event)[1] == type;
}

// A signature in mid-bar cuts that bar short, which makes it a stretch of its own.
static bool add_stretch(Stretches* stretches, int64_t grain, Signature signature) {
  Stretch* last = &stretches->at[stretches->count - 1];
  const int bar = grains_in(last->signature);
  int cut = modulo(grain - last->grain, bar);
  if (grain < last->grain || cut < SLOP_GRAINS || bar - cut < SLOP_GRAINS) {
    grain = last->grain + (grain < last->grain ? 0 : (grain - last->grain + bar / 2) / bar * bar);
    cut = 0;
  }
  if (!cut && !memcmp(&signature, &last->signature, sizeof signature)) return true;
  const Stretch added[] = {{grain - cut, {cut, GRAINS_A_WHOLE}}, {grain, signature}};
  for (int i = !cut; i < COUNT_OF(added); i++) {
    if (added[i].grain > last->grain) last++;
    if (last == stretches->at + MOST_METERS) return false;
    *last = added[i];
  }
  stretches->count = (int)(last - stretches->at) + 1;
  return true;
}

// Returns how many signatures there are, or -1 if they make too many stretches.
static int list_stretches(const Sequence* metas, Stretches* stretches) {
  int signatures = 0;
  stretches->count = 1;
  stretches->at[0] = (Stretch){0, USUAL};
  for (const Event* event = metas->events; event != sequence_end(metas); event++) {
    if (!is_meta(metas, event, META_SIGNATURE)) continue;
    const uint8_t* data = event_bytes(metas, event) + 2;
    if (!data[0] || data[0] > LONGEST_BAR || data[1] > FINEST_UNIT_POWER) continue;
    if (!add_stretch(stretches, grain_of(event->quarters), (Signature){data[0], 1 << data[1]})) {
      return -1;
    }
    signatures++;
  }
  return signatures;
}

static int first_bar_grains(const Stretches* stretches) {
  return grains_in(stretches->at[0].signature);
}

static bool is_one_bar(const Stretches* stretches) {
  return stretches->count > 1 &&
         stretches->at[1].grain == stretches->at[0].grain + first_bar_grains(stretches);
}

static void drop_first_bar(Stretches* stretches) {
  if (is_one_bar(stretches)) {
    memmove(stretches->at, stretches->at + 1, (size_t)--stretches->count * sizeof(Stretch));
  } else {
    stretches->at[0].grain += first_bar_grains(stretches);
  }
}

static bool is_lead_in(const Sequence* metas, const Event* event) {
  const size_t size = strlen(LEAD_IN_MARKER);
  return event->quarters == 0 && is_meta(metas, event, META_MARKER) && event->size >= 2 + size &&
         !memcmp(event_bytes(metas, event) + 2, LEAD_IN_MARKER, size);
}

static bool has_lead_in(const Sequence* metas) {
  for (const Event* event = metas->events; event != sequence_end(metas); event++) {
    if (is_lead_in(metas, event)) return true;
  }
  return false;
}

static bool is_setup_bar(const Sequence* file, const Stretches* stretches) {
  bool resets = false;
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    if (grain_of(event->quarters) >= first_bar_grains(stretches) - SLOP_GRAINS) break;
    if (is_note_on(event_message(file, event))) return false;
    resets = resets || is_reset(event_bytes(file, event), event->size);
  }
  return resets;
}

// In a song that keeps changing meter, a short first bar is just its first bar.
static bool is_pickup(const Stretches* stretches) {
  if (!is_one_bar(stretches) ||
      first_bar_grains(stretches) >= grains_in(stretches->at[1].signature)) {
    return false;
  }
  const bool alternates =
      stretches->count > 2 &&
      stretches->at[2].grain == stretches->at[1].grain + grains_in(stretches->at[1].signature) &&
      grains_in(stretches->at[2].signature) == first_bar_grains(stretches);
  return !alternates;
}

static void write_meters(const Stretches* stretches, Form* form) {
  const Stretch* first = stretches->at;
  form->signature = first->signature;
  form->meter_count = stretches->count;
  form->meters[0] = (Meter){0, 0, grains_in(first->signature)};
  for (int i = 1; i < stretches->count; i++) {
    const Meter before = form->meters[i - 1];
    const int64_t grain = first[i].grain - first->grain;
    form->meters[i] = (Meter){before.bar + (grain - before.grain) / before.grains, grain,
                              grains_in(first[i].signature)};
  }
}

// Is negative for any other event.
static double bar_time_s(const Sequence* metas, const Event* event) {
  char text[NAME_SIZE];
  const char* rest = text;
  double time_s = 0;
  if (!is_meta(metas, event, META_MARKER)) return -1;
  text_import(text, sizeof text, (const char*)event_bytes(metas, event) + 2, event->size - 2);
  return take_word(&rest, BAR_TIME_MARKER) && take_decimal(&rest, &time_s) ? time_s : -1;
}

bool form_read_bar_times(const Sequence* metas, double origin, Sequence* bar_times) {
  Event last = {-1, -INFINITY, 0, 0};
  for (const Event* event = metas->events; event != sequence_end(metas); event++) {
    const Event next = {bar_time_s(metas, event), event->quarters - origin, 0, 0};
    if (next.time_s <= last.time_s || next.quarters <= last.quarters) continue;
    if (!sequence_add(bar_times, next.time_s, next.quarters, &(uint8_t){0}, 1)) return false;
    last = next;
  }
  return true;
}

static void read_markers(const Sequence* metas, double origin, Form* form) {
  const Chart chart = chart_make(form, &(Style){.beats_per_bar = USUAL.count});
  for (const Event* event = metas->events; event != sequence_end(metas); event++) {
    if (!is_meta(metas, event, META_MARKER) || is_lead_in(metas, event) ||
        bar_time_s(metas, event) >= 0) {
      continue;
    }
    char name[NAME_SIZE];
    text_import(name, sizeof name, (const char*)event_bytes(metas, event) + 2, event->size - 2);
    const int64_t tick = grain_of(event->quarters - origin) * TICKS_A_BEAT / chart.beat.grains;
    const ChartBar bar = chart_bar_of(&chart, tick);
    const int64_t nearest = bar.number + (2 * (tick - bar.first) > bar.ticks);
    if (*name) form_add_section(form, name, nearest);
  }
}

static double bpm_at(const Sequence* metas, double quarters) {
  double bpm = 0;
  for (const Event* event = metas->events; event != sequence_end(metas); event++) {
    if (event->quarters > quarters && bpm > 0) break;
    if (is_meta(metas, event, META_TEMPO)) bpm = 60 / smf_quarter_s(metas, event);
  }
  return bpm;
}

bool form_read(const Sequence* file, const Sequence* metas, const ListedSong* listed, Form* form,
               SongStart* song_start, Error* error) {
  Stretches stretches;
  const int signatures = list_stretches(metas, &stretches);
  if (signatures < 0) return fail(error, "the MIDI file has over 1,000 changes of meter");
  // Most programs write 4/4 unasked, but only a real meter changes.
  const bool overruled = listed && listed->meter.count && stretches.count == 1;
  if (overruled) stretches.at[0].signature = listed->meter;
  song_start->has_lead_in = has_lead_in(metas);
  form->is_in_threes = overruled ? listed->is_in_threes : song_start->has_lead_in;
  if (song_start->has_lead_in || is_setup_bar(file, &stretches)) drop_first_bar(&stretches);
  song_start->pickup = (double)stretches.at[0].grain / GRAINS_A_QUARTER;
  if (is_pickup(&stretches)) drop_first_bar(&stretches);
  song_start->origin = (double)stretches.at[0].grain / GRAINS_A_QUARTER;

  form->quarters_bpm = bpm_at(metas, song_start->origin);
  if (signatures || overruled) write_meters(&stretches, form);
  if (listed && listed->has_timed_sections) return true;
  for (int i = 0; listed && i < listed->section_count; i++) {
    form_add_section(form, listed->sections[i].name, listed->sections[i].bar);
  }
  if (!form->section_count) read_markers(metas, song_start->origin, form);
  return true;
}

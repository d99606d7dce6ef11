#include "kinds/channel_kinds.h"

#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "listen/kit.h"
#include "midi/smf.h"

enum { GM2_DRUM_BANK = 120, XG_EFFECTS_BANK = 126, XG_DRUM_BANK = 127 };
enum { NO_PROGRAM = -1, HIGHEST_BASS_KEY = 47, FEWEST_HITS = 12, TRACK_NAME_BYTES = 128 };

// Shares of a channel's notes, for it to be a kit though nothing says so.
static const double LEAST_OF_A_KIT = 0.9, LEAST_CYMBALS = 0.25, LEAST_OF_A_DRUM = 0.05;
static const double LEAST_STRUCK_TOGETHER = 0.15;
static const double TOGETHER_QUARTERS = 0.06;

typedef struct {
  bool is_declared;  // as drums
  int program;       // at its first note
  StemKind named;
  int notes, together, key_sum;
  int hits[DRUMS];
  double last_quarters;
} ChannelUse;

// By Roland's "use for rhythm part", whose parts are numbered 10, 1 to 9, and 11 to 16; or by
// Yamaha's "part mode". Returns -1 for any other message.
static int declared_channel(const uint8_t* bytes, size_t size) {
  if (size == 11 && !memcmp(bytes, "\xF0\x41", 2) && !memcmp(bytes + 3, "\x42\x12\x40", 3) &&
      bytes[6] >> 4 == 1 && bytes[7] == 0x15 && bytes[8]) {
    const int part = bytes[6] & 0x0F;
    return part == 0 ? MIDI_DRUM_CHANNEL : part <= MIDI_DRUM_CHANNEL ? part - 1 : part;
  }
  const bool is_xg =
      size == 9 && !memcmp(bytes, "\xF0\x43", 2) && !memcmp(bytes + 3, "\x4C\x08", 2);
  return is_xg && bytes[5] < MIDI_CHANNELS && bytes[6] == 7 && bytes[7] ? bytes[5] : -1;
}

static void survey_message(Message message, double quarters, ChannelUse* use) {
  if (message_type(message) == MIDI_CONTROLLER && message.data1 == CC_BANK) {
    use->is_declared |= message.data2 == GM2_DRUM_BANK || message.data2 >= XG_EFFECTS_BANK;
  }
  if (message_type(message) == MIDI_PROGRAM && !use->notes) use->program = message.data1;
  if (!is_note_on(message)) return;
  use->together += use->notes++ && quarters - use->last_quarters < TOGETHER_QUARTERS;
  use->last_quarters = quarters;
  use->key_sum += message.data1;
  use->hits[kit_drum(message.data1)]++;
}

static void survey(const Sequence* file, const Sequence* metas, ChannelUse uses[MIDI_CHANNELS]) {
  for (int i = 0; i < MIDI_CHANNELS; i++) {
    uses[i] = (ChannelUse){.is_declared = i == MIDI_DRUM_CHANNEL, .program = NO_PROGRAM};
  }
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    const int declared = declared_channel(event_bytes(file, event), event->size);
    if (declared >= 0) uses[declared].is_declared = true;
    if (message.status) survey_message(message, event->quarters, &uses[message_channel(message)]);
  }
  for (const Event* event = metas->events; event != sequence_end(metas); event++) {
    const uint8_t* bytes = event_bytes(metas, event);
    if (bytes[1] != META_TRACK_NAME) continue;
    char name[TRACK_NAME_BYTES];
    text_import(name, sizeof name, (const char*)bytes + 3, event->size - 3);
    const NameWords words = name_words(name, strlen(name));
    uses[bytes[2]].named = stem_kind_at_end(&words, words.count).kind;
  }
}

// A DAW exports a drum clip on channel 1, with no program.
static bool is_undeclared_kit(const ChannelUse* use) {
  const int* hits = use->hits;
  const double notes = use->notes;
  if (use->program > 0) return false;
  return kind_is_instrument(use->named) && use->named != STEM_OTHER
             ? use->named == STEM_DRUMS
             : notes >= FEWEST_HITS && notes - hits[DRUM_OTHER] >= LEAST_OF_A_KIT * notes &&
                   hits[DRUM_HAT] + hits[DRUM_RIDE] >= LEAST_CYMBALS * notes &&
                   min_int(hits[DRUM_KICK], hits[DRUM_SNARE]) >= LEAST_OF_A_DRUM * notes &&
                   use->together >= LEAST_STRUCK_TOGETHER * notes;
}

static StemKind kind_of_program(int program) {
  static const struct {
    int last;
    StemKind kind;
  } GENERAL_MIDI[] = {{7, STEM_KEYS},   {15, STEM_OTHER},          {20, STEM_KEYS},
                      {23, STEM_OTHER}, {31, STEM_GUITAR},         {39, STEM_BASS},
                      {51, STEM_OTHER}, {54, STEM_BACKING_VOCALS}, {79, STEM_OTHER},
                      {95, STEM_KEYS},  {111, STEM_OTHER},         {119, STEM_PERCUSSION},
                      {127, STEM_OTHER}};
  int i = 0;
  while (GENERAL_MIDI[i].last < program) i++;
  return GENERAL_MIDI[i].kind;
}

// A singer's line has some instrument's program, and a program of 0 may be a mere default.
static StemKind kind_of_pitched(const ChannelUse* use) {
  const bool is_sung = use->named == STEM_LEAD_VOCAL || use->named == STEM_BACKING_VOCALS;
  if (is_sung || (use->program <= 0 && kind_is_instrument(use->named))) return use->named;
  if (use->program != NO_PROGRAM) return kind_of_program(use->program);
  return use->key_sum <= HIGHEST_BASS_KEY * use->notes ? STEM_BASS : STEM_OTHER;
}

static StemKind kind_of_unpitched(const ChannelUse* use) {
  return use->named == STEM_DRUMS || use->hits[DRUM_KICK] || 2 * use->hits[DRUM_OTHER] < use->notes
             ? STEM_DRUMS
             : STEM_PERCUSSION;
}

ChannelKinds channel_kinds_find(const Sequence* file, const Sequence* metas) {
  ChannelUse uses[MIDI_CHANNELS];
  ChannelKinds kinds = {0};
  survey(file, metas, uses);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    const ChannelUse* use = &uses[channel];
    const uint16_t bit = (uint16_t)(1U << channel);
    if (!use->notes) continue;
    if (use->is_declared || is_undeclared_kit(use)) kinds.unpitched |= bit;
    kinds.of[kinds.unpitched & bit ? kind_of_unpitched(use) : kind_of_pitched(use)] |= bit;
  }
  return kinds;
}

uint16_t channel_kinds_select(const ChannelKinds* channels, StemKinds kinds) {
  uint16_t selected = 0;
  for (StemKind kind = 0; kind < STEM_KINDS; kind++) {
    if (kinds_have(kinds, kind)) selected |= channels->of[kind];
  }
  return selected;
}

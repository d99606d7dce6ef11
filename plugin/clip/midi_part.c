#include "clip/midi_part.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

bool is_reset(const uint8_t* bytes, size_t size) {
  static const struct {
    size_t size;
    const char* bytes;  // the third is the device's number
  } RESETS[] = {{6, "\xF0\x7E?\x09\x01"},
                {6, "\xF0\x7E?\x09\x03"},
                {11, "\xF0\x41?\x42\x12\x40\x00\x7F\x00\x41"},
                {9, "\xF0\x43?\x4C\x00\x00\x7E\x00"}};
  for (int i = 0; i < COUNT_OF(RESETS); i++) {
    if (size == RESETS[i].size && !memcmp(bytes, RESETS[i].bytes, 2) &&
        !memcmp(bytes + 3, RESETS[i].bytes + 3, size - 4)) {
      return true;
    }
  }
  return false;
}

// Set-up is spread over a few ticks, after the song's start or after a reset.
static const double SET_UP_QUARTERS = 0.5;

// It ends with the first note, if that comes sooner.
static double set_up_end(const Sequence* file, double start) {
  double end = start + SET_UP_QUARTERS;
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    if (is_note_on(event_message(file, event))) return fmin(end, event->quarters);
    if (is_reset(event_bytes(file, event), event->size)) {
      end = fmax(end, event->quarters + SET_UP_QUARTERS);
    }
  }
  return end;
}

// A file's own clock would fight ours, and a reset after the first note would undo its set-up.
static bool is_playable(const Sequence* file, const Event* event, bool setting_up) {
  const uint8_t* bytes = event_bytes(file, event);
  if (event_message(file, event).status) return true;
  return bytes[0] == MIDI_SYSEX && bytes[event->size - 1] == MIDI_SYSEX_END &&
         (setting_up || !is_reset(bytes, event->size));
}

// Puts the set-up first, whatever its track.
static bool sort_out(MidiPart* part, double start) {
  Sequence* file = &part->sequence;
  const double end = set_up_end(file, start);
  Event* sorted = malloc((file->count + 1) * sizeof *sorted);
  if (!sorted) return false;
  size_t count = 0;
  for (int setting_up = 1; setting_up >= 0; setting_up--) {
    for (size_t i = 0; i < file->count; i++) {
      const Event* event = &file->events[i];
      const bool early = event->quarters <= end && i < MOST_EVENTS_A_QUARTER;
      if (setting_up != (early && !is_note(event_message(file, event)))) continue;
      if (is_playable(file, event, setting_up)) sorted[count++] = *event;
    }
    if (setting_up) part->setup_count = count;
  }
  free(file->events);
  file->events = sorted;
  file->count = file->capacity = count;
  for (size_t i = 0; i < part->setup_count; i++) sorted[i].quarters = -INFINITY;
  return true;
}

// A key has one sound, so of notes that overlap on it, only the last to end may let it go. On a key
// whose notes do not all have ends, nobody can tell which those are.
static void merge_overlaps(Sequence* file) {
  int unended[MIDI_CHANNELS][MIDI_NOTES] = {{0}};
  int sounding[MIDI_CHANNELS][MIDI_NOTES] = {{0}};
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    int* count = &unended[message_channel(message)][message.data1];
    *count = max_int(*count + is_note_on(message) - is_note_off(message), 0);
  }
  size_t kept = 0;
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    int* count = &sounding[message_channel(message)][message.data1];
    *count = max_int(*count + is_note_on(message) - is_note_off(message), 0);
    if (is_note_off(message) && *count && !unended[message_channel(message)][message.data1]) {
      continue;
    }
    file->events[kept++] = *event;
  }
  file->count = kept;
}

static int key_index(Message message) {
  const int key = event_key_of(message);
  return key == NO_EVENT_KEY ? NO_EVENT_KEY : message_channel(message) * CHANNEL_EVENT_KEYS + key;
}

static bool index_by_key(MidiPart* part) {
  const Sequence* file = &part->sequence;
  part->by_key = malloc((file->count + 1) * sizeof *part->by_key);
  if (!part->by_key) return false;
  uint32_t* ends = part->key_starts;
  for (size_t i = 0; i < file->count; i++) {
    const int key = key_index(event_message(file, &file->events[i]));
    if (key != NO_EVENT_KEY) ends[key]++;
  }
  for (int key = 1; key <= ALL_EVENT_KEYS; key++) ends[key] += ends[key - 1];
  for (uint32_t i = (uint32_t)file->count; i-- > 0;) {  // which leaves each end at its start
    const int key = key_index(event_message(file, &file->events[i]));
    if (key != NO_EVENT_KEY) part->by_key[--ends[key]] = i;
  }
  return true;
}

static void survey(MidiPart* part) {
  const Sequence* file = &part->sequence;
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    const uint16_t channel = (uint16_t)(1U << message_channel(message));
    if (is_note_on(message)) {
      part->channels |= channel;
      part->last_note_quarters = event->quarters;
    }
    part->has_patches |= message_type(message) == MIDI_PROGRAM;
    const bool chooses = message_type(message) == MIDI_CONTROLLER && message.data1 == CC_RPN_FINE;
    if (chooses && message.data2 < TUNINGS) part->tuned[message.data2] |= channel;
  }
}

bool midi_part_make(MidiPart* part, Sequence* file, double origin, double start, Error* error) {
  part->sequence = *file;
  *file = (Sequence){0};
  file = &part->sequence;
  for (size_t i = MOST_EVENTS_A_QUARTER; i < file->count; i++) {
    if (file->events[i].quarters - file->events[i - MOST_EVENTS_A_QUARTER].quarters < 1) {
      return fail(error, "the MIDI file has more than 4,000 events in one beat");
    }
  }
  for (size_t i = 0; i < file->count; i++) file->events[i].quarters -= origin;
  file->end_quarters -= origin;
  if (!sort_out(part, start - origin)) return fail_for_memory(error);
  merge_overlaps(file);
  survey(part);
  return index_by_key(part) || fail_for_memory(error);
}

void midi_part_free(MidiPart* part) {
  sequence_free(&part->sequence);
  free(part->by_key);
}

// The place in `by_key` of a key's first event from `index` on.
static uint32_t seek(const MidiPart* part, int key, size_t index) {
  uint32_t low = part->key_starts[key];
  for (uint32_t high = part->key_starts[key + 1]; low < high;) {
    const uint32_t middle = (low + high) / 2;
    if (part->by_key[middle] < index) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

const Event* midi_part_last(const MidiPart* part, int channel, int key, size_t index) {
  key += channel * CHANNEL_EVENT_KEYS;
  const uint32_t at = seek(part, key, index);
  return at > part->key_starts[key] ? &part->sequence.events[part->by_key[at - 1]] : NULL;
}

const Event* midi_part_next(const MidiPart* part, int channel, int key, size_t index) {
  key += channel * CHANNEL_EVENT_KEYS;
  const uint32_t at = seek(part, key, index);
  return at < part->key_starts[key + 1] ? &part->sequence.events[part->by_key[at]] : NULL;
}

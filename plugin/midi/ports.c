#include "midi/ports.h"

#include "midi/smf.h"

enum { LOST = -1 };

// The byte whose low half is its channel, or NULL if it has none.
static uint8_t* channel_byte(const Sequence* file, const Event* event) {
  uint8_t* bytes = file->store + event->offset;
  if (*bytes == SMF_META) return bytes[1] == META_TRACK_NAME ? bytes + 2 : NULL;
  return event_message(file, event).status ? bytes : NULL;
}

static int free_channel(unsigned taken) {
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    if (channel != MIDI_DRUM_CHANNEL && !(taken >> channel & 1)) return channel;
  }
  return LOST;
}

// A channel with no notes only sets up its port, and must not disturb another's. Returns how many
// with notes are lost.
static int assign(const unsigned played[MOST_PORTS], int channels[MOST_PORTS][MIDI_CHANNELS]) {
  unsigned taken = 0;
  for (int port = 0; port < MOST_PORTS; port++) taken |= played[port];
  int lost = 0;
  unsigned earlier = 0;
  for (int port = 0; port < MOST_PORTS; earlier |= played[port++]) {
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
      int* to = &channels[port][channel];
      *to = channel;
      if (channel == MIDI_DRUM_CHANNEL || !((earlier & played[port]) >> channel & 1)) continue;
      *to = free_channel(taken);
      lost += *to == LOST;
      if (*to != LOST) taken |= 1U << *to;
    }
  }
  for (int port = 0; port < MOST_PORTS; port++) {
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
      const bool is_anothers = (taken & ~played[port]) >> channel & 1;
      if (is_anothers && played[port]) channels[port][channel] = LOST;
    }
  }
  return lost;
}

void ports_join(Sequence* file) {
  unsigned played[MOST_PORTS] = {0};
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    if (is_note_on(message)) played[(int)event->time_s] |= 1U << message_channel(message);
  }
  int channels[MOST_PORTS][MIDI_CHANNELS];
  file->lost_channels = assign(played, channels);
  size_t kept = 0;
  for (size_t i = 0; i < file->count; i++) {
    Event event = file->events[i];
    uint8_t* byte = channel_byte(file, &event);
    const int channel = byte ? channels[(int)event.time_s][*byte & 0x0F] : 0;
    if (channel == LOST) continue;
    if (byte) *byte = (uint8_t)((*byte & 0xF0) | channel);
    event.time_s = 0;
    file->events[kept++] = event;
  }
  file->count = kept;
}

#include "play/midi_out.h"

#include <math.h>
#include <string.h>

enum { OWED = 4, OWNERS = OWNER_PLAYER | OWNER_THRU };
enum { PEDAL_SUSTAIN, PEDAL_SOSTENUTO, PEDAL_BEND, PEDALS };

void midi_out_init(MidiOut* out, WriteMidi write, NotePlayed played, void* context) {
  *out = (MidiOut){.write = write, .played = played, .context = context};
}

static void set_flags(MidiOut* out, uint8_t* flags, unsigned value) {
  out->sounding += !!(value & OWNERS) - !!(*flags & OWNERS);
  out->owed += !!(value & OWED) - !!(*flags & OWED);
  *flags = (uint8_t)value;
}

// Sends a message that ends something for `owners`, or owes it.
static void send_ending(MidiOut* out, uint8_t* flags, unsigned owners, Message message) {
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  const bool sent = out->write(out->context, bytes, sizeof bytes, 0);
  set_flags(out, flags, (*flags & OWNERS & ~owners) | (sent ? 0 : OWED));
}

static Message note_off(int channel, int note) {
  return message_make(MIDI_NOTE_OFF, channel, note, 0);
}

static Message pedal_off(int channel, int pedal) {
  if (pedal == PEDAL_BEND) return message_make(MIDI_BEND, channel, 0, 64);
  return message_make(MIDI_CONTROLLER, channel, pedal == PEDAL_SUSTAIN ? CC_SUSTAIN : CC_SOSTENUTO,
                      0);
}

static void end_all(MidiOut* out, unsigned which) {
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int note = 0; note < MIDI_NOTES; note++) {
      uint8_t* flags = &out->notes[channel][note];
      if (*flags & which) send_ending(out, flags, which, note_off(channel, note));
    }
  }
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int pedal = 0; pedal < PEDALS; pedal++) {
      uint8_t* flags = &out->pedals[channel][pedal];
      if (*flags & which) send_ending(out, flags, which, pedal_off(channel, pedal));
    }
  }
}

void midi_out_flush(MidiOut* out) {
  if (out->owed) end_all(out, OWED);
  if (out->stop_owed) midi_out_send_stop(out);
}

void midi_out_send_stop(MidiOut* out) {
  out->stop_owed = !out->write(out->context, &(uint8_t){MIDI_STOP}, 1, 0);
}

// The flags of what a message starts or ends, or NULL.
static uint8_t* flags_for(MidiOut* out, Message message, bool* starts) {
  const int channel = message_channel(message);
  switch (message_type(message)) {
    case MIDI_NOTE_ON:
    case MIDI_NOTE_OFF:
      *starts = is_note_on(message);
      return &out->notes[channel][message.data1];
    case MIDI_BEND:
      *starts = message.data1 != 0 || message.data2 != 64;
      return &out->pedals[channel][PEDAL_BEND];
    case MIDI_CONTROLLER:
      *starts = message.data2 > 0;
      if (message.data1 == CC_SUSTAIN) return &out->pedals[channel][PEDAL_SUSTAIN];
      return message.data1 == CC_SOSTENUTO ? &out->pedals[channel][PEDAL_SOSTENUTO] : NULL;
    default:
      return NULL;
  }
}

bool midi_out_send(MidiOut* out, Owner owner, const uint8_t* bytes, size_t size) {
  const Message message = message_parse(bytes, size);
  bool starts = false;
  uint8_t* flags = flags_for(out, message, &starts);
  if (flags && !starts && *flags) {
    send_ending(out, flags, owner, message);
    return !(*flags & OWED);
  }
  if (out->owed || out->stop_owed) return false;
  if (!out->write(out->context, bytes, size, out->sounding + starts)) return false;
  if (flags && starts) set_flags(out, flags, *flags | owner);
  if (owner == OWNER_PLAYER && is_note_on(message) && out->played) {
    out->played(out->context, message);
  }
  return true;
}

static void end_note(MidiOut* out, Owner owner, int channel, int note) {
  uint8_t* flags = &out->notes[channel][note];
  if (*flags & owner) send_ending(out, flags, owner, note_off(channel, note));
}

void midi_out_end_note(MidiOut* out, int channel, int note) {
  end_note(out, OWNER_PLAYER, channel, note);
}

static void end_timed(MidiOut* out, int index) {
  const TimedNote timed = out->timed[index];
  memmove(&out->timed[index], &out->timed[index + 1],
          (size_t)(--out->timed_count - index) * sizeof timed);
  end_note(out, timed.owner, timed.channel, timed.note);
}

static void begin_timed(MidiOut* out, TimedNote timed, int velocity) {
  for (int i = out->timed_count - 1; i >= 0; i--) {
    const TimedNote* other = &out->timed[i];
    if (other->channel == timed.channel && other->note == timed.note) end_timed(out, i);
  }
  if (out->timed_count == MOST_TIMED_NOTES) midi_out_step(out);
  const uint8_t bytes[] = {MIDI_NOTE_ON | timed.channel, timed.note, (uint8_t)velocity};
  if (!midi_out_send(out, timed.owner, bytes, sizeof bytes)) return;
  int i = out->timed_count++;
  for (; i > 0 && out->timed[i - 1].ends_s <= timed.ends_s; i--) {
    out->timed[i] = out->timed[i - 1];
  }
  out->timed[i] = timed;
}

void midi_out_play(MidiOut* out, int channel, int note, int velocity, double ends_s) {
  begin_timed(out, (TimedNote){ends_s, (uint8_t)channel, (uint8_t)note, OWNER_PLAYER}, velocity);
}

void midi_out_relay(MidiOut* out, int channel, int note, int velocity, double ends_s) {
  begin_timed(out, (TimedNote){ends_s, (uint8_t)channel, (uint8_t)note, OWNER_THRU}, velocity);
}

void midi_out_release(MidiOut* out, Owner owner) {
  int kept = 0;
  for (int i = 0; i < out->timed_count; i++) {
    if (out->timed[i].owner != owner) out->timed[kept++] = out->timed[i];
  }
  out->timed_count = kept;
  if (out->sounding) end_all(out, owner);
}

double midi_out_due_s(const MidiOut* out) {
  return out->timed_count ? out->timed[out->timed_count - 1].ends_s : INFINITY;
}

void midi_out_step(MidiOut* out) { end_timed(out, out->timed_count - 1); }

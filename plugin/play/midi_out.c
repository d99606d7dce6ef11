#include "play/midi_out.h"

#include <math.h>
#include <string.h>

enum { OWED = 4, OWNERS = OWNER_PLAYER | OWNER_THRU };
enum { PEDAL_SUSTAIN, PEDAL_SOSTENUTO, PEDAL_BEND, PEDALS };

void ledger_init(Ledger* ledger, WriteMidi write, NotePlayed played, void* context) {
  *ledger = (Ledger){.write = write, .played = played, .context = context};
}

static void set_flags(Ledger* ledger, uint8_t* flags, unsigned value) {
  ledger->sounding += !!(value & OWNERS) - !!(*flags & OWNERS);
  ledger->owed += !!(value & OWED) - !!(*flags & OWED);
  *flags = (uint8_t)value;
}

// Sends a message that ends something for `owners`, or owes it.
static void send_ending(Ledger* ledger, uint8_t* flags, unsigned owners, Message message) {
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  const bool sent = ledger->write(ledger->context, bytes, sizeof bytes, 0);
  set_flags(ledger, flags, (*flags & OWNERS & ~owners) | (sent ? 0 : OWED));
}

static Message note_off(int channel, int note) {
  return message_make(MIDI_NOTE_OFF, channel, note, 0);
}

static Message pedal_off(int channel, int pedal) {
  if (pedal == PEDAL_BEND) return message_make(MIDI_BEND, channel, 0, 64);
  return message_make(MIDI_CONTROLLER, channel, pedal == PEDAL_SUSTAIN ? CC_SUSTAIN : CC_SOSTENUTO,
                      0);
}

static void end_all(Ledger* ledger, unsigned which) {
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int note = 0; note < MIDI_NOTES; note++) {
      uint8_t* flags = &ledger->notes[channel][note];
      if (*flags & which) send_ending(ledger, flags, which, note_off(channel, note));
    }
  }
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int pedal = 0; pedal < PEDALS; pedal++) {
      uint8_t* flags = &ledger->pedals[channel][pedal];
      if (*flags & which) send_ending(ledger, flags, which, pedal_off(channel, pedal));
    }
  }
}

void ledger_settle(Ledger* ledger) {
  if (ledger->owed) end_all(ledger, OWED);
  if (ledger->stop_owed) ledger_send_stop(ledger);
}

void ledger_send_stop(Ledger* ledger) {
  ledger->stop_owed = !ledger->write(ledger->context, &(uint8_t){MIDI_STOP}, 1, 0);
}

// The flags of what a message starts or ends, or NULL.
static uint8_t* flags_for(Ledger* ledger, Message message, bool* starts) {
  const int channel = message_channel(message);
  switch (message_type(message)) {
    case MIDI_NOTE_ON:
    case MIDI_NOTE_OFF:
      *starts = is_note_on(message);
      return &ledger->notes[channel][message.data1];
    case MIDI_BEND:
      *starts = message.data1 != 0 || message.data2 != 64;
      return &ledger->pedals[channel][PEDAL_BEND];
    case MIDI_CONTROLLER:
      *starts = message.data2 > 0;
      if (message.data1 == CC_SUSTAIN) return &ledger->pedals[channel][PEDAL_SUSTAIN];
      return message.data1 == CC_SOSTENUTO ? &ledger->pedals[channel][PEDAL_SOSTENUTO] : NULL;
    default:
      return NULL;
  }
}

bool ledger_send(Ledger* ledger, Owner owner, const uint8_t* bytes, size_t size) {
  const Message message = message_parse(bytes, size);
  bool starts = false;
  uint8_t* flags = flags_for(ledger, message, &starts);
  if (flags && !starts && *flags) {
    send_ending(ledger, flags, owner, message);
    return !(*flags & OWED);
  }
  if (ledger->owed || ledger->stop_owed) return false;
  if (!ledger->write(ledger->context, bytes, size, ledger->sounding + starts)) return false;
  if (flags && starts) set_flags(ledger, flags, *flags | owner);
  if (owner == OWNER_PLAYER && is_note_on(message) && ledger->played) {
    ledger->played(ledger->context, message);
  }
  return true;
}

static void end_note(Ledger* ledger, Owner owner, int channel, int note) {
  uint8_t* flags = &ledger->notes[channel][note];
  if (*flags & owner) send_ending(ledger, flags, owner, note_off(channel, note));
}

void ledger_end_note(Ledger* ledger, int channel, int note) {
  end_note(ledger, OWNER_PLAYER, channel, note);
}

static void end_timed(Ledger* ledger, int index) {
  const TimedNote timed = ledger->timed[index];
  memmove(&ledger->timed[index], &ledger->timed[index + 1],
          (size_t)(--ledger->timed_count - index) * sizeof timed);
  end_note(ledger, timed.owner, timed.channel, timed.note);
}

static void begin_timed(Ledger* ledger, TimedNote timed, int velocity) {
  for (int i = ledger->timed_count - 1; i >= 0; i--) {
    const TimedNote* other = &ledger->timed[i];
    if (other->channel == timed.channel && other->note == timed.note) end_timed(ledger, i);
  }
  if (ledger->timed_count == MOST_TIMED_NOTES) ledger_step(ledger);
  const uint8_t bytes[] = {MIDI_NOTE_ON | timed.channel, timed.note, (uint8_t)velocity};
  if (!ledger_send(ledger, timed.owner, bytes, sizeof bytes)) return;
  int i = ledger->timed_count++;
  for (; i > 0 && ledger->timed[i - 1].ends_s <= timed.ends_s; i--) {
    ledger->timed[i] = ledger->timed[i - 1];
  }
  ledger->timed[i] = timed;
}

void ledger_play(Ledger* ledger, int channel, int note, int velocity, double ends_s) {
  begin_timed(ledger, (TimedNote){ends_s, (uint8_t)channel, (uint8_t)note, OWNER_PLAYER}, velocity);
}

void ledger_relay(Ledger* ledger, int channel, int note, int velocity, double ends_s) {
  begin_timed(ledger, (TimedNote){ends_s, (uint8_t)channel, (uint8_t)note, OWNER_THRU}, velocity);
}

void ledger_release(Ledger* ledger, Owner owner) {
  int kept = 0;
  for (int i = 0; i < ledger->timed_count; i++) {
    if (ledger->timed[i].owner != owner) ledger->timed[kept++] = ledger->timed[i];
  }
  ledger->timed_count = kept;
  if (ledger->sounding) end_all(ledger, owner);
}

double ledger_due_s(const Ledger* ledger) {
  return ledger->timed_count ? ledger->timed[ledger->timed_count - 1].ends_s : INFINITY;
}

void ledger_step(Ledger* ledger) { end_timed(ledger, ledger->timed_count - 1); }

#include "announce/gear.h"

#include <string.h>

#include "play/controller_state.h"

static const double NOTE_S = 0.1;

static bool is_setting(const SectionSend* send) {
  return send->message.status ? !is_note(send->message) : strchr(send->osc, ' ') != NULL;
}

static bool set_the_same(const SectionSend* a, const SectionSend* b) {
  if (!is_setting(a) || !is_setting(b) || a->message.status != b->message.status) return false;
  if (!a->message.status) return !strncmp(a->osc, b->osc, strcspn(a->osc, " ") + 1);
  return message_type(a->message) == MIDI_PROGRAM || a->message.data1 == b->message.data1;
}

static void send_message(GearSong song, Message message) {
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  midi_out_send(song.out, OWNER_PLAYER, bytes, message_size(message.status));
}

static void send(GearSong song, const SectionSend* what, double now_s) {
  const Message message = what->message;
  if (is_note(message)) {
    midi_out_play(song.out, message_channel(message), message.data1, message.data2, now_s + NOTE_S);
  } else if (message.status) {
    send_message(song, message);
  } else if (song.osc) {
    cue_announce(*song.osc, CUE_SEND, 0, what->osc);
  }
}

// The sends that count in a section, each as a bit.
typedef struct {
  uint32_t own;
  uint32_t settings;  // its own, and those that it has from before
  uint32_t unset;     // only later sections give what these set
} Wanted;

static Wanted wanted_in(GearSong song, int section) {
  const SectionSends* sends = song.sends;
  Wanted wanted = {0};
  int given_in[MOST_SENDS];
  for (int i = 0; i < sends->count; i++) {
    given_in[i] = form_find_section(song.form, &sends->at[i].section, section);
  }
  for (int i = 0; i < sends->count; i++) {
    int latest = -1;
    for (int other = 0; other < sends->count; other++) {
      if (!set_the_same(&sends->at[i], &sends->at[other])) continue;
      latest = max_int(latest, given_in[other]);
    }
    if (given_in[i] == section) wanted.own |= 1U << i;
    if (latest >= 0 && given_in[i] == latest) wanted.settings |= 1U << i;
    if (latest < 0) wanted.unset |= 1U << i;
  }
  return wanted;
}

// Controllers go first, since a program belongs to the bank that they may choose.
static void set_up(Gear* gear, GearSong song, Wanted wanted, double now_s) {
  const uint32_t due = wanted.own | (wanted.settings & ~gear->in_force);
  for (int is_controller = 1; is_controller >= 0; is_controller--) {
    for (int i = 0; i < song.sends->count; i++) {
      const Message message = song.sends->at[i].message;
      if (is_controller != (message_type(message) == MIDI_CONTROLLER)) continue;
      if (due >> i & 1) send(song, &song.sends->at[i], now_s);
      if (is_controller && (gear->in_force & wanted.unset) >> i & 1) {
        send_message(song, controller_default(message_channel(message), message.data1));
      }
    }
  }
  gear->in_force = wanted.settings;
}

void gear_prepare(Gear* gear, GearSong song, int section) {
  Wanted wanted = wanted_in(song, section);
  wanted.own = 0;
  set_up(gear, song, wanted, 0);
}

void gear_enter(Gear* gear, GearSong song, int section, double now_s) {
  set_up(gear, song, wanted_in(song, section), now_s);
}

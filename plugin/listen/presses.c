#include "listen/presses.h"

#include <math.h>
#include <stdlib.h>

static const double REPEAT_S = 0.12;     // no foot or stick presses again this soon
static const double HELD_S = 0.16;       // a page-turner that is held repeats sooner than this
static const double BOUNCE_S = 0.04;     // a contact that closes this soon after opening bounced
static const double BRIEF_PRESS_S = 1;   // a switch that is still on after this has latched
static const double CROSSTALK_S = 0.03;  // a drum shakes the pads beside it within this,
static const double CROSSTALK = 0.4;     // and to at most this share of its own velocity
enum { SOFTEST_PRESS = 20 };
// A rocker pedal trembles, so it is up only well below the middle. A switch has only two values.
enum { MIDDLE = 64, TREMBLE = 24 };

void presses_init(Presses* presses) {
  *presses = (Presses){.hit_s = -INFINITY, .low_s = -INFINITY, .trial.until_s = -INFINITY};
  for (int role = 0; role < ROLES; role++) presses->pressed_s[role] = -INFINITY;
  for (int i = 0; i < MIDI_NOTES; i++) {
    presses->notes[i].moved_s = presses->controllers[i].moved_s = -INFINITY;
  }
}

static bool is_controller(Message message) { return message_type(message) == MIDI_CONTROLLER; }

static int shaking_velocity(const Presses* presses, double now_s) {
  return now_s - presses->hit_s < CROSSTALK_S ? presses->hit_velocity : 0;
}

void presses_overhear(Presses* presses, Message message, double now_s) {
  if (is_note_on(message) && message.data2 >= shaking_velocity(presses, now_s)) {
    presses->hit_s = now_s;
    presses->hit_velocity = message.data2;
  }
  if (is_controller(message) && message.data2 < MIDDLE) {
    presses->low = message;
    presses->low_s = now_s;
  }
}

bool presses_is_deliberate(const Presses* presses, Message message, int min_velocity,
                           double now_s) {
  return !is_note_on(message) || (message.data2 >= SOFTEST_PRESS && message.data2 >= min_velocity &&
                                  message.data2 > CROSSTALK * shaking_velocity(presses, now_s));
}

// Low and then high is a press and release of an inverted switch, or else part of a pedal's slope.
static SwitchKind kind_if_it_stays(const Presses* presses, Message high, double now_s) {
  if (presses->low.data1 != high.data1 || now_s - presses->low_s > BRIEF_PRESS_S) {
    return SWITCH_LATCHING;
  }
  return presses->low.data2 ? SWITCH_MOMENTARY : SWITCH_INVERTED;
}

void presses_learn(Presses* presses, PadMap* map, Role role, Message message, double now_s) {
  presses->pressed_s[role] = now_s;
  if (is_note(message)) presses->notes[message.data1].value = message.data2;
  if (!is_controller(message)) return;
  const SwitchKind kind = kind_if_it_stays(presses, message, now_s);
  presses->trial.controller = message.data1;
  presses->trial.until_s = now_s + BRIEF_PRESS_S;
  presses->trial.if_it_stays = kind;
  map->switch_kinds[message.data1] = (uint8_t)kind;
  presses->controllers[message.data1] =
      (Switch){.moved_s = now_s, .down = kind != SWITCH_INVERTED, .value = message.data2};
}

static bool is_high(const Switch* own, bool was_high, uint8_t value) {
  const bool trembles = value > MIDDLE - TREMBLE && abs(value - own->value) < TREMBLE;
  return value >= MIDDLE || (was_high && trembles);
}

// Where the switch comes to rest tells its kind. Returns false once it has, and is pressed again.
static bool try_kind(Presses* presses, PadMap* map, Message message, double now_s) {
  if (message.data1 != presses->trial.controller || now_s > presses->trial.until_s) return false;
  Switch* own = &presses->controllers[message.data1];
  const bool was_high = own->down != (map->switch_kinds[message.data1] == SWITCH_INVERTED);
  const bool high = is_high(own, was_high, message.data2);
  const bool is_slope = high == was_high && message.data2 != own->value;
  if (high && !is_slope && now_s - own->moved_s >= REPEAT_S) {
    presses->trial.until_s = -INFINITY;
    return false;
  }
  if (is_slope) presses->trial.if_it_stays = SWITCH_MOMENTARY;
  const SwitchKind kind = high ? presses->trial.if_it_stays : SWITCH_MOMENTARY;
  map->switch_kinds[message.data1] = (uint8_t)kind;
  *own =
      (Switch){.moved_s = now_s, .down = high != (kind == SWITCH_INVERTED), .value = message.data2};
  return true;
}

// Whether a pedal is still on the way down, or back up, from a press that has been counted.
static bool is_rocking(const Switch* own, uint8_t value) {
  if (value <= MIDDLE - TREMBLE || !own->pressed_value) return false;
  const bool has_crept = value != own->value && abs(value - own->value) < TREMBLE;
  return own->is_rocking || has_crept || (value >= MIDDLE && value != own->pressed_value);
}

static bool hear_controller(Switch* own, SwitchKind kind, uint8_t value, double now_s) {
  const bool down = kind == SWITCH_INVERTED ? value < MIDDLE : is_high(own, own->down, value);
  // Nobody knows which way a latching switch was left.
  const bool is_first = isinf(own->moved_s);
  const bool moved = down != own->down || is_first;
  const bool repeated = down && value == own->value;  // some switches send nothing else
  const double still_s = now_s - own->moved_s;
  own->is_rocking = kind == SWITCH_MOMENTARY && is_rocking(own, value);
  if (value <= MIDDLE - TREMBLE) own->pressed_value = 0;
  if (down && !own->pressed_value) own->pressed_value = value;
  own->down = down;
  own->value = value;
  if (moved) own->moved_s = now_s;
  if (kind == SWITCH_LATCHING) return (moved || repeated) && still_s >= REPEAT_S;
  return down && (moved || repeated) && still_s >= BOUNCE_S && !own->is_rocking;
}

// A pad may send its note-off just before its next note, but a switch has only one velocity. Taps
// come too quickly to tell the two apart.
static bool hear_note(Switch* own, Role role, Message message, double now_s) {
  if (is_note_off(message)) {
    own->moved_s = now_s;
    return false;
  }
  const bool bounced = message.data2 == own->value && now_s - own->moved_s < BOUNCE_S;
  own->value = message.data2;
  return !bounced || role == ROLE_TAP;
}

// However long a run of repeats lasts, it is one press. Only taps are meant to come in runs.
static bool is_new_press(Presses* presses, Role role, double now_s) {
  const bool is_new = now_s - presses->pressed_s[role] >= (role == ROLE_TAP ? REPEAT_S : HELD_S);
  if (is_new || role != ROLE_TAP) presses->pressed_s[role] = now_s;
  return is_new;
}

bool presses_hear(Presses* presses, PadMap* map, Role role, Message message, double now_s) {
  bool pressed = true;
  if (is_controller(message)) {
    if (try_kind(presses, map, message, now_s)) return false;
    pressed = hear_controller(&presses->controllers[message.data1],
                              (SwitchKind)map->switch_kinds[message.data1], message.data2, now_s);
  } else if (is_note(message)) {
    pressed = hear_note(&presses->notes[message.data1], role, message, now_s);
  }
  return pressed && is_new_press(presses, role, now_s);
}

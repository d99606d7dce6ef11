#include "listen/filter.h"

#include "base/numbers.h"

static const double STOMP_S = 0.05;   // a pedal stomp may shake the open hi-hat for this long
static const double CHOKE_S = 1.5;    // not every kit says when the hand lets go
static const double LET_GO_S = 0.06;  // which may shake the pad for this long

void filter_init(Filter* filter) {
  *filter = (Filter){.latest_s = -INFINITY, .pedal_s = -INFINITY};
  for (int note = 0; note < MIDI_NOTES; note++) filter->last_s[note] = -INFINITY;
}

static bool is_on_channel(const FilterSettings* settings, Message message) {
  return !settings->channel || settings->channel == message_channel(message) + 1;
}

bool filter_hear_choke(Filter* filter, const FilterSettings* settings, Message message,
                       double now_s) {
  if (!is_on_channel(settings, message)) return false;
  filter->choked_s[message.data1] = now_s + (message.data2 ? CHOKE_S : LET_GO_S);
  return message.data2 > 0;
}

static bool is_chosen(const FilterSettings* settings, Message message) {
  return is_note_on(message) && is_on_channel(settings, message) &&
         message.data1 >= settings->note_low && message.data1 <= settings->note_high &&
         message.data2 >= settings->min_velocity;
}

// A note that was taught as the hi-hat may be its open one.
static bool is_stomped(const Filter* filter, Message message, Drum drum, double now_s) {
  const bool closed = kit_drum(message.data1) == DRUM_HAT && !kit_is_open_hat(message.data1);
  return drum == DRUM_HAT && !closed && now_s - filter->pedal_s < STOMP_S &&
         message.data2 < filter->pedal_velocity;
}

// On another kit, the notes of its other zones are other cymbals, so only soft ones are strays.
static bool is_choked(const Filter* filter, Message message, double now_s) {
  for (uint8_t zone = kit_next_zone(message.data1); zone != message.data1;
       zone = kit_next_zone(zone)) {
    if (now_s < filter->choked_s[zone] && message.data2 <= LOUDEST_GRAB) return true;
  }
  return now_s < filter->choked_s[message.data1];
}

static bool is_guarded(const Filter* filter, double guard_s, Guard guard, Message message,
                       Drum drum, double now_s) {
  if (guard == GUARD_ALL) return now_s - filter->latest_s < guard_s;
  const bool repeated = now_s - filter->last_s[message.data1] < guard_s;
  if (guard == GUARD_NOTE) return repeated;
  const bool stomped = is_stomped(filter, message, drum, now_s);
  const bool choked = is_choked(filter, message, now_s);
  return stomped || choked || (repeated && message.data2 <= filter->last_velocity[message.data1]);
}

bool filter_admits(Filter* filter, const FilterSettings* settings, Guard guard, Message message,
                   Drum drum, double now_s) {
  if (!is_chosen(settings, message)) return false;
  if (is_guarded(filter, settings->guard_ms / 1000.0, guard, message, drum, now_s)) return false;
  const double earned = (now_s - filter->latest_s) * MOST_ONSETS_A_SECOND;
  const double allowance = fmin(filter->allowance + earned, MOST_ONSETS_AT_ONCE);
  if (allowance < 1) return false;

  filter->allowance = allowance - 1;
  filter->latest_s = filter->last_s[message.data1] = now_s;
  filter->last_velocity[message.data1] = message.data2;
  if (drum == DRUM_PEDAL) {
    filter->pedal_s = now_s;
    filter->pedal_velocity = message.data2;
  }
  return true;
}

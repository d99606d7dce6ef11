#include "play/clock.h"

enum { SONG_POSITION_BEATS = 4096 };  // what the message's 14 bits of sixteenth notes can hold

static bool send_byte(Ledger* ledger, uint8_t byte) {
  return ledger_send(ledger, OWNER_PLAYER, &byte, 1);
}

// Makes the next tick the followers' `beat`.
static bool cue_followers(Ledger* ledger, int64_t beat, Chart chart) {
  const int sixteenths = 4 * modulo(beat, (int)chart_bar_at(chart, SONG_POSITION_BEATS).first);
  const uint8_t position[] = {MIDI_SONG_POSITION, sixteenths & 0x7F, (uint8_t)(sixteenths >> 7)};
  return ledger_send(ledger, OWNER_PLAYER, position, sizeof position) &&
         send_byte(ledger, beat ? MIDI_CONTINUE : MIDI_START);
}

// Ticks also run before the first downbeat, so that followers know the tempo when they start.
void clock_tick(Clock* clock, Ledger* ledger, SongTime now, Chart chart) {
  if (now.tick == 0) {
    const bool lost = clock->started && now.beat != clock->expected;
    if (lost) clock_stop(clock, ledger);
    if (!clock->started && now.beat >= 0 && (lost || chart_beat_in_bar(chart, now.beat) == 0)) {
      clock->started = cue_followers(ledger, now.beat, chart);
    }
    clock->expected = now.beat + 1;
  }
  // Followers count ticks, so one that the host had no room for means cueing them again.
  if (!send_byte(ledger, MIDI_CLOCK)) clock->expected = -1;
}

void clock_stop(Clock* clock, Ledger* ledger) {
  if (clock->started) ledger_send_stop(ledger);
  clock->started = false;
}

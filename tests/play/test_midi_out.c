#include "../support/check.h"
#include "play/midi_out.h"

static bool count_sounding(void* context, const uint8_t* bytes, size_t size, int spare) {
  (void)spare;
  const Message message = message_parse(bytes, size);
  ((int*)context)[message_channel(message)] += is_note_on(message) - is_note_off(message);
  return true;
}

TEST(with_too_many_timed_notes_the_one_that_is_nearest_its_end_gives_way) {
  int sounding[MIDI_CHANNELS] = {0};
  MidiOut out;
  midi_out_init(&out, count_sounding, NULL, sounding);
  midi_out_play(&out, 0, 60, 100, 1);
  for (int i = 1; i < MOST_TIMED_NOTES; i++) midi_out_play(&out, 1 + i / 128, i % 128, 100, 2);
  CHECK_EQUAL(sounding[0], 1);
  midi_out_play(&out, 9, 60, 100, 3);
  CHECK(sounding[0] == 0 && sounding[9] == 1);
}

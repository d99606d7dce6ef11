#include "app/playback/output_delay.h"

#include "../../support/rig.h"

enum { THRU_NOTE = 38, HELD_NOTE = 60 };

static OutputDelay delay;
static float delay_ms;

static bool is_thru(void* context, Message note) { return !context && note.data1 == THRU_NOTE; }

// Passes the drummer through a processor, and its output through the delay.
static Sequence delayed(Rig* rig, double until_s, double change_s) {
  float controls[CONTROL_COUNT];
  controls_default(controls);
  controls[control_find("enabled")] = 0;
  Playback* playback = playback_new(48000, controls, rig_bundle()->folder, (Log){0}, &(Error){0});
  Sequence heard = {0};
  sequence_sort(&rig->drummer.midi);
  for (size_t next = 0; (double)playback->frame < until_s * playback->rate_hz;) {
    const int64_t start = playback->frame;
    playback_begin(playback, 256);
    playback_hear(playback, &rig->drummer.midi, &next, 0, start + 256);
    playback_end(playback);
    output_delay_midi(&delay, playback, 256,
                      (double)start < change_s * playback->rate_hz ? delay_ms : 0, is_thru, NULL);
    for (const BlockEvent* event = playback->midi_out.first;
         event < event_buffer_end(&playback->midi_out); event = block_event_next(event)) {
      sequence_add(&heard, (double)(start + event->frame) / playback->rate_hz, 0,
                   block_event_bytes(event), event->size);
    }
  }
  playback_free(playback);
  return heard;
}

TEST(midi_waits_but_a_drum_that_is_passed_through_does_not_and_no_note_off_overtakes) {
  Rig* rig = rig_new("click", 120);
  drummer_send(&rig->drummer, 0.10, (Message){0x90, HELD_NOTE, 100});
  drummer_send(&rig->drummer, 0.11, (Message){0x99, THRU_NOTE, 100});
  drummer_send(&rig->drummer, 0.13, (Message){0x80, HELD_NOTE, 0});  // once the delay has gone
  drummer_send(&rig->drummer, 0.30, (Message){0x89, THRU_NOTE, 0});
  delay_ms = 50;
  Sequence heard = delayed(rig, 0.5, 0.12);
  const double times_s[] = {0.11, 0.15, 0.15, 0.30};
  const uint8_t statuses[] = {0x99, 0x90, 0x80, 0x89};
  CHECK_EQUAL(heard.count, COUNT_OF(times_s));
  for (size_t i = 0; i < heard.count && i < COUNT_OF(times_s); i++) {
    CHECK_NEAR(heard.events[i].time_s, times_s[i], 1e-4);
    CHECK_EQUAL(event_message(&heard, &heard.events[i]).status, statuses[i]);
  }
  sequence_free(&heard);
  rig_free(rig);
}

TEST(a_flood_loses_nothing) {
  enum { NOTES = 6000 };
  Rig* rig = rig_new("click", 120);
  for (int i = 0; i < 2 * NOTES; i++) {
    drummer_send(&rig->drummer, 0.1 + i * 1e-5, (Message){0x90, HELD_NOTE, i % 2 ? 0 : 100});
  }
  delay_ms = 125;
  Sequence heard = delayed(rig, 0.5, INFINITY);
  CHECK_EQUAL(heard.count, 2 * NOTES);
  sequence_free(&heard);
  rig_free(rig);
}

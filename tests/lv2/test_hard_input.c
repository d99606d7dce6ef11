#include <lv2/atom/util.h>

#include "../support/rig.h"

static int below(Noise* noise, int n) { return (int)(noise_uniform(noise) * n); }

static void twiddle(Rig* rig, Noise* noise) {
  static const float ODD[] = {NAN, INFINITY, -INFINITY, 1e30F, -1e30F, 1e-40F, -1, 0.5F};
  const int index = below(noise, CONTROL_COUNT);
  const Control* control = &CONTROLS[index];
  if (!control_is_input(index)) return;
  if (index == control_find("freewheel")) return;  // random addresses must never be sent to
  const float usual = control->min + (float)noise_uniform(noise) * (control->max - control->min);
  const float values[] = {ODD[below(noise, COUNT_OF(ODD))],
                          usual,
                          control->min,
                          control->max,
                          control->initial,
                          control->initial};
  rig->host->controls[index] = values[below(noise, COUNT_OF(values))];
}

static void add_garbage(Rig* rig, Noise* noise, int count, double span_s) {
  for (int i = 0; i < count; i++) {
    uint8_t bytes[40];
    for (size_t n = 0; n < sizeof bytes; n++) {
      bytes[n] = (uint8_t)below(noise, below(noise, 20) ? 128 : 256);
    }
    bytes[0] |= below(noise, 10) ? 0x80 : 0;
    const size_t size = below(noise, 4) ? 3 : (size_t)(1 + below(noise, sizeof bytes));
    sequence_add(&rig->drummer.midi, noise_uniform(noise) * span_s, 0, bytes, size);
  }
}

static bool block_is_sound(const Host* host, uint32_t frames) {
  bool sound = host->midi_out->atom.size <= host->out_bytes;
  int64_t earliest = 0;
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    sound &= event->time.frames >= earliest && event->time.frames < frames;
    earliest = event->time.frames;
  }
  for (uint32_t i = 0; i < frames; i++) sound &= fabsf(host->out[0][i]) <= 1;
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (control_is_input(i)) continue;
    sound &= host->controls[i] >= CONTROLS[i].min && host->controls[i] <= CONTROLS[i].max;
  }
  return sound;
}

TEST(whatever_comes_in_events_are_ordered_outputs_finite_and_notes_ended) {
  size_t events = 0;
  for (int seed = 0; seed < 90; seed++) {
    Noise noise = noise_seeded((uint64_t)seed);
    Rig* rig =
        rig_counted(PRESET_NAMES[seed % COUNT_OF(PRESET_NAMES)], 60 + below(&noise, 180), 10);
    if (seed % 3 == 0) rig_as(PLUGIN_STAGE, rig);
    add_garbage(rig, &noise, seed % 2 ? 30 : 2000, 15);
    drummer_finish(&rig->drummer);
    const int restlessness = 2 + below(&noise, 30);
    bool sound = true;
    while (rig->host->frame < (int64_t)15 * 48000) {
      const uint32_t frames = (uint32_t)below(&noise, 2 << below(&noise, 13));
      if (!below(&noise, restlessness)) twiddle(rig, &noise);
      rig->host->out_bytes = below(&noise, 3) ? PORT_BYTES : 8 + (uint32_t)below(&noise, 100);
      offline_block(&rig->offline, frames);
      sound &= block_is_sound(rig->host, frames);
    }
    CHECK(sound);
    events += rig->offline.output.count;
    rig_free(rig);
  }
  CHECK(events > 10000);
}

TEST(when_the_buffer_is_full_note_offs_go_first_and_none_is_lost) {
  Rig* rig = rig_new("click", 120);
  rig_set(rig, "thru", 1);
  for (int note = 0; note < 40; note++) {
    drummer_send(&rig->drummer, 0, message_make(MIDI_NOTE_ON, 0, note, 100));
    drummer_send(&rig->drummer, 1, message_make(MIDI_NOTE_OFF, 0, note, 0));
    drummer_send(&rig->drummer, 1 + note * 0.002, message_make(MIDI_CONTROLLER, 0, 1, note));
  }
  rig_until(rig, 0.9);
  rig->host->out_bytes = 8 + 2 * 24;  // two events
  rig_until(rig, 2);
  CHECK(rig_count(rig, MIDI_NOTE_ON) == 40 && rig_count(rig, MIDI_NOTE_OFF) == 40);
  const Sequence* output = &rig->offline.output;
  for (size_t i = 40; i < 80; i++) CHECK(is_note_off(event_message(output, &output->events[i])));
  rig_free(rig);
}

TEST(it_follows_again_after_a_storm) {
  for (int interval = 0; interval <= 1; interval++) {
    Noise noise = noise_seeded(1);
    Rig* rig = rig_counted(interval ? "interval" : "click", 120, 2);
    for (int i = 0; i < 50000; i++) {
      drummer_hit(&rig->drummer, 6.5 + i / 10000.0, below(&noise, 128), 1 + below(&noise, 127));
    }
    rig->drummer.now_s = 11.6;
    rig->drummer.bpm = 104;
    drummer_play(&rig->drummer, &ROCK, 14);
    rig_play(rig);
    CHECK_BETWEEN(rig_notes(rig, ANY_NOTE, 6.5, 11.5)->count, 0, interval ? 5 * 35 : 5 * 5);
    if (interval) CHECK_NEAR(rig_get(rig, "bpm"), 208, 15);
    if (!interval) CHECK_EQUAL(rig_wrong_clicks(rig, 8 + 32, 0.035), 0);
    rig_free(rig);
  }
}

TEST(its_output_looped_to_its_input_stays_bounded_and_it_follows_again) {
  for (int i = 0; i < 2 * COUNT_OF(PRESET_NAMES); i++) {
    Rig* rig = rig_counted(PRESET_NAMES[i / 2], 120, 3);
    rig_set(rig, "thru", i % 2);
    rig_set(rig, "lead_ms", 30);
    rig->drummer.now_s = 25;
    rig->drummer.bpm = 96;
    drummer_count_in(&rig->drummer, 4, STICKS);
    drummer_play(&rig->drummer, &ROCK, 3);
    drummer_finish(&rig->drummer);
    bool sound = true;
    while (rig->host->frame < (int64_t)10 * 48000) {
      offline_block(&rig->offline, 2048);
      sound &= block_is_sound(rig->host, 2048);
      LV2_ATOM_SEQUENCE_FOREACH(rig->host->midi_out, event) {
        host_send_midi(rig->host, 0, (const uint8_t*)(event + 1), event->body.size);
      }
    }
    CHECK(sound);
    host_restore(rig->host, bundle_preset(rig_bundle(), "click", &(Error){0}));
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, 12, 0.035), 0);
    rig_free(rig);
  }
}

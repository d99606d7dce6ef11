#include "../support/rig.h"

static const double FRAME_S = 1.01 / 48000;

static void pulse(Rig* rig, int note, double first_s, double period_s, int count) {
  for (int i = 0; i < count; i++) drummer_hit(&rig->drummer, first_s + i * period_s, note, 100);
}

static bool answers_at(const Rig* rig, int note, double time_s) {
  return rig_notes(rig, note, time_s - FRAME_S, time_s + FRAME_S)->count == 1;
}

TEST(an_even_pulse_is_predicted_to_a_frame_from_its_third_onset) {
  const double rates_hz[] = {44100, 48000, 96000};
  const uint32_t blocks[] = {1, 2, 63, 256, 1000, 8192};
  const double period_s = 60 / 397.0;
  for (int r = 0; r < COUNT_OF(rates_hz); r++) {
    for (int b = 0; b < 2 * COUNT_OF(blocks); b++) {
      // With a lead, a note cannot be a mere echo of its onset.
      const double lead_s = b % 2 ? 0.02 : 0;
      Rig* rig = rig_new_at("interval", 120, rates_hz[r], blocks[b / 2]);
      rig_set(rig, "lead_ms", 1000 * lead_s);
      pulse(rig, SNARE, 0.01, period_s, 9);
      rig_until(rig, 8.5 * period_s);
      const Notes* notes = rig_notes(rig, DOWNBEAT, 0, INFINITY);
      CHECK_EQUAL(notes->count, 7);
      for (int i = 0; i < notes->count; i++) {
        CHECK_NEAR((notes->at[i].time_s + lead_s) * rates_hz[r],
                   round((0.01 + (i + 2) * period_s) * rates_hz[r]), 1.001);
      }
      rig_free(rig);
    }
  }
}

TEST(the_note_has_the_chosen_pitch_channel_velocity_length_and_lead) {
  const double leads_ms[] = {-50, 250, 0};
  for (int i = 0; i < COUNT_OF(leads_ms); i++) {
    Rig* rig = rig_new("interval", 120);
    const double due_s = 3 - leads_ms[i] / 1000;
    rig_set(rig, "lead_ms", leads_ms[i]);
    rig_set(rig, "note", 60);
    rig_set(rig, "out_channel", 3);
    rig_set(rig, "velocity", 33);
    rig_set(rig, "length_ms", 200);
    pulse(rig, SNARE, 1, 1, 3);
    rig_until(rig, due_s + 0.199);
    const Note note = rig_notes(rig, 60, 0, INFINITY)->at[0];
    CHECK(answers_at(rig, 60, due_s) && note.channel == 3 && note.velocity == 33 &&
          rig_sounding(rig) == 1);
    rig_until(rig, due_s + 0.201);
    CHECK_EQUAL(rig_sounding(rig), 0);
    rig_free(rig);
  }
}

TEST(the_musicians_rules_can_be_turned_off_for_the_papers_behaviour) {
  for (int forgiving = 0; forgiving <= 1; forgiving++) {
    Rig* rig = rig_new("interval", 120);
    rig_set(rig, "forgiving", forgiving);
    pulse(rig, SNARE, 1, 0.5, 30);
    pulse(rig, SNARE, 15.95, 30, 2);  // 50 ms early, and then after a long pause
    rig_until(rig, 1.6);
    CHECK_NEAR(rig_get(rig, "bpm"), forgiving ? 120 : 60, 0.1);
    rig_until(rig, 16);
    CHECK_EQUAL(answers_at(rig, DOWNBEAT, 15.95), forgiving);
    CHECK_NEAR(rig_get(rig, "error_ms"), -50, 0.1);
    const double bpm = rig_get(rig, "bpm");
    rig_until(rig, 46);
    CHECK_NEAR(rig_get(rig, "bpm"), forgiving ? bpm : (bpm + 2) / 2, 0.1);
    rig_free(rig);
  }
}

TEST(the_papers_preset_learns_slowly_and_answers_early) {
  Rig* rig = rig_new("rivest-bengio", 120);
  pulse(rig, SNARE, 1, 1, 200);
  rig_until(rig, 3.5);
  CHECK_BETWEEN(rig_get(rig, "bpm"), 0.01, 30);
  rig_until(rig, 200);
  const Notes* notes = rig_notes(rig, DOWNBEAT, 100, 200);
  double sum = 0;
  for (int i = 0; i < notes->count; i++) sum += fmod(notes->at[i].time_s, 1);
  CHECK_BETWEEN(notes->count, 70, 97);
  CHECK_NEAR(sum / notes->count, 0.8, 0.04);
  rig_free(rig);
}

TEST(two_like_pauses_are_a_new_tempo_and_a_false_start_is_forgotten) {
  Rig* rig = rig_new("interval", 120);
  pulse(rig, SNARE, 1, 1, 1);
  pulse(rig, SNARE, 20, 0.5, 5);
  pulse(rig, SNARE, 24, 2, 2);
  rig_until(rig, 29);
  CHECK(answers_at(rig, DOWNBEAT, 21) && answers_at(rig, DOWNBEAT, 28));
  rig_free(rig);
}

TEST(the_rate_can_fall_and_the_mean_be_arithmetic) {
  for (int arithmetic = 0; arithmetic <= 1; arithmetic++) {
    Rig* rig = rig_new("interval", 120);
    rig_set(rig, "falling_alpha", 1);
    rig_set(rig, "arithmetic", arithmetic);
    pulse(rig, SNARE, 1, 1, 3);
    pulse(rig, SNARE, 3.5, 1, 1);
    rig_until(rig, 3.6);
    CHECK_NEAR(rig_get(rig, "bpm"), arithmetic ? 60 / (2.5 / 3) : 60 * 4 / 3.0, 0.01);
    rig_free(rig);
  }
}

TEST(each_note_can_have_its_own_integrator) {
  Rig* rig = rig_new("interval", 120);
  rig_set(rig, "per_note", 1);
  pulse(rig, KICK, 1, 0.7, 2);
  pulse(rig, SNARE, 1, 1.1, 2);
  rig_until(rig, 5);
  CHECK(answers_at(rig, KICK, 2.4) && answers_at(rig, SNARE, 3.2) &&
        rig_notes(rig, ANY_NOTE, 0, 5)->count == 2);
  rig_free(rig);
}

TEST(a_port_or_a_pedal_closes_the_gate_and_time_stands_still) {
  for (int pedal = 0; pedal <= 1; pedal++) {
    Rig* rig = rig_new("interval", 120);
    host_set_text(rig->host, TEXT_PADS, pedal ? "gate=cc64" : "");
    pulse(rig, SNARE, 1, 1, 2);
    drummer_send(&rig->drummer, 2.25, (Message){0xB0, 64, 0});
    drummer_send(&rig->drummer, 5.25, (Message){0xB0, 64, 127});
    rig_until(rig, 2.25);
    rig_set(rig, "gate", pedal);
    rig_until(rig, 5.25);
    CHECK_NEAR(rig_get(rig, "elapsed_s"), 0.25, 1e-4);
    CHECK_NEAR(rig_get(rig, "remaining_s"), 0.75, 1e-4);
    rig_set(rig, "gate", 1);
    rig_until(rig, 7);
    CHECK(answers_at(rig, DOWNBEAT, 6));
    rig_free(rig);
  }
}

TEST(it_generates_under_fixed_weights_until_it_is_reset) {
  Rig* rig = rig_new("interval", 120);
  rig_set(rig, "generate", 1);
  pulse(rig, SNARE, 1, 0.5, 4);
  rig_until(rig, 60.2);
  CHECK(answers_at(rig, DOWNBEAT, 60));
  CHECK_EQUAL(rig_notes(rig, DOWNBEAT, 0, 61)->count, 117);
  rig_press(rig, "reset");
  rig_until(rig, 70);
  CHECK(rig_notes(rig, ANY_NOTE, 60.2, 70)->count == 0 && rig_get(rig, "bpm") == 0);
  rig_free(rig);
}

TEST(freeze_keeps_the_interval) {
  Rig* rig = rig_new("interval", 120);
  pulse(rig, SNARE, 1, 0.5, 3);
  pulse(rig, SNARE, 2.6, 0.6, 5);
  rig_until(rig, 2.1);
  rig_set(rig, "freeze", 1);
  rig_until(rig, 6);
  CHECK(answers_at(rig, DOWNBEAT, 5.5));
  rig_free(rig);
}

TEST(noise_repeats_from_its_seed_at_any_block_size) {
  Rig* rigs[3];
  for (int i = 0; i < COUNT_OF(rigs); i++) {
    rigs[i] = rig_new_at("rivest-bengio", 120, 48000, i ? 4099 : 17);
    rig_set(rigs[i], "seed", i < 2 ? 5 : 6);
    pulse(rigs[i], SNARE, 0.1, 0.2, 60);
    rig_until(rigs[i], 12);
  }
  CHECK(rigs[0]->offline.output.count > 40);
  CHECK(sequences_equal(&rigs[0]->offline.output, &rigs[1]->offline.output));
  CHECK(!sequences_equal(&rigs[0]->offline.output, &rigs[2]->offline.output));
  for (int i = 0; i < COUNT_OF(rigs); i++) rig_free(rigs[i]);
}

TEST(other_messages_are_no_onsets_and_pass_unchanged_with_thru) {
  const char* const messages[] = {"\xB9\4\x50", "\xA9\x26\x50",   "\xD9\x50",
                                  "\xF8",       "\xF0\x7E\1\xF7", "\x89\x26\x40"};
  for (int thru = 0; thru <= 1; thru++) {
    Rig* rig = rig_new("interval", 120);
    rig_set(rig, "thru", thru);
    for (int i = 0; i < 24; i++) {
      const char* bytes = messages[i % COUNT_OF(messages)];
      sequence_add(&rig->drummer.midi, i, 0, (const uint8_t*)bytes, strlen(bytes));
      drummer_send(&rig->drummer, i + 0.5, (Message){0x99, SNARE, 0});
    }
    rig_until(rig, 25);
    CHECK(thru ? sequences_equal(&rig->drummer.midi, &rig->offline.output)
               : !rig->offline.output.count);
    CHECK_EQUAL(rig_get(rig, "bpm"), 0);
    rig_free(rig);
  }
}

TEST(the_input_ports_choose_which_notes_are_heard) {
  const struct {
    const char* symbol;
    int heard, unheard;
  } ports[] = {{"in_channel", 10, 9}, {"min_velocity", 100, 101}, {"chord_channel", 9, 10}};
  for (int i = 0; i < 2 * COUNT_OF(ports); i++) {
    Rig* rig = rig_new("interval", 120);
    rig_set(rig, ports[i / 2].symbol, i % 2 ? ports[i / 2].heard : ports[i / 2].unheard);
    pulse(rig, SNARE, 1, 1, 2);
    rig_until(rig, 4);
    CHECK_EQUAL(answers_at(rig, DOWNBEAT, 3), i % 2);
    rig_free(rig);
  }
}

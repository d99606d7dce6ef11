// MIDI Time Code and LTC tell the place in the recording, as a reader of each takes it.
#include <ltc.h>
#include <string.h>

#include "../support/score.h"
#include "../support/sound.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16, RATE_HZ = 48000, BARS = 14, JUMP_BEAT = 24 };
static const double START_S = 0.7, BEAT_S = 0.5, JUMP_BEATS = 96;

// The second song drifts from 112 to 128 BPM, and jumps from the end of bar 6 to bar 31.
static Rig* played(int fps, Sound* sounds, uint32_t block) {
  const char* folder = scratch_folder();
  write_audio(folder, "a.wav", (AudioFile){WAV, 8000, 1, 80, plain_tone});
  Sequence score = {0};
  for (int beat = 0; beat < 156; beat++) score_note(&score, beat, 0.5, 2, 60);
  score_write_as(&score, folder, "a.mid");
  Rig* rig = rig_listed(PLUGIN_STAGE8, folder,
                        "[A]\n[B]\nclip = a.wav\ntempo = 120\nstart = 0.7\nstem = a.wav -> 6\n"
                        "sections = V 1, C 31\ncues = on",
                        112);
  rig_set(rig, "outputs", OUTPUTS_6);
  rig_set(rig, "mtc", fps);
  rig_set(rig, "ltc", 6);
  if (sounds) rig_listen_to_all(rig, sounds);
  rig_until(rig, 0.2);
  rig_press(rig, "next_song");
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_ramp(&rig->drummer, &ROCK, BARS, 128);
  rig_until(rig, rig_beat_s(rig, JUMP_BEAT - 2));
  rig_press(rig, "next_section");
  rig->offline.block = block;
  rig_play(rig);
  return rig;
}

// By the backing's own notes, of which it has one on each beat. Is NaN outside them.
static double place_s(const Rig* rig, double time_s) {
  const Notes* notes = rig_notes(rig, 60, 0, INFINITY);
  for (int i = 0; i + 1 < notes->count; i++) {
    const double share =
        (time_s - notes->at[i].time_s) / (notes->at[i + 1].time_s - notes->at[i].time_s);
    if (share >= 0 && share < 1) {
      return START_S + BEAT_S * (i + share + (i >= JUMP_BEAT) * JUMP_BEATS);
    }
  }
  return NAN;
}

static void check_midi(int fps, int rate) {
  Rig* rig = played(fps, NULL, 256);
  const Sequence* out = &rig->offline.output;
  int times = 0;
  int full_frames = 0;
  int next_piece = -1;
  int fields[4] = {0};
  double first_s = 0;
  for (const Event* event = out->events; event != sequence_end(out); event++) {
    const uint8_t* bytes = event_bytes(out, event);
    if (*bytes == MIDI_SYSEX) {
      CHECK(event->size == 10 && !memcmp(bytes, "\xF0\x7F\x7F\1\1", 5) &&
            bytes[5] == (rate << 5 | 2));
      const double time_s = 60 * bytes[6] + bytes[7] + (double)bytes[8] / fps;
      if (full_frames++) CHECK_NEAR(time_s, START_S + BEAT_S * (JUMP_BEAT + JUMP_BEATS), 1.0 / fps);
      next_piece = 0;
    }
    if (*bytes != MIDI_QUARTER_FRAME) continue;
    CHECK_EQUAL(bytes[1] >> 4, next_piece);
    if (!next_piece) first_s = event->time_s;
    fields[next_piece / 2 & 3] =
        next_piece % 2 ? fields[next_piece / 2 & 3] | (bytes[1] & 15) << 4 : bytes[1] & 15;
    next_piece = (next_piece + 1) % 8;
    if (next_piece || isnan(place_s(rig, first_s + 1e-4))) continue;
    CHECK_NEAR(60 * fields[2] + fields[1] + (double)fields[0] / fps, place_s(rig, first_s + 1e-4),
               0.5 / fps);
    CHECK_EQUAL(fields[3], rate << 5 | 2);
    times++;
  }
  CHECK_EQUAL(full_frames, 2);
  CHECK_BETWEEN(times, 0.95 * BARS * fps, BARS * fps + 1);
  rig_free(rig);
}

TEST(midi_time_code_is_within_half_a_frame_through_a_drift_and_a_jump) {
  check_midi(24, 0);
  check_midi(25, 1);
  check_midi(30, 3);
}

static void check_sound(int control, int fps) {
  Sound sounds[MOST_OUTPUTS];
  Rig* rig = played(control, sounds, 256);
  LTCDecoder* decoder = ltc_decoder_create(RATE_HZ / fps, 2000);
  int frames = 0;
  ltc_decoder_write_float(decoder, sounds[5].left, sounds[5].frames, 0);
  for (LTCFrameExt frame; ltc_decoder_read(decoder, &frame);) {
    SMPTETimecode time;
    const double middle_s = (double)(frame.off_start + frame.off_end) / 2 / RATE_HZ;
    if (isnan(place_s(rig, middle_s))) continue;
    ltc_frame_to_time(&time, &frame.ltc, 0);
    CHECK_EQUAL(time.hours, 2);
    CHECK_NEAR(60 * time.mins + time.secs + (time.frame + 0.5) / fps, place_s(rig, middle_s),
               1.0 / fps);
    frames++;
  }
  CHECK_BETWEEN(frames, 0.96 * 2 * BARS * fps, 2 * BARS * fps + 1);
  CHECK_EQUAL(sound_peak(&sounds[5], 0, 1.5), 0);
  CHECK_NEAR(sound_height(&sounds[0], 1000 / (2 * M_PI), 4, 5), 0.9, 0.15);  // with output 6's stem
  ltc_decoder_free(decoder);
  rig_free(rig);
  sounds_free(sounds);
}

TEST(libltc_reads_the_sound_within_a_frame_and_the_stem_of_its_output_moves_to_the_hall) {
  check_sound(0, 25);
  check_sound(24, 24);
  check_sound(30, 30);
}

TEST(both_kinds_and_the_spoken_cues_are_the_same_at_any_block_size) {
  Sound sounds[2][MOST_OUTPUTS];
  Rig* rigs[] = {played(25, sounds[0], 4096), played(25, sounds[1], 61)};
  const Sequence* first = &rigs[0]->offline.output;
  const Sequence* second = &rigs[1]->offline.output;
  const double end_s = rig_beat_s(rigs[0], 4 * BARS - 1);
  for (size_t i = 0; first->events[i].time_s < end_s; i++) {
    CHECK_EQUAL(second->events[i].time_s, first->events[i].time_s);
  }
  CHECK(sounds_equal(&sounds[0][2], &sounds[1][2], end_s));
  CHECK(sounds_equal(&sounds[0][5], &sounds[1][5], end_s));
  for (int i = 0; i < COUNT_OF(rigs); i++) {
    rig_free(rigs[i]);
    sounds_free(sounds[i]);
  }
}

TEST(none_is_sent_unless_it_is_asked_for) {
  Rig* rig = played(0, NULL, 256);
  CHECK_EQUAL(rig_count(rig, MIDI_QUARTER_FRAME) + rig_count(rig, MIDI_SYSEX), 0);
  rig_free(rig);
}

TEST(the_hour_goes_round_from_1_to_23) {
  CHECK_EQUAL(timecode_hour(0), 1);
  CHECK_EQUAL(timecode_hour(22), 23);
  CHECK_EQUAL(timecode_hour(23), 1);
}

#include <unistd.h>

#include "../support/score.h"
#include "../support/sound.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16, FLAC = SF_FORMAT_FLAC | SF_FORMAT_PCM_24 };
enum { OGG = SF_FORMAT_OGG | SF_FORMAT_VORBIS, MP3 = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III };
static const double START_S = 0.3;

static double burst(double off_s) {
  return 0.7 * exp(-off_s * off_s / 2e-6) * cos(2 * M_PI * 1500 * off_s);
}

// On each beat at 120 BPM, from START_S.
static double beats(double time_s, int channel) {
  return (channel ? 0.5 : 1) * burst(wrap(time_s - START_S, 0.5));
}

// Each bar at 120 BPM has a pitch of its own, and the wave is smooth from one to the next.
static double bar_hz(int bar) { return 200 + 50 * bar; }
static double tones(double time_s, int channel) {
  (void)channel;
  return 0.5 * sin(2 * M_PI * bar_hz((int)(time_s / 2)) * time_s + 1);
}

static double loud_tone(double time_s, int channel) { return 1.9 * tones(time_s, channel); }

// Each clip loops, and the pulse is known from the clock.
static Rig* staged(const char* path, double bpm, Sound* sound) {
  Rig* rig = rig_as(PLUGIN_STAGE, rig_new("backing", bpm));
  rig_set(rig, "clock", 1);
  rig_set(rig, "loop", LOOP_ON);
  host_set_text(rig->host, TEXT_CLIP, path);
  rig_listen(rig, sound);
  drummer_count_in(&rig->drummer, 4, STICKS);
  return rig;
}

static void finish(Rig* rig, Sound* sound) {
  rig_free(rig);
  sound_free(sound);
}

static double pulse_s(const Rig* rig, int beat) {
  const Sequence* output = &rig->offline.output;
  int ticks = INT32_MIN;
  for (const Event* event = output->events; event != sequence_end(output); event++) {
    const uint8_t status = *event_bytes(output, event);
    if (status == MIDI_START) ticks = 0;
    if (status == MIDI_CLOCK && ticks++ == 24 * beat) return event->time_s;
  }
  return INFINITY;
}

static void check_on_the_pulse(const Rig* rig, const Sound* sound, int first, int beats) {
  for (int beat = first; beat < beats; beat++) {
    CHECK_NEAR(1000 * (sound_centre_s(sound, pulse_s(rig, beat)) - pulse_s(rig, beat)), 0, 3);
  }
}

TEST(each_format_at_any_rate_lands_on_the_pulse_through_a_change_of_tempo_and_a_loop) {
  const struct {
    const char* name;
    AudioFile file;
    double bpm;
  } cases[] = {{"a 120bpm.wav", {WAV, 48000, 2, 4.3, beats}, 98},
               {"b 120bpm.flac", {FLAC, 96000, 1, 4.3, beats}, 144},
               {"c 120bpm.ogg", {OGG, 22050, 2, 4.3, beats}, 120},
               {"d 120bpm.mp3", {MP3, 44100, 2, 4.3, beats}, 110}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Sound sound;
    Rig* rig =
        staged(write_audio(scratch_folder(), cases[i].name, cases[i].file), cases[i].bpm, &sound);
    rig_set(rig, "clip_start_s", START_S);
    drummer_ramp(&rig->drummer, &ROCK, 4, 1.04 * cases[i].bpm);
    rig_play(rig);
    check_on_the_pulse(rig, &sound, 0, 16);
    CHECK_BETWEEN(sound_peak(&sound, 0, pulse_s(rig, 0) - 0.05), 0, 1e-3);
    const size_t frame = (size_t)(sound_centre_s(&sound, pulse_s(rig, 5)) * sound.rate_hz);
    double energy[2] = {0};
    for (size_t n = frame - 200; n < frame + 200; n++) {
      energy[0] += squaref(sound.left[n]);
      energy[1] += squaref(sound.right[n]);
    }
    CHECK_NEAR(sqrt(energy[1] / energy[0]), cases[i].file.channels == 2 ? 0.5 : 1, 0.06);
    CHECK_EQUAL(rig->host->errors, 0);
    finish(rig, &sound);
  }
}

// Eight bars, with sections at 1, 3 and 7.
static const char* write_tones(void) {
  const char* folder = scratch_folder();
  write_audio(folder, "tones.wav", (AudioFile){WAV, 44100, 1, 16, tones});
  return write_text(folder, "set.txt",
                    "[A]\nclip = tones.wav\ntempo = 120\nsections = A 1, B 3, C 7\n[B]");
}

static void check_bars(const Rig* rig, const Sound* sound, const char* bars) {
  for (int bar = 0; bars[bar]; bar++) {
    const double hz =
        sound_pitch_hz(sound, rig_beat_s(rig, 4 * bar + 0.2), rig_beat_s(rig, 4 * bar + 3.8));
    CHECK_NEAR(1200 * log2(hz / bar_hz(bars[bar] - '1')), 0, 5);
  }
}

// A tone of 550 Hz has 0.003, and a step of a tenth of its height 0.05.
static const double SMOOTH = 0.02;

TEST(it_starts_repeats_jumps_loops_and_fades_at_its_own_pitch_with_no_click) {
  Sound sound;
  Rig* rig = staged(write_tones(), 143, &sound);
  drummer_play(&rig->drummer, &ROCK, 9);
  rig_set(rig, "repeat", 1);
  rig_until(rig, rig_beat_s(rig, 10));
  rig_press(rig, "next_section");
  rig_until(rig, rig_beat_s(rig, 15.5));
  rig_press(rig, "last_section");
  rig_play(rig);
  rig_press(rig, "stop");
  const double stop_s = rig->drummer.now_s - 0.08;
  rig_until(rig, stop_s + 1);
  check_bars(rig, &sound, "121378123");
  CHECK_BETWEEN(sound_peak(&sound, stop_s + 0.1, stop_s + 0.12), 0.2, 0.5);
  CHECK_BETWEEN(sound_peak(&sound, stop_s + 0.4, stop_s + 1), 0, 1e-4);
  CHECK_BETWEEN(sound_roughness(&sound, 0, stop_s + 1), 0, SMOOTH);
  finish(rig, &sound);
}

TEST(it_moves_with_the_bar_line_and_comes_back_from_a_break_in_its_place) {
  Sound sound;
  Rig* rig = staged(write_tones(), 100, &sound);
  rig_set(rig, "coast_bars", 1);
  drummer_play(&rig->drummer, &ROCK, 3);
  drummer_play(&rig->drummer, &SILENT_BAR, 2);
  drummer_play(&rig->drummer, &ROCK, 3);
  rig_until(rig, rig_beat_s(rig, 27.05));
  CHECK_BETWEEN(sound_peak(&sound, rig_beat_s(rig, 18.5), rig_beat_s(rig, 20)), 0, 1e-4);
  CHECK_NEAR(sound_pitch_hz(&sound, rig_beat_s(rig, 24.2), rig_beat_s(rig, 27)), bar_hz(6), 1);
  rig_press(rig, "beat_one");
  rig_play(rig);
  CHECK_NEAR(sound_pitch_hz(&sound, rig_beat_s(rig, 27.3), rig_beat_s(rig, 27.9)), bar_hz(7), 2);
  CHECK_BETWEEN(sound_roughness(&sound, 0, INFINITY), 0, SMOOTH);
  finish(rig, &sound);
}

TEST(the_next_song_fades_the_last_and_a_change_of_level_makes_no_click) {
  Sound sound;
  Rig* rig = staged(write_tones(), 120, &sound);
  drummer_play(&rig->drummer, &ROCK, 2);
  rig_until(rig, rig_beat_s(rig, 2));
  rig_set(rig, "clip_db", -12);
  rig_until(rig, rig_beat_s(rig, 6));
  CHECK_NEAR(sound_peak(&sound, rig_beat_s(rig, 1), rig_beat_s(rig, 2)), 0.5, 0.03);
  CHECK_NEAR(sound_peak(&sound, rig_beat_s(rig, 5), rig_beat_s(rig, 6)), 0.125, 0.01);
  rig_press(rig, "next_song");
  rig_play(rig);
  CHECK_BETWEEN(sound_peak(&sound, rig_beat_s(rig, 6.2), rig_beat_s(rig, 6.3)), 0.05, 0.125);
  CHECK_BETWEEN(sound_peak(&sound, rig_beat_s(rig, 7), INFINITY), 0, 1e-4);
  CHECK_BETWEEN(sound_roughness(&sound, 0, INFINITY), 0, SMOOTH);
  finish(rig, &sound);
}

TEST(a_recording_that_is_too_loud_is_limited_and_not_clipped) {
  Sound sound;
  Rig* rig = staged(
      write_audio(scratch_folder(), "a 120bpm.wav", (AudioFile){WAV, 48000, 1, 2, loud_tone}), 135,
      &sound);
  rig_set(rig, "clip_db", 6);
  drummer_play(&rig->drummer, &ROCK, 1);
  rig_play(rig);
  CHECK_BETWEEN(sound_peak(&sound, 0, INFINITY), 0.99, 1);
  CHECK_BETWEEN(sound_roughness(&sound, rig_beat_s(rig, 1), rig_beat_s(rig, 3)), 0, 2 * SMOOTH);
  finish(rig, &sound);
}

TEST(the_backing_sounds_the_same_at_any_block_size_and_is_sent_ahead_by_the_lead) {
  const char* path =
      write_audio(scratch_folder(), "a 120bpm.wav", (AudioFile){WAV, 48000, 2, 2.3, beats});
  const uint32_t blocks[] = {8192, 1, 333};
  Sound sounds[COUNT_OF(blocks)];
  for (int i = 0; i < COUNT_OF(blocks); i++) {
    Rig* rig = staged(path, 131, &sounds[i]);
    rig->offline.block = blocks[i];
    rig_set(rig, "lead_ms", 70);
    rig_set(rig, "clip_start_s", START_S);
    drummer_play(&rig->drummer, &ROCK, 2);
    rig_play(rig);
    check_on_the_pulse(rig, &sounds[i], 0, 8);
    rig_free(rig);
    CHECK(sounds_equal(&sounds[0], &sounds[i], 5.8));
  }
  for (int i = 0; i < COUNT_OF(blocks); i++) sound_free(&sounds[i]);
}

// A set-up bar and a bar at 120 BPM, and then 90.
static double mapped_beats(double time_s, int channel) {
  (void)channel;
  return burst(time_s < 3.75 ? wrap(time_s, 0.5) : wrap(time_s - 4, 2.0 / 3));
}

TEST(a_midi_file_of_the_same_name_gives_the_tempo_map_and_markers_and_plays_along) {
  const char* folder = scratch_folder();
  Sequence score = {0};
  score_reset(&score, 0);
  score_tempo(&score, 8, 90);
  score_marker(&score, 8, "Slow");
  score_note(&score, 4, 1, 2, 40);
  score_write_as(&score, folder, "SONG.mid");
  Sound sound;
  Rig* rig = staged(write_audio(folder, "song.wav", (AudioFile){WAV, 48000, 1, 9.3, mapped_beats}),
                    105, &sound);
  drummer_play(&rig->drummer, &ROCK, 4);
  rig_until(rig, rig_beat_s(rig, 6));
  CHECK(!strcmp(rig_display(rig).song.section, "Slow"));
  rig_play(rig);
  check_on_the_pulse(rig, &sound, 0, 16);
  CHECK(rig_note_on_beat(rig, 0) == 40 && rig_note_on_beat(rig, 12) == 40 &&
        rig_count(rig, 0x91) == 2);

  const char* state = scratch_folder();
  CHECK(host_save(rig->host, state, &(Error){0}));
  CHECK(!access(scratch_path(state, "song.wav"), R_OK) &&
        !access(scratch_path(state, "song.mid"), R_OK));
  finish(rig, &sound);
}

TEST(with_no_tempo_it_says_so_and_is_silent_until_a_control_or_a_tag_gives_one) {
  for (int tagged = 0; tagged <= 1; tagged++) {
    const char* path =
        write_audio(scratch_folder(), "take 2.wav", (AudioFile){WAV, 48000, 1, 2.3, beats});
    static const char TAG[] =
        "id3 \x18\0\0\0ID3\3\0\0\0\0\0\x0ETBPM\0\0\0\4\0\0\0"
        "120";
    FILE* file = fopen(path, "ab");
    CHECK(file &&
          fwrite(TAG, 1, tagged ? sizeof TAG - 1 : 0, file) == (tagged ? sizeof TAG - 1 : 0) &&
          !fclose(file));
    Sound sound;
    Rig* rig = staged(path, 120, &sound);
    rig_set(rig, "clip_start_s", START_S);
    drummer_play(&rig->drummer, &ROCK, 3);
    rig_until(rig, rig_beat_s(rig, 4.5));
    CHECK(rig_text_has(rig, TEXT_ERROR, tagged ? "" : "no tempo") && rig->host->errors == !tagged);
    CHECK_EQUAL(sound_peak(&sound, 0, INFINITY) > 0, tagged);
    rig_set(rig, "clip_bpm", tagged ? 0 : 120);
    rig_play(rig);
    check_on_the_pulse(rig, &sound, 5, 12);
    CHECK(rig_text_has(rig, TEXT_ERROR, ""));
    finish(rig, &sound);
  }
}

TEST(a_long_recording_is_decoded_while_it_plays) {
  const char* folder = scratch_folder();
  write_audio(folder, "long.flac", (AudioFile){FLAC, 8000, 1, 120.3, beats});
  Sound sound;
  Rig* rig = staged(write_text(folder, "set.txt",
                               "[A]\nclip=long.flac\ntempo=120\nstart=0,3\nsections=A 1, Out 59"),
                    120, &sound);
  drummer_play(&rig->drummer, &ROCK, 3);
  rig_until(rig, rig_beat_s(rig, 2));
  rig_press(rig, "last_section");
  rig_play(rig);
  check_on_the_pulse(rig, &sound, 0, 12);
  CHECK_EQUAL(rig_get(rig, "section"), 2);
  finish(rig, &sound);
}

TEST(each_file_that_cannot_be_played_is_refused_with_its_cause) {
  const char* folder = scratch_folder();
  const char* cut = write_audio(folder, "cut.flac", (AudioFile){FLAC, 8000, 1, 20, tones});
  CHECK(!truncate(cut, 20000));
  const char* const files[][2] = {
      {cut, "cut short"},
      {write_audio(folder, "nine.wav", (AudioFile){WAV, 8000, 9, 1, tones}), "9 channels"},
      {write_audio(folder, "empty.wav", (AudioFile){WAV, 8000, 1, 0, tones}), "no sound"},
      {write_audio(folder, "endless.wav", (AudioFile){WAV, 10, 1, 3 * 3600, tones}),
       "limit of 3 hours"},
      {write_text(folder, "words.mp3", "not music"), "not WAV, FLAC, Ogg, MP3 or M4A"},
      {scratch_path(folder, "gone.ogg"), "No such file"},
  };
  Rig* rig = rig_as(PLUGIN_STAGE, rig_new("backing", 120));
  for (int i = 0; i < COUNT_OF(files); i++) {
    host_set_text(rig->host, TEXT_CLIP, files[i][0]);
    CHECK(rig_text_has(rig, TEXT_ERROR, files[i][1]) && rig_text_has(rig, TEXT_CLIP, "rock.mid"));
  }
  rig_as(PLUGIN_MIDI, rig);
  host_set_text(rig->host, TEXT_CLIP, cut);
  CHECK(rig_text_has(rig, TEXT_ERROR, "only Forebeat Stage plays audio"));
  rig_free(rig);
}

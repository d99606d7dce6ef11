// Spoken cues, as the ears hear them.
#include <stdio.h>
#include <string.h>

#include "../support/score.h"
#include "../support/sound.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16, RATE_HZ = 48000, EARS = 2 };
enum { STEP = RATE_HZ / SPEECH_RATE_HZ, LAG_FRAMES = SPEECH_RATE_HZ / 25, HEARD_FRAMES = 3200 };
#define SONG \
  "click = off\ncues = on\n[A]\nclip = a.mid\nsections = Intro 1, Verse 3, Chorus 5, Wig 7\n"

typedef struct {
  Rig* rig;
  Sound sounds[MOST_OUTPUTS];
} Show;

static Show* begin_in(const char* folder, const char* list, double bpm) {
  static Show show;
  write_bars(folder, "a.mid", 8, 21, bpm);
  show.rig = rig_listed(PLUGIN_STAGE8, folder, list, bpm);
  rig_set(show.rig, "outputs", OUTPUTS_4);
  rig_listen_to_all(show.rig, show.sounds);
  return &show;
}

static Show* counted_in(const char* folder, const char* list, double bpm, int bars) {
  Show* show = begin_in(folder, list, bpm);
  drummer_count_in(&show->rig->drummer, 4, STICKS);
  drummer_play(&show->rig->drummer, &ROCK, bars);
  return show;
}

static void finish(Show* show) {
  rig_free(show->rig);
  sounds_free(show->sounds);
}

// It matches only if it is there at its own speed, with its vowel within 40 ms of the beat.
static bool is_said(const Sound* sound, double beat_s, int word) {
  const SpokenWord spoken = SPOKEN_WORDS[word];
  const int frames = min_int(spoken.frames, HEARD_FRAMES);
  const float* start = sound->left + lround((beat_s - VOWEL_S) * RATE_HZ);
  for (int lag = -LAG_FRAMES * STEP; lag < LAG_FRAMES * STEP; lag++) {
    double shared = 0;
    double powers[2] = {1e-9, 1e-9};
    for (long i = 0; i < frames; i += 2) {
      const double heard = start[lag + i * STEP];
      const double wanted = spoken_sample(spoken.samples[i]);
      shared += heard * wanted;
      powers[0] += heard * heard;
      powers[1] += wanted * wanted;
    }
    if (shared > 0.9 * sqrt(powers[0] * powers[1])) return true;
  }
  return false;
}

// A word for each beat, with commas between. An empty one is silence, and * is anything.
static void check_said_from(const Sound* ears, double first_s, double beat_s, const char* words) {
  for (int beat = 0; words; beat++) {
    const size_t size = strcspn(words, ",");
    const double at_s = first_s + beat * beat_s;
    int word = 0;
    while (word < WORD_COUNT && (strlen(vocabulary_text(word)) != size ||
                                 strncmp(vocabulary_text(word), words, size) != 0)) {
      word++;
    }
    const bool holds = !size ? sound_peak(ears, at_s + 0.03, at_s + 0.15) < 1e-4
                             : *words == '*' || (word < WORD_COUNT && is_said(ears, at_s, word));
    if (!holds) printf("\nbeat %d is not \"%.*s\"", beat + 1, (int)size, words);
    CHECK(holds);
    words = words[size] ? words + size + 1 : NULL;
  }
}

static void check_said(Show* show, int bar, const char* words) {
  rig_play(show->rig);
  check_said_from(&show->sounds[EARS], rig_beat_s(show->rig, 4 * (bar - 1)),
                  60 / show->rig->drummer.bpm, words);
}

TEST(a_section_is_named_a_bar_ahead_and_that_bar_is_counted_and_only_in_the_ears) {
  Show* show = counted_in(scratch_folder(), SONG, 112, 9);
  check_said(show, 1, ",,,,verse,two,three,four,,,,,chorus,two,three,four");
  check_said(show, 6, "next,two,three,four,,,,,ending,two,three,four,,,");
  CHECK_EQUAL(sound_peak(&show->sounds[0], 0, 20) + sound_peak(&show->sounds[1], 0, 20), 0);
  finish(show);
}

TEST(at_a_quick_tempo_the_name_is_heard_out_and_the_numbers_keep_their_speed) {
  Show* show = counted_in(
      scratch_folder(), "click = off\ncues = on\n[A]\nclip = a.mid\nsections = In 1, Pre-chorus 5",
      200, 5);
  check_said(show, 4, "pre chorus,*,three,four");
  CHECK(!is_said(&show->sounds[EARS], rig_beat_s(show->rig, 13), 1));
  finish(show);
}

TEST(with_no_ears_nothing_is_said) {
  Show* show = counted_in(scratch_folder(), SONG, 120, 3);
  rig_set(show->rig, "outputs", OUTPUTS_STEREO);
  rig_play(show->rig);
  for (int i = 0; i < MOST_OUTPUTS; i++) CHECK_EQUAL(sound_peak(&show->sounds[i], 0, 8), 0);
  finish(show);
}

TEST(they_name_what_will_really_come) {
  Show* show = counted_in(scratch_folder(), SONG "order = Chorus, Intro, Verse, Wig", 112, 8);
  rig_until(show->rig, rig_beat_s(show->rig, 9));
  rig_set(show->rig, "repeat", 1);
  rig_until(show->rig, rig_beat_s(show->rig, 21.3));
  rig_set(show->rig, "repeat", 0);
  rig_until(show->rig, rig_beat_s(show->rig, 25.3));
  rig_press(show->rig, "last_section");
  check_said(show, 2,
             "intro,two,three,four,,,,,intro,two,three,four,,,,,intro,two,verse,four,,,next,four");
  finish(show);
}

TEST(go_speaks_its_count_and_a_segue_names_the_next_songs_opening) {
  Show* show =
      begin_in(scratch_folder(),
               "then = segue\n" SONG
               "order = Verse\n[B]\nclip = a.mid\nsections = A 1, Bridge 3\norder = Bridge",
               100);
  rig_set(show->rig, "click_db", -60);
  rig_until(show->rig, 1);
  rig_press(show->rig, "go");
  rig_until(show->rig, 10);
  check_said_from(&show->sounds[EARS], 1.14, 0.6, "verse,two,three,four,,,,,bridge,two,three,four");
  finish(show);
}

static double own_word(double time_s, int channel) {
  (void)channel;
  return time_s > 0.7 && time_s < 1 ? 0.05 * sin(2 * M_PI * 700 * time_s) : 0;
}

TEST(the_bands_own_recording_is_put_on_the_beat_whatever_silence_it_has) {
  const char* folder = scratch_folder();
  write_audio(folder, "wig.wav", (AudioFile){WAV, 44100, 2, 2, own_word});
  Show* show = counted_in(folder, SONG "cue-file = wig.wav", 112, 7);
  check_said(show, 6, "*,two,three,four");
  const double beat_s = rig_beat_s(show->rig, 20);
  CHECK_NEAR(sound_height(&show->sounds[EARS], 700, beat_s + 0.04, beat_s + 0.25), 0.35, 0.04);
  CHECK_EQUAL(sound_peak(&show->sounds[EARS], beat_s - 0.5, beat_s - 0.04), 0);
  finish(show);
}

// It has a bar of count, and a tone of its own in each bar.
static double guide(double time_s, int channel) {
  (void)channel;
  return 0.2 * sin(2 * M_PI * (2000 + 100 * floor(time_s / 2)) * time_s);
}

static double hum(double time_s, int channel) { return 0.1 * plain_tone(time_s, channel); }

static void check_guide(const char* keys, const int* bars, int count) {
  const char* folder = scratch_folder();
  char list[512];
  write_audio(folder, "b.wav", (AudioFile){WAV, 8000, 1, 18, hum});
  write_audio(folder, "guide.wav", (AudioFile){WAV, 16000, 1, 18, guide});
  (void)snprintf(
      list, sizeof list,
      "[A]\nclip = b.wav\nstem = guide.wav -> ears\ntempo = 120\nstart = 2\nclick = off\n"
      "sections = Intro 1, Verse 3, Chorus 5, Out 7\n%s",
      keys);
  Show* show = begin_in(folder, list, 120);
  rig_until(show->rig, 1);
  rig_press(show->rig, "go");
  rig_until(show->rig, 2 + 2 * count);
  for (int i = 0; i < count; i++) {
    const double height = sound_height(&show->sounds[EARS], 2000 + 100 * max_int(bars[i], 0),
                                       1.25 + 2 * i, 1.5 + 2 * i);
    CHECK_NEAR(height, bars[i] < 0 ? 0 : 0.2, 0.03);
  }
  CHECK_EQUAL(sound_peak(&show->sounds[0], 0, 2.9), 0);
  CHECK(!is_said(&show->sounds[EARS], 5.64, 1));
  finish(show);
}

TEST(a_guide_track_takes_their_place_is_heard_in_the_count_and_calls_the_order) {
  check_guide("cues = on", (const int[]){0, 1, 2, 3}, 4);
  check_guide("cues = on\norder = Chorus, Verse, Intro", (const int[]){4, 5, 2, 3, 0, 1, 1}, 7);
}

TEST(without_the_key_a_guide_track_plays_as_any_stem) {
  check_guide("", (const int[]){-1, 1, 2}, 3);
}

TEST(a_sections_name_is_known_by_its_words) {
  static const char* const NAMES[][2] = {{"Verse 2", "verse"},
                                         {"Pre-Chorus", "pre chorus"},
                                         {"PreChorus1", "pre chorus"},
                                         {"Last chorus", "chorus"},
                                         {"Guitar solo", "solo"},
                                         {"Middle 8", "middle eight"},
                                         {"Out", "outro"},
                                         {"Drums out", "next"},
                                         {"Universe", "next"},
                                         {"", "next"}};
  for (int i = 0; i < COUNT_OF(NAMES); i++) {
    CHECK(!strcmp(vocabulary_text(vocabulary_find(NAMES[i][0])), NAMES[i][1]));
  }
}

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "../support/room.h"
#include "../support/score.h"

#define RATE_HZ 48000
enum { DIN_S = 20 };
static MonoSound (*const DINS[])(double, double) = {synthesise_hum, synthesise_talk,
                                                    synthesise_applause};

// After some seconds in which a test puts its own sound, a song is counted in and played.
static Room* song_after(double seconds) {
  Room* room = room_new("click", 120, RATE_HZ, 256);
  room->rig->drummer.now_s = seconds;
  drummer_count_in(&room->rig->drummer, 4, STICKS);
  drummer_play(&room->rig->drummer, &ROCK, 3);
  room_record(room, -12, 0);
  return room;
}

static void check_only_the_song_is_played(Room* room) {
  room_run(room);
  CHECK_EQUAL(rig_notes(room->rig, ANY_NOTE, 0, rig_beat_s(room->rig, 0) - 0.1)->count, 0);
  CHECK_EQUAL(rig_wrong_clicks(room->rig, 0, 0.03), 0);
  CHECK_BETWEEN(sound_peak(&room->played, 0, INFINITY), 0.01, 1);
  room_free(room);
}

TEST(hum_talking_and_applause_start_nothing) {
  for (int i = 0; i < 2 * COUNT_OF(DINS); i++) {
    Room* room = song_after(DIN_S + 2);
    track_mix(&room->track, DINS[i / 2](RATE_HZ, DIN_S), i % 2 ? -6 : -26);
    check_only_the_song_is_played(room);
  }
}

TEST(a_song_is_followed_through_them_though_applause_may_hide_its_count_in) {
  for (int i = 0; i < COUNT_OF(DINS); i++) {
    Room* room = song_after(6);
    track_mix(&room->track, DINS[i](RATE_HZ, DIN_S), -33);
    room_run(room);
    CHECK_EQUAL(rig_wrong_clicks(room->rig, DINS[i] == synthesise_applause ? 9 : 0, 0.03), 0);
    room_free(room);
  }
}

// A band with drums, as dense as a record is, at another tempo than the song's.
static MonoSound house_music(double seconds, double from_s) {
  Drummer machine = drummer_make(97, 1);
  drummer_play(&machine, &ROCK, (int)(seconds * 97 / 240));
  MonoSound record = track_silent(RATE_HZ, seconds);
  MonoSound chord = track_silent(RATE_HZ, seconds);
  for (size_t i = 0; i < chord.frames; i++) {
    const double time_s = (double)i / RATE_HZ;
    chord.samples[i] =
        (float)(wrap(330 * time_s, 1) + wrap(440 * time_s, 1) + wrap(554 * time_s, 1));
  }
  track_mix(&record, chord, -16);
  track_mix(&record, synthesise_drums(drummer_finish(&machine), RATE_HZ, seconds), 0);
  memset(record.samples, 0, (size_t)(from_s * RATE_HZ) * sizeof *record.samples);
  sequence_free(&machine.midi);
  return record;
}

TEST(house_music_is_no_count_does_not_hide_one_and_is_not_called_too_quiet) {
  Room* room = song_after(12);
  rig_set(room->rig, "start", START_COUNTED);
  track_mix(&room->track, house_music(16, 0), -37);
  room_run(room);
  CHECK(!room->had_wrong_gain);
  check_only_the_song_is_played(room);
}

TEST(nor_does_it_start_a_click_once_the_kit_has_been_heard) {
  Room* room = room_counted("click", 120, 4);
  const double end_s = room->rig->drummer.now_s;
  room_record(room, -6, 24);
  track_mix(&room->track, house_music(end_s + 24, end_s + 8), -31);
  room_run(room);
  CHECK_EQUAL(rig_notes(room->rig, ANY_NOTE, end_s + 8, INFINITY)->count, 0);
  room_free(room);
}

typedef enum { NOTHING, DC, FULL_NOISE, NOT_A_NUMBER, INFINITE, HUGE_VALUES, DENORMAL, HARMS } Harm;

static float harmful_sample(Harm harm, Noise* noise) {
  const float random = (float)(2 * noise_uniform(noise) - 1);
  const float samples[HARMS] = {
      0, 1, random, NAN, random * INFINITY, random * FLT_MAX, random * FLT_MIN};
  return samples[harm];
}

TEST(silence_dc_noise_nan_infinity_and_denormals_do_no_harm) {
  Noise noise = noise_seeded(1);
  for (Harm harm = 0; harm < HARMS; harm++) {
    Room* room = song_after(9);
    for (int i = RATE_HZ; i < 5 * RATE_HZ; i++) {
      room->track.samples[i] = harmful_sample(harm, &noise);
    }
    rig_until(room->rig, 4);
    CHECK_BETWEEN(rig_get(room->rig, "mic_db"), -100, 6);
    check_only_the_song_is_played(room);
  }
}

TEST(nor_does_a_burst_of_any_of_them_lose_a_song) {
  Noise noise = noise_seeded(1);
  for (Harm harm = 0; harm < HARMS; harm++) {
    Room* room = song_after(0.5);
    float* burst = room->track.samples + (size_t)(rig_beat_s(room->rig, 4.7) * RATE_HZ);
    for (int i = 0; i < RATE_HZ / 2; i++) burst[i] = harmful_sample(harm, &noise);
    check_only_the_song_is_played(room);
  }
}

TEST(drums_are_heard_on_top_of_dc) {
  Room* room = song_after(2);
  for (size_t i = 0; i < room->track.frames; i++) room->track.samples[i] += 0.4F;
  check_only_the_song_is_played(room);
}

static MonoSound backing;
static double backing_wave(double time_s, int channel) {
  (void)channel;
  return backing.samples[lround(time_s * backing.rate_hz)];
}

// Two bars at 120 BPM: plucked chords on the eighths, with or without a kit of their own.
static const char* write_backing(bool with_drums) {
  backing = track_silent(RATE_HZ, 4);
  MonoSound chords = track_silent(RATE_HZ, 4);
  for (size_t i = 0; i < chords.frames; i++) {
    const double time_s = (double)i / RATE_HZ, root_hz = time_s < 2 ? 110 : 146.8;
    const double saws = wrap(root_hz * time_s, 1) + wrap(1.5 * root_hz * time_s, 1);
    chords.samples[i] = (float)(saws * exp(-14 * fmod(time_s, 0.25)));
  }
  track_mix(&backing, chords, with_drums ? -18 : -6);
  Drummer machine = drummer_make(120, 1);
  machine.now_s = machine.jitter_s = 0;
  drummer_play(&machine, with_drums ? &ROCK : &SILENT_BAR, 2);
  track_mix(&backing, synthesise_drums(drummer_finish(&machine), RATE_HZ, 4), -6);
  const AudioFile file = {SF_FORMAT_WAV | SF_FORMAT_FLOAT, RATE_HZ, 1, 4, backing_wave};
  const char* path = write_audio(scratch_folder(), "loop 120bpm.wav", file);
  sequence_free(&machine.midi);
  free(backing.samples);
  return path;
}

static double last_sound_s(const Sound* sound) {
  size_t frames = sound->frames;
  while (frames && fabsf(sound->left[frames - 1]) < 1e-3F) frames--;
  return (double)frames / sound->rate_hz;
}

// How long the sound goes on after the drummer's last bar. A clip peaks at about -6 dB.
static double overrun_s(const char* clip, double under_db) {
  Room* room = room_counted(clip ? "backing" : "click", 112, 8);
  if (clip) host_set_text(room->rig->host, TEXT_CLIP, clip);
  room_record(room, -6, 15);
  room->speakers = (float)pow(10, -under_db / 20);
  room_run(room);
  const double seconds = last_sound_s(&room->played) - room->rig->drummer.now_s;
  room_free(room);
  return seconds;
}

TEST(our_own_sound_12_db_under_the_drums_does_not_keep_the_song_going) {
  const char* const clips[] = {NULL, write_backing(false), write_backing(true)};
  for (int i = 0; i < COUNT_OF(clips); i++) {
    const double unheard_s = overrun_s(clips[i], INFINITY);
    CHECK_BETWEEN(unheard_s, 1, 8);
    CHECK_BETWEEN(overrun_s(clips[i], 12), unheard_s - 0.1, unheard_s + 2.2);
  }
}

TEST(a_drummer_who_drops_as_far_is_not_taken_for_it) {
  const char* const clips[] = {NULL, write_backing(false), write_backing(true)};
  for (int i = 0; i < COUNT_OF(clips); i++) {
    Room* room = room_counted(clips[i] ? "backing" : "shadow", 112, 6);
    if (clips[i]) host_set_text(room->rig->host, TEXT_CLIP, clips[i]);
    rig_set(room->rig, "clock", 1);
    room->rig->drummer.loudness = 0.5;
    drummer_play(&room->rig->drummer, &ROCK, 10);
    room_record(room, -6, 0);
    room->speakers = 0.05F;
    room_run(room);
    CHECK_EQUAL(rig_count(room->rig, MIDI_STOP), 0);
    int backbeats = 0;
    for (int beat = 25; beat < 64; beat += 2) {
      backbeats += room_heard(room, SNARE, rig_beat_s(room->rig, beat))->count;
    }
    CHECK_BETWEEN(backbeats, 15, 20);
    room_free(room);
  }
}

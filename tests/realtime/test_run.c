#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "../support/known_song.h"
#include "../support/score.h"
#include "../support/sound.h"
#include "../support/synthesis.h"
#include "guard.h"

// Returns the offences made inside run() and the worker's responses.
static int run_guarded(Rig* rig, double until_s) {
  Host* host = rig->host;
  int offences = 0;
  drummer_finish(&rig->drummer);
  while ((double)host->frame < until_s * host->rate_hz) {
    host_send_sequence(host, &rig->drummer.midi, &rig->offline.next, 0, host->frame + 512);
    guard_begin();
    host_run(host, 512);
    offences += guard_end();
    host_work(host);
  }
  return offences;
}

static int run_a_gig(Rig* rig) {
  Host* host = rig->host;
  const char* const commands[] = {"learn",  "thru",  "clock", "beat_one", "half",
                                  "double", "tap",   "hold",  "freeze",   "per_note",
                                  "stop",   "reset", "mode"};
  char* clip = bundle_clip(rig_bundle(), "blues");
  int offences = run_guarded(rig, 8);
  rig_set_timing(rig, (HostTiming){12000, {5, 10}});
  host_send_text(host, TEXT_CLIP, clip);
  host_send_text(host, TEXT_CLIP, "/no/such/clip.mid");
  host_send_text(host, TEXT_OSC_HOST, "localhost");
  host_send_text(host, TEXT_PADS, "wrong");
  host_send_text(host, TEXT_PADS, "stop=cc80");
  host_send_tempo(host, 90);
  free(clip);
  for (int i = 0; i < COUNT_OF(commands); i++) {
    host_send_signal(host, host->uris.watch);
    offences += run_guarded(rig, 11 + i);
    rig_set(rig, commands[i], 1 - rig_get(rig, commands[i]));
  }
  host_restore(host, bundle_saved_state(rig_bundle(), "tests/fixtures/state-1", &(Error){0}));
  return offences + run_guarded(rig, 40);
}

TEST(run_never_allocates_locks_blocks_or_logs_in_any_preset_of_any_plugin) {
  for (int i = 0; i < PLUGIN_KINDS * COUNT_OF(PRESET_NAMES); i++) {
    Rig* rig = rig_counted(PRESET_NAMES[i / PLUGIN_KINDS], 120, 16);
    rig_as((PluginKind)(i % PLUGIN_KINDS), rig);
    rig_set(rig, "freewheel", 0);
    rig_set(rig, "osc_port", 9);  // the discard port, on loopback
    CHECK_EQUAL(run_a_gig(rig), 0);
    rig_free(rig);
  }
}

TEST(nor_does_it_while_it_follows_a_drummer_through_the_form) {
  Rig* rig = rig_known(POP_SONG, "follow = form");
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play_passages(&rig->drummer,
                        (const Passage[]){{NULL, &ROCK, 11, 0}, {NULL, &SILENT_BAR, 3, 0}, {0}});
  CHECK_EQUAL(run_guarded(rig, rig_beat_s(rig, 4 * 10 + 1)), 0);
  CHECK_EQUAL(rig_get(rig, "section"), 1);
  CHECK_EQUAL(run_guarded(rig, rig->drummer.now_s), 0);
  CHECK_EQUAL(rig_get(rig, "state"), STATE_LISTENING);
  rig_free(rig);
}

static double chord(double time_s, int channel) {
  return 0.3 * sin(1400 * time_s + channel) +
         0.3 * sin(2100 * time_s) * exp(-8 * fmod(time_s, 0.5));
}

TEST(nor_does_it_while_it_stretches_audio_through_a_set) {
  const char* folder = scratch_folder();
  write_audio(folder, "a.wav", (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 44100, 2, 8, chord});
  const char* set =
      write_text(folder, "set.txt",
                 "[A]\nclip = a.wav\ntempo = 120\nsections = A 1, B 2, C 4\n"
                 "[Slow]\nclip = a.wav\ntempo = 20\n[Fast]\nclip = a.wav\ntempo = 500");
  const char* const commands[] = {"next_section", "repeat",       "beat_one", "double",
                                  "half",         "last_section", "next_song"};
  const double rates_hz[] = {8000, 48000, 192000};
  for (int r = 0; r < COUNT_OF(rates_hz); r++) {
    Rig* rig = rig_as(PLUGIN_STAGE, rig_new_at("backing", 130, rates_hz[r], 512));
    host_set_text(rig->host, TEXT_CLIP, set);
    rig_set(rig, "freewheel", 0);
    rig_set(rig, "osc", 1);
    rig_set(rig, "osc_port", 9);
    int offences = 0;
    for (int song = 1; song <= 3; song++) {
      drummer_count_in(&rig->drummer, 4, STICKS);
      double time_s = rig->drummer.now_s;
      drummer_play(&rig->drummer, &ROCK, 2);
      rig->drummer.now_s += 2;
      offences += run_guarded(rig, time_s += 0.4);
      CHECK(rig->host->out[0][0] != 0 && rig_get(rig, "song") == song);
      for (int i = 0; i < COUNT_OF(commands); i++) {
        rig_set(rig, commands[i], 1);
        offences += run_guarded(rig, time_s += 0.5);
        rig_set(rig, commands[i], 0);
      }
    }
    CHECK_EQUAL(offences, 0);
    rig_free(rig);
  }
}

TEST(nor_while_it_plays_stems_to_eight_outputs_and_runs_from_song_to_song) {
  const char* folder = scratch_folder();
  write_audio(folder, "a.wav", (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 8, 4, chord});
  write_audio(folder, "long.wav",
              (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 1, 70, chord});
  Rig* rig = rig_listed(PLUGIN_STAGE8, folder,
                        "tempo = 120\nloop = off\nthen = segue\n[A]\nclip = a.wav\ntranspose = 6\n"
                        "[B]\nstem = a.wav -> 7\n[C]\nclip = a.wav\nstem = long.wav -> 5",
                        120);
  rig_set(rig, "outputs", OUTPUTS_8);
  int offences = run_guarded(rig, 0.1);
  rig_set(rig, "go", 1);
  offences += run_guarded(rig, 12);
  CHECK(rig_get(rig, "song") == 3 && rig->host->out[7][0] != 0);
  CHECK_EQUAL(offences, 0);
  rig_free(rig);
}

TEST(nor_while_it_speaks_cues_and_sends_timecode_and_settings_in_a_new_order) {
  const char* folder = scratch_folder();
  write_audio(folder, "a.wav", (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 1, 70, chord});
  Rig* rig = rig_listed(PLUGIN_STAGE8, folder,
                        "[A]\nclip = a.wav\ntempo = 120\nsections = Verse 1, Chorus 3, Out 35\n"
                        "order = Out, Verse x2, Chorus\ncues = on\nsend = Verse -> program 3\n"
                        "send = Chorus -> note 60\nsend = Chorus -> osc /scene 2",
                        120);
  const struct {
    const char* symbol;
    double value;
  } controls[] = {{"outputs", OUTPUTS_8},
                  {"osc_port", 9},
                  {"osc", 1},
                  {"mtc", 30},
                  {"ltc", 8},
                  {"go", 1},
                  {"mtc", 24},
                  {"last_section", 1},
                  {"stop", 1},
                  {"practice", 50}};
  int offences = 0;
  for (int i = 0; i < COUNT_OF(controls); i++) {
    if (i == 8) CHECK(rig_get(rig, "section") == 2 && rig->host->out[7][0] != 0);
    rig_set(rig, controls[i].symbol, controls[i].value);
    offences += run_guarded(rig, 3 * (i + 1));
  }
  CHECK_EQUAL(offences, 0);
  rig_free(rig);
}

TEST(nor_while_it_listens_to_a_microphone_at_any_rate) {
  const double rates_hz[] = {8000, 44100, 48000, 88200, 192000};
  for (int r = 0; r < COUNT_OF(rates_hz); r++) {
    Rig* rig = rig_as(PLUGIN_STAGE, rig_new_at("shadow", 140, rates_hz[r], 512));
    rig_set(rig, "mic_notes", 1);
    Drummer drummer = drummer_make(140, 1);
    drummer_play(&drummer, &ROCK, 2);
    const MonoSound track = synthesise_drums(drummer_finish(&drummer), rates_hz[r], drummer.now_s);
    int offences = 0;
    for (size_t frame = 0; frame + 512 <= track.frames; frame += 512) {
      memcpy(rig->host->mic, track.samples + frame, 512 * sizeof(float));
      offences += run_guarded(rig, (double)(frame + 1) / rates_hz[r]);
    }
    CHECK_EQUAL(offences, 0);
    CHECK(rig_get(rig, "mic_db") > -40);
    free(track.samples);
    sequence_free(&drummer.midi);
    rig_free(rig);
  }
}

static int fault;

// A host function that the plugin calls from inside run().
static LV2_Worker_Status faulty_schedule(LV2_Worker_Schedule_Handle handle, uint32_t size,
                                         const void* data) {
  (void)handle, (void)size, (void)data;
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static void* volatile block;
  if (fault == 0) free(block = malloc(1));
  if (fault == 1 && !pthread_mutex_lock(&lock)) pthread_mutex_unlock(&lock);
  if (fault == 2) usleep(1);
  return LV2_WORKER_SUCCESS;
}

TEST(the_guard_catches_an_allocation_a_lock_and_a_sleep_inside_run) {
  for (fault = 0; fault < 4; fault++) {
    Rig* rig = rig_new("backing", 120);
    rig->host->schedule.schedule_work = faulty_schedule;
    host_send_text(rig->host, TEXT_CLIP, "any.mid");
    CHECK_EQUAL(run_guarded(rig, 0.1) > 0, fault < 3);
    rig_free(rig);
  }
}

// Playing through a set list.
#include <sys/stat.h>
#include <unistd.h>

#include "../support/score.h"
#include "../support/sound.h"

enum { NEXT_PAD = 90, PREVIOUS_PAD };
static const Rhythm THREE = {3, {{HAT, "xxxxxx"}, {SNARE, "..X.X."}, {KICK, "X....."}}};

// Each clip has its one key on channel 2 in each of four bars, and a crash on channel 10.
static void write_clip(const char* folder, const char* name, int key) {
  Sequence score = {0};
  for (int beat = 0; beat < 12; beat++) score_note(&score, beat, 0.5, 2, key);
  score_note(&score, 0.5, 0.1, 10, CRASH);
  score_write_as(&score, folder, name);
}

static const char* write_set(const char* folder) {
  CHECK(!mkdir(scratch_path(folder, "Backing"), 0777));
  write_clip(folder, "one.mid", 41);
  write_clip(folder, "Backing/Cafe\xCC\x81.MID", 42);  // as macOS spells it
  write_clip(folder, "three.mid", 43);
  return write_text(folder, "gig.txt",
                    "[One]\nclip = one.mid\nloop = off\n"
                    "[Two]\nclip = backing\\café.mid\nmeter = 3/4\nmute = 10\nsections = A 1, B 3\n"
                    "[Three]\nclip = three.mid\ncount-in = 6\n"
                    "[No clip]\ntempo = 90\nmeter = 3/4\n");
}

static Rig* gig(PluginKind kind, const char* path) {
  Rig* rig = rig_as(kind, rig_new("backing", 120));
  host_set_text(rig->host, TEXT_CLIP, path);
  host_set_text(rig->host, TEXT_PADS, "next_song=note90 previous_song=note91");
  return rig;
}

// Returns the key that the backing played on the first downbeat.
static int play_song(Rig* rig, int clicks, const Rhythm* rhythm, int bars) {
  rig->drummer.beat_count = 0;
  drummer_count_in(&rig->drummer, clicks, STICKS);
  drummer_play(&rig->drummer, rhythm, bars);
  rig_play(rig);
  return rig_note_on_beat(rig, 0);
}

static void press_pad(Rig* rig, int pad) {
  drummer_hit(&rig->drummer, rig->drummer.now_s + 0.2, pad, 100);
  rig->drummer.now_s += 1.2;
}

TEST(pads_go_through_a_set_in_each_plugin_and_each_song_has_its_own_options) {
  const char* path = write_set(scratch_folder());
  for (PluginKind kind = 0; kind < PLUGIN_KINDS; kind++) {
    Rig* rig = gig(kind, path);
    CHECK(play_song(rig, 4, &ROCK, 4) == 41 && !rig_note_on_beat(rig, 13) &&
          rig_count(rig, 0x99) == 1);
    press_pad(rig, NEXT_PAD);
    CHECK(play_song(rig, 3, &THREE, 4) == 42 && rig_count(rig, 0x99) == 1);
    CHECK(rig_get(rig, "song") == 2 && rig_get(rig, "bar") == 4 && rig_get(rig, "section") == 2);
    press_pad(rig, NEXT_PAD);
    CHECK(play_song(rig, 6, &ROCK, 2) == 43 &&
          rig_notes(rig, 43, 0, rig_beat_s(rig, -0.1))->count == 0);
    press_pad(rig, PREVIOUS_PAD);
    press_pad(rig, PREVIOUS_PAD);
    press_pad(rig, PREVIOUS_PAD);  // there is none
    CHECK(play_song(rig, 4, &ROCK, 1) == 41 && !rig->host->errors);
    rig_free(rig);
  }
}

TEST(a_song_with_no_clip_gives_the_click_its_meter) {
  Rig* rig = gig(PLUGIN_MIDI, write_set(scratch_folder()));
  rig_set(rig, "player", PLAYER_CLICK);
  drummer_send(&rig->drummer, 0.1, (Message){0xC9, 3, 0});
  play_song(rig, 3, &THREE, 4);
  CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
  const SongReadout shown = rig_display(rig).song;
  CHECK(!strcmp(shown.song, "No clip") && !*shown.next_song && shown.number == 4 &&
        shown.count == 4);
  rig_free(rig);
}

TEST(a_songs_anchor_takes_the_place_of_the_control) {
  const char* folder = scratch_folder();
  Rig* rigs[] = {gig(PLUGIN_MIDI, write_text(folder, "off.txt", "[A]\nanchor = off")),
                 gig(PLUGIN_MIDI, write_text(folder, "silent.txt", "[A]")),
                 gig(PLUGIN_MIDI, scratch_path(folder, "silent.txt"))};
  rig_set(rigs[1], "anchor", 0);
  for (int i = 0; i < COUNT_OF(rigs); i++) {
    rig_set(rigs[i], "player", PLAYER_CLICK);
    drummer_count_in(&rigs[i]->drummer, 4, STICKS);
    drummer_ramp(&rigs[i]->drummer, &ROCK, 8, 125);
    rig_play(rigs[i]);
  }
  CHECK(sequences_equal(&rigs[0]->offline.output, &rigs[1]->offline.output));
  CHECK(!sequences_equal(&rigs[0]->offline.output, &rigs[2]->offline.output));
  for (int i = 0; i < COUNT_OF(rigs); i++) rig_free(rigs[i]);
}

TEST(a_program_change_picks_a_song_but_not_while_one_is_being_played) {
  Rig* rig = gig(PLUGIN_MIDI, write_set(scratch_folder()));
  drummer_send(&rig->drummer, 0.1, (Message){0xC9, 2, 0});
  drummer_send(&rig->drummer, 0.2, (Message){0xC9, 99, 0});  // there is none
  drummer_send(&rig->drummer, 5, (Message){0xC9, 0, 0});
  CHECK(play_song(rig, 6, &ROCK, 3) == 43 && rig_note_on_beat(rig, 10) == 43);
  CHECK(rig_get(rig, "song") == 3 && !strcmp(rig_display(rig).song.next_song, "No clip"));
  rig->drummer.now_s += 1.3;
  rig->drummer.bpm = 100;
  CHECK(play_song(rig, 4, &ROCK, 1) == 41 && rig_get(rig, "song") == 1);
  rig_free(rig);
}

TEST(next_pressed_twice_before_the_worker_has_run_goes_two_on) {
  Rig* rig = gig(PLUGIN_MIDI, write_set(scratch_folder()));
  rig_until(rig, 0.1);
  for (int step = 0; step < 4; step++) {
    rig_set(rig, "next_song", step % 2 == 0);
    host_run(rig->host, 64);
  }
  rig_until(rig, 0.2);
  CHECK_EQUAL(rig_get(rig, "song"), 3);
  rig_free(rig);
}

static double silence(double time_s, int channel) { return 0 * time_s * channel; }

TEST(every_clip_is_checked_when_the_list_is_loaded_and_the_last_good_list_stays) {
  const char* folder = scratch_folder();
  Rig* rig = gig(PLUGIN_STAGE, write_set(folder));
  write_text(folder, "bad.mid", "MThd");
  write_audio(folder, "plain.wav",
              (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 1, 1, silence});
  const char* const lists[][2] = {
      {"[A]\nclip = one.mid\n[B]\nclip = gone.mid", "new.txt: line 4: there is no file gone.mid"},
      {"[A]\n[B]\n\nclip = bad.mid", "line 4: bad.mid: the MIDI file is cut short"},
      {"[A]\n[B]\nclip = plain.wav", "line 3: plain.wav has no tempo"},
      {"[A]\nclip = one.mid\nmeter = 4/4\nsections = A 1, B 4",
       "line 4: B begins in bar 4, but the clip has 3"},
      {"[A]\nstem = plain.wav", "line 2: plain.wav has no tempo"},
      {"[A]\nclip = one.mid\nstem = gone.wav -> 5", "line 3: there is no file gone.wav"},
      {"[A]\nstem = one.mid", "line 2: one.mid: a stem must be audio"},
      {"[A]\nstem = plain.wav -> 5-7",
       "line 2: plain.wav: it has 1 channel, and 5-7 are 3 outputs"},
      {"split = left\n[A]\nclip = plain.wav", "line 3: plain.wav: it is mono, and cannot be split"},
      {"[A]\ntempo = x", "line 2: tempo must"},
  };
  for (int i = 0; i < COUNT_OF(lists); i++) {
    host_set_text(rig->host, TEXT_CLIP, write_text(folder, "new.txt", lists[i][0]));
    CHECK(rig_text_has(rig, TEXT_ERROR, lists[i][1]) && rig_text_has(rig, TEXT_CLIP, "gig.txt"));
  }
  press_pad(rig, NEXT_PAD);
  CHECK(play_song(rig, 3, &THREE, 1) == 42 && rig_text_has(rig, TEXT_ERROR, ""));
  rig_free(rig);
}

TEST(a_lists_code_page_is_told_by_the_names_of_its_clips) {
  const char* const names[][3] = {
      {"Żółć", "Żółć.mid", "[\xAF\xF3\xB3\xE6]\nclip=\xAF\xF3\xB3\xE6.mid"},
      {"Мир", "Мир.mid", "[\xCC\xE8\xF0]\nclip=\xCC\xE8\xF0.mid"},
      {"ソ", "ソ.mid", "[\x83\x5C]\nclip=\x83\x5C.mid"}};
  for (int i = 0; i < COUNT_OF(names); i++) {
    const char* folder = scratch_folder();
    write_clip(folder, names[i][1], 41);
    Rig* rig = gig(PLUGIN_MIDI, write_text(folder, "gig.txt", names[i][2]));
    CHECK(!strcmp(rig_display(rig).song.song, names[i][0]));
    rig_free(rig);
  }
}

TEST(a_song_whose_clip_has_gone_since_is_silent_and_the_set_goes_on) {
  const char* folder = scratch_folder();
  Rig* rig = gig(PLUGIN_MIDI, write_set(folder));
  CHECK(!unlink(scratch_path(folder, "three.mid")));
  drummer_send(&rig->drummer, 0.1, (Message){0xC9, 2, 0});
  CHECK(play_song(rig, 6, &ROCK, 1) == 0 && rig_text_has(rig, TEXT_ERROR, "three.mid"));
  press_pad(rig, PREVIOUS_PAD);
  CHECK_EQUAL(play_song(rig, 3, &THREE, 1), 42);
  rig_free(rig);
}

TEST(the_list_and_the_place_in_it_are_saved_and_an_edit_keeps_that_place) {
  const char* folder = scratch_folder();
  const char* moved = scratch_path(scratch_folder(), "moved");
  Rig* rig = gig(PLUGIN_MIDI, write_set(folder));
  press_pad(rig, NEXT_PAD);
  rig_play(rig);
  CHECK(host_save(rig->host, folder, &(Error){0}) && !rename(folder, moved));
  rig_free(rig);

  rig = rig_as(PLUGIN_STAGE, rig_new("click", 120));
  CHECK(host_restore(rig->host, bundle_saved_state(rig_bundle(), moved, &(Error){0})));
  CHECK(play_song(rig, 3, &THREE, 1) == 42 && rig_get(rig, "song") == 2);
  rig_press(rig, "stop");
  host_set_text(rig->host, TEXT_CLIP, write_text(moved, "gig.txt", "[A]\n[B]\n[C]"));
  rig_display(rig);
  CHECK(!strcmp(rig_display(rig).song.song, "B"));
  host_set_text(rig->host, TEXT_CLIP, write_text(moved, "other.txt", "[D]\n[E]"));
  CHECK(!strcmp(rig_display(rig).song.song, "D"));
  rig_free(rig);
}

TEST(a_song_is_transposed_but_for_its_drums) {
  static const uint8_t GS_DRUMS_ON_11[] = {0xF0, 0x41, 0x10, 0x42, 0x12, 0x40,
                                           0x1A, 0x15, 2,    0x0F, 0xF7};
  const int keys[][3] = {{2, 60, 63}, {3, 126, 117}, {10, 38, 38}, {9, 40, 40}, {11, 42, 42}};
  const char* folder = scratch_folder();
  Sequence score = {0};
  CHECK(sequence_add(&score, 0, 0, GS_DRUMS_ON_11, sizeof GS_DRUMS_ON_11));
  score_send(&score, 0, message_make(MIDI_CONTROLLER, 8, CC_BANK, 127));
  for (int i = 0; i < COUNT_OF(keys); i++) score_note(&score, i, 0.5, keys[i][0], keys[i][1]);
  score_write_as(&score, folder, "a.mid");
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, "[A]\nclip = a.mid\ntranspose = 3", 120);
  play_song(rig, 4, &ROCK, 2);
  for (int i = 0; i < COUNT_OF(keys); i++) CHECK_EQUAL(rig_note_on_beat(rig, i), keys[i][2]);
  CHECK_EQUAL(rig_sounding(rig), 0);
  rig_free(rig);
}

TEST(a_clip_that_is_chosen_for_the_click_says_why_it_is_not_heard_until_it_is) {
  Rig* rig = rig_new("click", 120);
  CHECK(rig_text_has(rig, TEXT_ERROR, ""));
  host_set_text(rig->host, TEXT_CLIP, write_bars(scratch_folder(), "a.mid", 2, 60, 0));
  rig_until(rig, 0.1);
  CHECK(rig_text_has(rig, TEXT_ERROR, "because Player is Click") && rig->host->warnings == 1);
  for (int step = 0; step < 2; step++) {
    rig_set(rig, "player", step ? PLAYER_CLICK : PLAYER_BACKING);
    CHECK(rig_text_has(rig, TEXT_ERROR, ""));
  }
  rig_free(rig);
}

// A set list that is edited, and chosen again, while it is in use.
#include <unistd.h>

#include "../support/score.h"
#include "../support/sound.h"

#define A "[A]\nclip = a.mid\n"
#define B "[B]\nclip = b.mid\n"
#define C "[C]\nclip = c.mid\n"
#define SEGUES "then = segue\nloop = off\n"
#define MOVING_ON "then = next\nloop = off\n"

enum { A_KEY = 40, B_KEY = 50, C_KEY = 60, BARS = 4 };

// Each clip has a key that rises by one a bar.
static const char* folder_of_clips(void) {
  const char* folder = scratch_folder();
  write_bars(folder, "a.mid", BARS, A_KEY, 0);
  write_bars(folder, "b.mid", BARS, B_KEY, 0);
  write_bars(folder, "c.mid", BARS, C_KEY, 0);
  return folder;
}

static void edit(Rig* rig, const char* folder, const char* text) {
  host_set_text(rig->host, TEXT_CLIP, write_text(folder, "gig.txt", text));
  rig_display(rig);
}

static void request(Rig* rig, int song, const char* list) {
  if (*list) loading_open_list(&rig_processor(rig)->session, list, "", song);
  if (!*list) processor_choose_song(rig_processor(rig), song, PURPOSE_PERFORM);
  rig_display(rig);
}

static void write_song(Rig* rig, int bars) {
  rig->drummer.now_s += 3;
  rig->drummer.beat_count = 0;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
}

static int first_key_of_next_song(Rig* rig) {
  write_song(rig, 1);
  rig_play(rig);
  return rig_note_on_beat(rig, 0);
}

// The edit comes in the second bar of A.
static Rig* play_through_edit(const char* before, const char* after) {
  const char* folder = folder_of_clips();
  Rig* rig = rig_new("backing", 120);
  edit(rig, folder, before);
  write_song(rig, BARS);
  rig_until(rig, rig_beat_s(rig, 5));
  edit(rig, folder, after);
  rig_play(rig);
  for (int bar = 0; bar < BARS; bar++) CHECK_EQUAL(rig_note_on_beat(rig, 4 * bar), A_KEY + bar);
  return rig;
}

TEST(the_song_that_is_playing_goes_on_and_is_then_followed_as_the_edit_says) {
  const struct {
    const char* after;
    int next_key;
  } cases[] = {
      {MOVING_ON B A C, C_KEY},
      {MOVING_ON C B, C_KEY},
      {MOVING_ON "[Renamed]\nclip = a.mid\n" B "transpose = 2\n", B_KEY + 2},
      {MOVING_ON C A "then = wait\ntranspose = -3\n" B, A_KEY - 3},
  };
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Rig* rig = play_through_edit(MOVING_ON A B C, cases[i].after);
    CHECK_EQUAL(first_key_of_next_song(rig), cases[i].next_key);
    rig_free(rig);
  }
}

TEST(a_segue_goes_into_the_song_that_has_been_put_next) {
  const char* folder = folder_of_clips();
  Rig* rig = rig_new("backing", 120);
  edit(rig, folder, SEGUES A B C);
  write_song(rig, BARS + 1);
  rig_until(rig, rig_beat_s(rig, 5));
  edit(rig, folder, SEGUES B A C);
  rig_play(rig);
  CHECK_EQUAL(rig_note_on_beat(rig, 4 * BARS), C_KEY);
  CHECK_EQUAL(rig_get(rig, "song"), 3);
  rig_free(rig);
}

// The disk has read the edited list, but none of its songs, by the time of the segue.
static Rig* edited_just_before_segue(const char* after) {
  const char* folder = folder_of_clips();
  Rig* rig = rig_new("backing", 120);
  edit(rig, folder, SEGUES A B C);
  write_song(rig, 2 * BARS);
  rig_until(rig, rig_beat_s(rig, 4 * BARS - 1));
  host_send_text(rig->host, TEXT_CLIP, write_text(folder, "gig.txt", after));
  offline_block(&rig->offline, 1);
  rig->offline.skips_work = true;
  rig_until(rig, rig_beat_s(rig, 4 * BARS + 2));
  rig->offline.skips_work = false;
  rig_play(rig);
  return rig;
}

TEST(an_edit_to_another_song_just_before_a_segue_costs_no_bar) {
  Rig* rig = edited_just_before_segue(SEGUES "[New]\n" A B C "transpose = 2\n");
  check_bars_played(rig, BARS + 1, BARS, B_KEY);
  rig_free(rig);
}

TEST(a_song_that_is_put_next_just_before_a_segue_joins_once_it_has_loaded) {
  Rig* rig = edited_just_before_segue(SEGUES A C B);
  check_bars_played(rig, BARS + 1, 1, 0);
  check_bars_played(rig, BARS + 2, BARS - 1, C_KEY + 1);
  rig_free(rig);
}

TEST(between_songs_the_place_stays_with_its_song_or_goes_to_the_one_after) {
  const char* const edits[][2] = {
      {B C A, "B"}, {A C "[Bee]\nclip = b.mid\n", "Bee"}, {A C, "C"}, {A, "A"}};
  const char* folder = folder_of_clips();
  for (int i = 0; i < COUNT_OF(edits); i++) {
    Rig* rig = rig_new("backing", 120);
    edit(rig, folder, A B C);
    request(rig, 1, "");
    edit(rig, folder, edits[i][0]);
    CHECK(!strcmp(rig_display(rig).song.song, edits[i][1]));
    rig_free(rig);
  }
}

TEST(a_song_that_is_asked_for_while_the_list_is_being_read_again_is_the_one_that_comes) {
  const char* folder = folder_of_clips();
  Rig* rig = rig_new("backing", 120);
  edit(rig, folder, A B C);
  host_send_text(rig->host, TEXT_CLIP, write_text(folder, "gig.txt", C A B));
  host_run(rig->host, 64);
  rig_set(rig, "next_song", 1);
  host_run(rig->host, 64);
  CHECK_EQUAL(first_key_of_next_song(rig), B_KEY);
  rig_free(rig);
}

TEST(the_app_opens_a_list_at_a_song_though_another_has_lost_its_file) {
  const char* folder = folder_of_clips();
  CHECK(!unlink(scratch_path(folder, "a.mid")));
  Rig* rig = rig_new("backing", 120);
  request(rig, 2, write_text(folder, "gig.txt", A B C));
  CHECK_EQUAL(first_key_of_next_song(rig), C_KEY);
  CHECK_EQUAL(rig->host->errors, 0);
  rig_free(rig);
}

TEST(a_list_with_a_typo_is_played_from_its_last_good_copy_and_with_none_is_silent) {
  for (int has_copy = 0; has_copy <= 1; has_copy++) {
    Rig* rig = rig_new("backing", 120);
    const char* copy = has_copy ? write_text(scratch_folder(), "copy.txt", A B) : "";
    loading_open_list(&rig_processor(rig)->session,
                      write_text(folder_of_clips(), "gig.txt", A B "tmepo = 120"), copy, 1);
    CHECK_EQUAL(first_key_of_next_song(rig), has_copy ? B_KEY : 0);
    CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, rig_beat_s(rig, 3.5))->count, has_copy);
    rig_free(rig);
  }
}

TEST(edits_do_not_pile_up_in_memory_while_a_recording_plays) {
  const char* folder = scratch_folder();
  const char list[] = MOVING_ON "tempo = 120\n[A]\nclip = a.wav\n[B]\nclip = a.wav\n";
  write_audio(folder, "a.wav",
              (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 1, 10, plain_tone});
  Rig* rig = rig_as(PLUGIN_STAGE, rig_new("backing", 120));
  edit(rig, folder, list);
  write_song(rig, BARS);
  int owners[8];
  for (int beat = 0; beat < COUNT_OF(owners); beat++) {
    rig_until(rig, rig_beat_s(rig, beat + 1));
    owners[beat] = rig_processor(rig)->session.engine->beat.clips.clip->recording->owners;
    edit(rig, folder, list);
  }
  CHECK_EQUAL(owners[COUNT_OF(owners) - 1], owners[1]);
  rig_free(rig);
}

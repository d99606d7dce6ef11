#include <unistd.h>

#include "../support/rig.h"
#include "midi/smf.h"

// The pieces of a file. A header's last two bytes are its division.
#define HEADER(type, tracks) "MThd\0\0\0\6\0" type "\0" tracks
#define TRACK(size) "MTrk\0\0\0" size
#define NOTE_AFTER_A_BEAT \
  TRACK("\x08")           \
  "\x60\x90\x3C\x40"      \
  "\x60\xFF\x2F\0"
#define ONE_TRACK HEADER("\0", "\1") "\0\x60" NOTE_AFTER_A_BEAT
#define PARSE(text, midi) smf_parse((const uint8_t*)(text), sizeof(text) - 1, midi, NULL)

static void check_times(Sequence* midi, int count, double last_s) {
  const Notes* notes = notes_in(midi, ANY_NOTE, 0, INFINITY);
  CHECK_EQUAL(notes->count, count);
  CHECK_NEAR(notes->at[count - 1].time_s, last_s, 1e-9);
  sequence_free(midi);
}

TEST(type_1_plays_its_tracks_together_and_type_2_in_turn) {
  Sequence midi;
  CHECK(!PARSE(HEADER("\1", "\2") "\0\x60" NOTE_AFTER_A_BEAT NOTE_AFTER_A_BEAT, &midi));
  CHECK_NEAR(midi.end_s, 1, 1e-9);
  check_times(&midi, 2, 0.5);
  CHECK(!PARSE(HEADER("\2", "\2") "\0\x60" NOTE_AFTER_A_BEAT NOTE_AFTER_A_BEAT, &midi));
  check_times(&midi, 2, 1.5);
}

TEST(a_tempo_change_in_one_track_times_the_others) {
  Sequence midi;
  CHECK(
      !PARSE(HEADER("\1", "\2") "\0\x60" NOTE_AFTER_A_BEAT TRACK("\7") "\x30\xFF\x51\3\x0F\x42\x40",
             &midi));
  CHECK_EQUAL(midi.events[0].quarters, 1);
  check_times(&midi, 1, 0.25 + 0.5);
}

TEST(smpte_division_counts_frames) {
  Sequence midi;
  CHECK(!PARSE(HEADER("\0", "\1") "\xE7\x28" NOTE_AFTER_A_BEAT, &midi));  // 25 × 40 a second
  check_times(&midi, 1, 0.096);
}

TEST(running_status_survives_sysex_and_a_split_sysex_is_joined) {
  Sequence midi;
  CHECK(!PARSE(HEADER("\0", "\1") "\0\x60" TRACK("\x10") "\0\x90\x3C\x40"
                                                         "\0\xF0\1\x7E"
                                                         "\0\xF7\2\1\xF7"
                                                         "\x60\x3E\x40",
               &midi));
  CHECK(midi.count == 3 && midi.events[1].size == 4 &&
        !memcmp(event_bytes(&midi, &midi.events[1]), "\xF0\x7E\1\xF7", 4));
  check_times(&midi, 2, 0.5);
}

TEST(unknown_chunks_trailing_bytes_and_a_riff_wrapper_are_passed_over) {
  Sequence midi;
  CHECK(!PARSE(HEADER("\0", "\1") "\0\x60"
                                  "Junk\0\0\0\3xyz" NOTE_AFTER_A_BEAT "\x1A\x1A",
               &midi));
  check_times(&midi, 1, 0.5);
  CHECK(
      !PARSE("RIFF\x34\0\0\0RMID"
             "DISP\1\0\0\0x\0"
             "data\x1E\0\0\0" ONE_TRACK,
             &midi));
  check_times(&midi, 1, 0.5);
}

TEST(a_file_that_is_cut_anywhere_is_refused) {
  Sequence midi;
  for (size_t size = 0; size < sizeof ONE_TRACK - 1; size++) {
    CHECK(smf_parse((const uint8_t*)ONE_TRACK, size, &midi, NULL) && !midi.events);
  }
}

static bool says(const char* error, const char* words) { return error && strstr(error, words); }

TEST(each_refusal_names_its_cause) {
  Sequence midi;
  CHECK(says(PARSE("hello, world", &midi), "not a MIDI file"));
  CHECK(says(PARSE(HEADER("\3", "\1") "\0\x60" NOTE_AFTER_A_BEAT, &midi), "type"));
  CHECK(says(PARSE(HEADER("\0", "\1") "\0\0" NOTE_AFTER_A_BEAT, &midi), "division"));
  CHECK(says(PARSE(HEADER("\0", "\1") "\0\x60" TRACK("\3") "\0\x3C\x40", &midi), "no status"));
  const char* folder = scratch_folder();
  const char* path = scratch_path(folder, "huge.mid");
  CHECK(says(smf_read(folder, &midi, NULL), "folder"));
  CHECK(says(smf_read(path, &midi, NULL), "No such file"));
  write_midi_file(path, &midi);
  CHECK(!truncate(path, (off_t)1 << 32));
  CHECK(says(smf_read(path, &midi, NULL), "16 MiB"));
}

TEST(what_is_written_reads_back_with_clock_sysex_and_long_gaps) {
  Sequence written = {0};
  sequence_add(&written, 0.25, 0, (const uint8_t*)"\x99\x24\x64", 3);
  sequence_add(&written, 0.5, 0, (const uint8_t*)"\xF8", 1);
  sequence_add(&written, 0.5, 0, (const uint8_t*)"\xF0\1\2\xF7", 4);
  sequence_add(&written, 20000, 0, (const uint8_t*)"\xC1\5", 2);
  const char* path = scratch_path(scratch_folder(), "round.mid");
  write_midi_file(path, &written);
  Sequence read;
  CHECK(!smf_read(path, &read, NULL) && read.count == written.count);
  for (size_t i = 0; i < read.count; i++) {
    CHECK_NEAR(read.events[i].time_s, written.events[i].time_s, 1e-6);
    CHECK(!memcmp(event_bytes(&read, &read.events[i]), event_bytes(&written, &written.events[i]),
                  written.events[i].size));
  }
  sequence_free(&written);
  sequence_free(&read);
}

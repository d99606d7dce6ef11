// A MIDI file is read as its maker meant.
#include <string.h>

#include "../support/score.h"
#include "kinds/channel_kinds.h"
#include "midi/smf.h"

enum { BARS = 4 };

static void add_groove(Sequence* score, int channel) {
  for (int eighth = 0; eighth < 8 * BARS; eighth++) {
    score_note(score, eighth / 2.0, 0.1, channel, 42);
    if (eighth % 2 == 0) score_note(score, eighth / 2.0, 0.1, channel, eighth % 4 ? 38 : 36);
  }
}

// On the keys of a kick, a snare and a hi-hat.
static void add_line(Sequence* score, int channel, int program) {
  if (program >= 0) {
    score_send(score, 0, (Message){(uint8_t)(MIDI_PROGRAM + channel - 1), (uint8_t)program, 0});
  }
  for (int beat = 0; beat < 4 * BARS; beat++) {
    score_note(score, beat, 0.9, channel, (int[]){36, 38, 42}[beat % 3]);
  }
}

static unsigned channels_heard(Sequence* score, const char* keys) {
  const char* folder = scratch_folder();
  char list[128];
  score_write_as(score, folder, "a.mid");
  (void)snprintf(list, sizeof list, "[A]\nclip = a.mid\n%s", keys);
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, list, 120);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 2);
  rig_play(rig);
  const Notes* notes = rig_notes(rig, ANY_NOTE, 0, INFINITY);
  unsigned channels = 0;
  for (int i = 0; i < notes->count; i++) channels |= 1U << notes->at[i].channel;
  rig_free(rig);
  return channels;
}

TEST(drums_are_left_out_on_any_channel_that_has_them) {
  for (int is_declared = 0; is_declared <= 1; is_declared++) {
    Sequence score = {0};
    if (is_declared) score_send(&score, 0, (Message){MIDI_CONTROLLER + 10, CC_BANK, 127});
    if (is_declared) add_line(&score, 11, 0);
    if (!is_declared) add_groove(&score, 1);
    add_line(&score, 2, -1);
    CHECK_EQUAL(channels_heard(&score, is_declared ? "mute = drums" : "live = drums"), 1 << 2);
  }
}

TEST(so_is_any_instrument_that_is_played_live) {
  Sequence score = {0};
  add_line(&score, 1, 33);
  add_line(&score, 2, 27);
  add_line(&score, 3, 17);
  add_groove(&score, 10);
  CHECK_EQUAL(channels_heard(&score, "live = bass, keys"), 1 << 2 | 1 << 10);
}

// Each track has a name, a port and one note, whose key is 40 and its own number.
static ChannelKinds read_tracks(int count, const char* name, int per_port, Sequence* notes) {
  uint8_t file[2048] = "MThd\0\0\0\6\0\1\0\0\0\x60";
  uint8_t* at = file + 14;
  file[11] = (uint8_t)count;
  for (int i = 0; i < count; i++) {
    const uint8_t size = (uint8_t)strlen(name);
    const uint8_t head[] = {
        'M', 'T', 'r', 'k', 0, 0, 0, (uint8_t)(17 + size), 0, SMF_META, META_TRACK_NAME, size};
    const uint8_t rest[] = {0,
                            SMF_META,
                            META_PORT,
                            1,
                            (uint8_t)(i / per_port),
                            0,
                            (uint8_t)(MIDI_NOTE_ON + i % per_port),
                            (uint8_t)(40 + i),
                            99,
                            0,
                            SMF_META,
                            META_END,
                            0};
    at = mempcpy(mempcpy(mempcpy(at, head, sizeof head), name, size), rest, sizeof rest);
  }
  Sequence metas;
  CHECK(!smf_parse(file, (size_t)(at - file), notes, &metas));
  const ChannelKinds kinds = channel_kinds_find(notes, &metas);
  sequence_free(&metas);
  return kinds;
}

TEST(the_ports_of_a_file_get_channels_of_their_own_for_as_long_as_there_are_any) {
  Sequence notes;
  CHECK_EQUAL(read_tracks(4, "Lead Vocal", 2, &notes).of[STEM_LEAD_VOCAL], 0xF);
  CHECK_EQUAL(notes.lost_channels, 0);
  sequence_free(&notes);
  CHECK_EQUAL(read_tracks(18, "Drums", 9, &notes).of[STEM_DRUMS],
              0xFFFF - (1 << MIDI_DRUM_CHANNEL));
  CHECK(notes.lost_channels == 3 && notes.count == 15);
  sequence_free(&notes);
}

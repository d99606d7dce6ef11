#include <stdlib.h>

#include "../support/room.h"

// Every stroke of the drummer's is heard, and from a time on no other. Returns the worst error of
// their dates.
static double check_strokes(const Room* room, double from_s) {
  const Notes struck = *notes_in(&room->rig->drummer.midi, ANY_NOTE, 0, INFINITY);
  double worst_s = 0;
  int matched = 0;
  for (int i = 0; i < struck.count; i++) {
    if (i && struck.at[i].time_s == struck.at[i - 1].time_s) continue;
    const Notes* heard = room_heard(room, ANY_NOTE, struck.at[i].time_s);
    worst_s = fmax(worst_s, heard->count ? fabs(heard->at[0].time_s - struck.at[i].time_s) : 1);
    if (struck.at[i].time_s > from_s) matched += heard->count;
  }
  CHECK_EQUAL(notes_in(&room->heard, ANY_NOTE, from_s, INFINITY)->count, matched);
  return worst_s;
}

TEST(strokes_are_dated_to_a_few_milliseconds_at_any_level_and_rate) {
  const double rates_hz[] = {44100, 48000, 96000, 192000}, peaks_db[] = {-30, -3};
  for (int i = 0; i < COUNT_OF(rates_hz) * COUNT_OF(peaks_db); i++) {
    Room* room = room_new("click", 110, rates_hz[i / 2], 256);
    room->rig->drummer.jitter_s = 0;
    drummer_play(&room->rig->drummer, &ROCK, 2);
    room_record(room, peaks_db[i % 2], 0.5);
    room_run(room);
    CHECK_BETWEEN(1000 * check_strokes(room, 0), 0, 4);
    CHECK(!room->had_wrong_gain);
    room_free(room);
  }
}

// A room that rings for 1.2 s, made of comb filters.
static void add_echoes(MonoSound* track) {
  const double delays_s[] = {0.0113, 0.0171, 0.0239, 0.0317, 0.0371, 0.0433};
  MonoSound echoes = track_silent(track->rate_hz, (double)track->frames / track->rate_hz + 1);
  float* ringing = calloc(track->frames, sizeof *ringing);
  for (int d = 0; ringing && d < COUNT_OF(delays_s); d++) {
    const size_t delay = (size_t)(delays_s[d] * track->rate_hz);
    const float kept = (float)pow(1e-3, delays_s[d] / 1.2);
    memset(ringing, 0, track->frames * sizeof *ringing);
    for (size_t i = delay; i < track->frames; i++) {
      ringing[i] = kept * (track->samples[i - delay] - ringing[i - delay]);
      echoes.samples[i] += ringing[i];
    }
  }
  free(ringing);
  track_mix(track, echoes, -20);
}

TEST(the_echoes_of_a_live_room_are_no_strokes_once_it_has_heard_the_room) {
  Room* room = room_new("click", 110, 48000, 256);
  room->rig->drummer.jitter_s = 0;
  drummer_play(&room->rig->drummer, &ROCK, 4);
  room_record(room, -12, 2);
  add_echoes(&room->track);
  room_run(room);
  CHECK_BETWEEN(1000 * check_strokes(room, 0.9), 0, 4);
  room_free(room);
}

static unsigned drums_heard(const Room* room, double near_s) {
  const Notes* heard = room_heard(room, ANY_NOTE, near_s);
  unsigned drums = 0;
  for (int i = 0; i < heard->count; i++) {
    const Drum drum = kit_drum((uint8_t)heard->at[i].note);
    drums |= 1U << (drum == DRUM_PEDAL ? DRUM_HAT : drum == DRUM_RIDE ? DRUM_CRASH : drum);
  }
  return drums;
}

TEST(each_drum_is_named_and_so_are_two_at_once) {
  const int strokes[][2] = {{KICK},      {SNARE},       {HAT},        {TOM},
                            {KICK, HAT}, {SNARE, KICK}, {KICK, CRASH}};
  Room* room = room_new("click", 120, 48000, 256);
  Drummer* drummer = &room->rig->drummer;
  drummer_play(drummer, &ROCK, 2);
  const double first_s = drummer->now_s;
  for (int i = 0; i < COUNT_OF(strokes); i++) {
    for (int n = 0; n < 2 && strokes[i][n]; n++) {
      drummer_hit(drummer, drummer->now_s, strokes[i][n], 100);
    }
    drummer->now_s += 2;
  }
  room_record(room, -12, 0);
  room_run(room);
  for (int i = 0; i < COUNT_OF(strokes); i++) {
    const unsigned second = strokes[i][1] ? 1U << kit_drum((uint8_t)strokes[i][1]) : 0;
    const unsigned first = 1U << kit_drum((uint8_t)strokes[i][0]);
    const unsigned heard = drums_heard(room, first_s + 2 * i);
    // Under a kick, a hi-hat may pass for a crash.
    CHECK(heard == (first | second) ||
          (strokes[i][1] == HAT && heard == (first | 1U << DRUM_CRASH)));
  }
  room_free(room);
}

TEST(a_strokes_strength_follows_the_playing_and_not_the_gain) {
  static const Rhythm ACCENTS = {4, {{SNARE, "X.g.x.g."}, {KICK, ".X.X.X.X"}}};
  int accents[2];
  for (int loud = 0; loud < 2; loud++) {
    Room* room = room_new("click", 100, 48000, 256);
    room->rig->drummer.jitter_s = 0;
    drummer_play(&room->rig->drummer, &ACCENTS, 3);
    room_record(room, loud ? -3 : -27, 0);
    room_run(room);
    int strengths[3];
    for (int beat = 0; beat < 3; beat++) {
      const Notes* heard = room_heard(room, SNARE, rig_beat_s(room->rig, 8 + beat));
      strengths[beat] = heard->count ? heard->at[0].velocity : 0;
    }
    CHECK_BETWEEN(strengths[1], 1, strengths[2] - 20);
    CHECK_BETWEEN(strengths[2], 1, strengths[0] - 4);
    accents[loud] = strengths[0];
    room_free(room);
  }
  CHECK_NEAR(accents[0], accents[1], 8);
}

TEST(the_level_is_shown_and_a_wrong_gain_is_named) {
  const struct {
    double peak_db;
    MicState state;
  } cases[] = {{-45, MIC_TOO_QUIET}, {-15, MIC_FINE}, {3, MIC_CLIPPING}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Room* room = room_counted("click", 120, 2);
    room_record(room, cases[i].peak_db, 4);
    rig_until(room->rig, 0.4);
    CHECK_EQUAL(rig_display(room->rig).status.mic_state, MIC_SILENT);
    rig_until(room->rig, rig_beat_s(room->rig, 7) + 0.03);
    CHECK_NEAR(rig_get(room->rig, "mic_db"), cases[i].peak_db - 2, 3);
    CHECK_EQUAL(rig_display(room->rig).status.mic_state, cases[i].state);
    room_run(room);
    CHECK_EQUAL(rig_display(room->rig).status.mic_state, MIC_SILENT);
    room_free(room);
  }
}

TEST(strokes_are_sent_as_notes_only_when_asked_for) {
  for (int asked = 0; asked < 2; asked++) {
    Room* room = room_counted("visuals", 120, 2);
    rig_set(room->rig, "mic_notes", asked);
    room_record(room, -12, 0.5);
    room_run(room);
    const Notes heard = *notes_in(&room->heard, ANY_NOTE, 0, INFINITY);
    const Notes* sent = rig_notes(room->rig, ANY_NOTE, 0, INFINITY);
    CHECK(heard.count > 20);
    CHECK_EQUAL(sent->count, asked * heard.count);
    for (int i = 0; i < sent->count && i < heard.count; i++) {
      CHECK(sent->at[i].channel == 10 && sent->at[i].note == heard.at[i].note &&
            sent->at[i].velocity == heard.at[i].velocity);
      CHECK_BETWEEN(sent->at[i].time_s - heard.at[i].time_s, 0.02, ATTACK_DELAY_S);
    }
    CHECK_EQUAL(rig_sounding(room->rig), 0);
    room_free(room);
  }
}

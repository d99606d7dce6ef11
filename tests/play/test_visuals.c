// Drives the engine itself, where cues have exact times.
#include "../support/rig.h"
#include "engine/input.h"

#define RATE_HZ 48000
enum { MOST_CUES = 16384 };

static Engine* engine;
static struct {
  int count;
  double time_s[MOST_CUES];
  Cue cue[MOST_CUES];
} heard[CUE_KINDS + 1];  // the last is for clicks

static void record(void* context, Cue cue) {
  (void)context;
  heard[cue.kind].time_s[heard[cue.kind].count] = (double)engine->frame / RATE_HZ;
  heard[cue.kind].cue[heard[cue.kind].count++] = cue;
}

static bool record_click(void* context, const uint8_t* bytes, size_t size, int spare) {
  (void)spare;
  if (is_note_on(message_parse(bytes, size))) record(context, (Cue){CUE_KINDS, bytes[1], 0, NULL});
  return true;
}

static Settings settings;
static const Sequence* input;
static size_t next_event;

// The pad on note 1 is Beat one.
static void begin(Drummer* drummer, float lead_ms, float osc_lead_ms) {
  settings = settings_default();
  settings.osc = true;
  settings.lead_ms = lead_ms;
  settings.osc_lead_ms = osc_lead_ms;
  memset(heard, 0, sizeof heard);
  engine = engine_new(RATE_HZ, (EngineOutput){.write_midi = record_click, .send_cue = record});
  engine_configure(engine, &settings);
  CHECK(pads_parse(&engine->pads, "beat_one=note1"));
  input = drummer_finish(drummer);
  next_event = 0;
}

static void play_until(double time_s) {
  for (; next_event < input->count && input->events[next_event].time_s < time_s; next_event++) {
    const Event* event = &input->events[next_event];
    if (llround(event->time_s * RATE_HZ) < engine->frame) continue;
    engine_advance(engine, llround(event->time_s * RATE_HZ));
    input_receive(engine, event_bytes(input, event), event->size);
  }
  engine_advance(engine, llround(time_s * RATE_HZ));
}

// Frees what the drummer has written.
static void finish(Drummer* drummer) {
  play_until(drummer->now_s + 15);
  engine_free(engine);
  sequence_free(&drummer->midi);
}

static void play_to(Drummer* drummer, float lead_ms, float osc_lead_ms) {
  begin(drummer, lead_ms, osc_lead_ms);
  finish(drummer);
}

static Drummer counted(int clicks, int bars) {
  Drummer drummer = drummer_make(120, 1);
  drummer_count_in(&drummer, clicks, STICKS);
  drummer_play(&drummer, &ROCK, bars);
  return drummer;
}

static void play(float lead_ms, float osc_lead_ms) {
  Drummer drummer = counted(4, 6);
  play_to(&drummer, lead_ms, osc_lead_ms);
}

TEST(osc_reads_the_same_pulse_as_the_notes_with_a_lead_of_its_own) {
  const float leads_ms[][2] = {{0, 120}, {100, -50}, {30, 30}};
  for (int i = 0; i < COUNT_OF(leads_ms); i++) {
    play(leads_ms[i][0], leads_ms[i][1]);
    CHECK(heard[CUE_BEAT].count > 24 && heard[CUE_KINDS].count > 24);
    for (int beat = 0; beat < 24; beat++) {
      const double apart_s = heard[CUE_KINDS].time_s[beat] - heard[CUE_BEAT].time_s[beat];
      CHECK_NEAR(1000 * apart_s, leads_ms[i][1] - leads_ms[i][0], i ? 0.03 : 8);
      CHECK_EQUAL(heard[CUE_BEAT].cue[beat].number, beat % 4 + 1);
    }
  }
}

TEST(visuals_hear_start_bars_tempo_confidence_hits_and_stop) {
  play(0, 0);
  CHECK(heard[CUE_START].count == 1 && heard[CUE_START].time_s[0] <= heard[CUE_BEAT].time_s[0]);
  CHECK(heard[CUE_STOP].count == 1 && heard[CUE_STOP].time_s[0] > 18);
  CHECK(heard[CUE_BAR].cue[5].number == 6 &&
        heard[CUE_BAR].time_s[5] == heard[CUE_BEAT].time_s[20]);
  CHECK_NEAR(heard[CUE_TEMPO].cue[20].value, 120, 1.5);
  CHECK(heard[CUE_CONFIDENCE].cue[20].value > 0.8 && heard[CUE_CONFIDENCE].cue[31].value < 0.5);
  int snares = 0;
  for (int i = 0; i < heard[CUE_HIT].count; i++) {
    if (heard[CUE_HIT].cue[i].number != DRUM_SNARE || fabs(heard[CUE_HIT].time_s[i] - 10.5) > 4) {
      continue;
    }
    CHECK_NEAR(wrap(heard[CUE_HIT].time_s[i], 1), 0, 0.02);
    CHECK_NEAR(heard[CUE_HIT].cue[i].value, 105 / 127.0, 0.12);
    snares++;
  }
  CHECK_EQUAL(snares, 8);
}

TEST(phases_stream_steadily_and_the_next_beat_is_announced) {
  play(0, 0);
  for (int i = 60; i < 600; i++) {
    const double time_s = heard[CUE_BEAT_PHASE].time_s[i];
    CHECK_NEAR(time_s - heard[CUE_BEAT_PHASE].time_s[i - 1], 1 / 60.0, 1e-4);
    CHECK_NEAR(wrap(heard[CUE_BEAT_PHASE].cue[i].value - 2 * time_s, 1), 0, 0.04);
    CHECK_NEAR(wrap(heard[CUE_BAR_PHASE].cue[i].value - (time_s - 0.5) / 2, 1), 0, 0.01);
    CHECK_BETWEEN(heard[CUE_BAR_PHASE].cue[i].value, 0, 1);
  }
  for (int i = 0; i < 40; i++) {
    const int beat = (i + 1) / 2;
    CHECK_NEAR(heard[CUE_NEXT].time_s[i] + heard[CUE_NEXT].cue[i].value,
               heard[CUE_BEAT].time_s[beat], 0.03);
    CHECK_EQUAL(heard[CUE_NEXT].cue[i].number, beat % 4 + 1);
  }
}

// The beats since the last Resync on a clock that has taken every tempo since.
static double steered_position(double time_s) {
  int resync = heard[CUE_RESYNC].count - 1;
  while (heard[CUE_RESYNC].time_s[resync] > time_s) resync--;
  double position = 0;
  for (int i = 0; i + 1 < heard[CUE_STEER].count; i++) {
    const double from_s = fmax(heard[CUE_STEER].time_s[i], heard[CUE_RESYNC].time_s[resync]);
    const double to_s = fmin(heard[CUE_STEER].time_s[i + 1], time_s);
    position += fmax(to_s - from_s, 0) * heard[CUE_STEER].cue[i].value / 60;
  }
  return position;
}

TEST(another_programs_clock_is_resynced_once_and_then_kept_on_the_beat_by_tempo) {
  Drummer drummer = counted(4, 8);
  drummer_ramp(&drummer, &ROCK, 16, 138);
  drummer_ramp(&drummer, &FUNK, 24, 112);
  play_to(&drummer, 0, 0);
  CHECK_EQUAL(heard[CUE_RESYNC].count, 1);
  CHECK_EQUAL(heard[CUE_RESYNC].time_s[0], heard[CUE_BAR].time_s[0]);
  for (int beat = 1; beat < 4 * 48; beat++) {
    CHECK_NEAR(steered_position(heard[CUE_BEAT].time_s[beat]), beat, 0.06);
    CHECK_NEAR(heard[CUE_STEER].cue[beat].value / heard[CUE_TEMPO].cue[beat].value, 1, 0.03);
  }
}

TEST(it_is_resynced_again_when_the_bar_line_moves_or_the_song_begins_again) {
  Drummer drummer = counted(4, 6);
  drummer_hit(&drummer, drummer.beats[13].time_s + 0.05, 1, 100);
  play_to(&drummer, 0, 0);
  CHECK_EQUAL(heard[CUE_RESYNC].count, 2);
  CHECK_NEAR(heard[CUE_RESYNC].time_s[1], drummer.beats[17].time_s, 0.03);

  drummer = counted(8, 6);
  play_to(&drummer, 0, 0);
  CHECK_NEAR(heard[CUE_RESYNC].time_s[heard[CUE_RESYNC].count - 1], drummer.beats[0].time_s, 0.03);
}

TEST(the_bar_phase_moves_with_the_bar_line) {
  Drummer drummer = counted(4, 6);
  const double moved_s = drummer.beats[13].time_s;
  drummer_hit(&drummer, moved_s + 0.05, 1, 100);
  play_to(&drummer, 0, 0);
  int checked = 0;
  for (int i = 0; i < heard[CUE_BAR_PHASE].count; i++) {
    const double since_s = heard[CUE_BAR_PHASE].time_s[i] - moved_s;
    if (since_s < 0.1 || since_s > 1.5) continue;
    CHECK_NEAR(heard[CUE_BAR_PHASE].cue[i].value, since_s / 2, 0.02);
    checked++;
  }
  CHECK(checked > 60);
}

TEST(it_is_resynced_when_the_profile_changes) {
  Drummer drummer = counted(4, 6);
  begin(&drummer, 0, 0);
  play_until(drummer.beats[9].time_s);
  settings.osc_profile = PROFILE_RESOLUME;
  engine_configure(engine, &settings);
  finish(&drummer);
  CHECK_EQUAL(heard[CUE_RESYNC].count, 2);
  CHECK_NEAR(heard[CUE_RESYNC].time_s[1], drummer.beats[12].time_s, 0.03);
}

static int cues_between(CueKind kind, double from_s, double to_s) {
  int count = 0;
  for (int i = 0; i < heard[kind].count; i++) {
    count += heard[kind].time_s[i] >= from_s && heard[kind].time_s[i] < to_s;
  }
  return count;
}

TEST(lost_time_has_no_cues_and_a_resync_that_fell_in_it_comes_a_bar_later) {
  Drummer drummer = counted(4, 6);
  const double from_s = drummer.beats[0].time_s - 0.1;
  begin(&drummer, 0, 0);
  play_until(from_s);
  engine_skip(engine, RATE_HZ / 4);
  finish(&drummer);
  for (CueKind kind = CUE_BEAT; kind < CUE_KINDS; kind++) {
    CHECK_EQUAL(cues_between(kind, from_s, from_s + 0.22), 0);
  }
  CHECK_EQUAL(heard[CUE_RESYNC].count, 1);
  CHECK_NEAR(heard[CUE_RESYNC].time_s[0], drummer.beats[4].time_s, 0.03);
}

TEST(osc_makes_up_for_the_latency_of_the_input_but_not_of_the_output) {
  Drummer drummer = counted(4, 6);
  begin(&drummer, 0, 0);
  engine_set_latency(engine, (Latency){40, 60});
  finish(&drummer);
  CHECK_NEAR(heard[CUE_BEAT].time_s[12], drummer.beats[12].time_s - 0.04, 0.015);
  CHECK_NEAR(heard[CUE_KINDS].time_s[12], heard[CUE_BEAT].time_s[12] - 0.06, 0.001);
}

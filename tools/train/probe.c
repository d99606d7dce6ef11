#include "probe.h"

#include <string.h>

#include "engine/controls.h"
#include "engine/input.h"

static const double RATE_HZ = 1000;  // the probe looks once a frame, so frames are long
enum { STROKES_APART = 3 };          // neighbouring strokes would give nearly the same rows

static bool discard(void* context, const uint8_t* bytes, size_t size, int spare) {
  (void)context, (void)bytes, (void)size, (void)spare;
  return true;
}

static Engine* start(int beats_per_bar, Player player, StartRule rule, double lead_ms) {
  Engine* engine = engine_new(RATE_HZ, (EngineOutput){.write_midi = discard});
  Settings settings = settings_default();
  settings.style.beats_per_bar = beats_per_bar;
  settings.player = (int)player;
  settings.start = (int)rule;
  settings.lead_ms = (float)lead_ms;
  engine_configure(engine, &settings);
  return engine;
}

static int64_t frame_of(ProbeHit hit) { return llround(hit.time_s * RATE_HZ); }

static void strike(Engine* engine, ProbeHit hit) {
  engine_advance(engine, frame_of(hit));
  const uint8_t bytes[] = {MIDI_NOTE_ON | MIDI_DRUM_CHANNEL, (uint8_t)hit.note,
                           (uint8_t)hit.velocity};
  input_receive(engine, bytes, sizeof bytes);
}

static JudgeRow judge_row(const Follower* follower, const Reading* reading) {
  const Ramp ramp = reading->timing.ramp;
  const int64_t open_beat = place_beat(reading->done);
  JudgeRow row = {.beat_ends_s = ramp.time_s + ((double)open_beat - ramp.phi) / ramp.w,
                  .w = (float)ramp.w,
                  .score = reading->score};
  judge_context_inputs(reading_context(reading, follower->settings.style.beats_per_bar),
                       row.context);
  memcpy(row.beats, reading->written, sizeof row.beats);
  return row;
}

int probe_judge(const ProbeHit* hits, int count, int beats_per_bar, JudgeRow* rows, int room) {
  // It never locks on, so no switch cost narrows the readings on show.
  Engine* engine = start(beats_per_bar, PLAYER_NONE, START_ARMED, 0);
  const Follower* follower = &engine->beat.follower;
  int filled = 0;
  uint64_t seen = 0;
  for (int i = 0; i < count; i++) {
    strike(engine, hits[i]);
    if (follower->bank.strokes == seen) continue;
    seen = follower->bank.strokes;
    for (int r = 0; seen % STROKES_APART == 0 && r < follower->bank.count && filled < room; r++) {
      const Reading* reading = bank_reading(&follower->bank, r);
      if (reading->beats_heard) rows[filled++] = judge_row(follower, reading);
    }
  }
  engine_free(engine);
  return filled;
}

int probe_phrasing(const ProbeHit* hits, int count, int beats_per_bar, Ramp beat, PhraseRow* rows,
                   int room) {
  Engine* engine = start(beats_per_bar, PLAYER_NONE, START_ARMED, 0);
  Follower* follower = &engine->beat.follower;
  const RecentBeats* recent = &follower->bar_line.recent;
  engine_advance(engine, frame_of(hits[0]));
  follower_begin(follower, beat, true);
  follower_tell(follower, ON_COMMAND, beat, GIVEN_BEAT_ONE, hits[0].time_s - STROKE_SPAN_S);
  int filled = 0;
  for (int i = 0; i < count && recent->count >= filled; i++) {
    strike(engine, hits[i]);
    const Ramp ramp = follower->belief.ramp;
    for (; filled < recent->count - 1 && filled < room; filled++) {
      rows[filled].ends_s =
          ramp.time_s + ((double)(filled + 1 + recent->to_song) - ramp.phi) / ramp.w;
      phrasing_describe(recent, filled, beats_per_bar, (float)ramp.w, &rows[filled].inputs);
    }
  }
  engine_free(engine);
  return filled;
}

static int add_forecasts(const BeatMode* mode, ForecastRow* rows, int room) {
  int filled = 0;
  for (Drum drum = 0; drum < DRUMS && filled < room; drum++) {
    const Forecast* forecast = &mode->scheduler.forecasts[drum];
    if (forecast->chance == 0 || mode->follower.state == SONG_COUNTING) continue;
    rows[filled].heard_s =
        mode->scheduler.decided_s + forecast->habit.late / mode->follower.belief.ramp.w;
    memcpy(rows[filled++].inputs, forecast->inputs, sizeof forecast->inputs);
  }
  return filled;
}

int probe_forecast(const ProbeHit* hits, int count, int beats_per_bar, double lead_ms,
                   ForecastRow* rows, int room) {
  Engine* engine = start(beats_per_bar, PLAYER_SHADOW, START_ANY, lead_ms);
  int filled = 0;
  double seen_s = 0;
  for (int i = 0; i < count; i++) {
    while (engine->due_frame <= frame_of(hits[i])) {
      engine_advance(engine, engine->due_frame + 1);
      if (engine->beat.scheduler.decided_s == seen_s) continue;
      seen_s = engine->beat.scheduler.decided_s;
      filled += add_forecasts(&engine->beat, rows + filled, room - filled);
    }
    strike(engine, hits[i]);
  }
  engine_free(engine);
  return filled;
}

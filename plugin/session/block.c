#include "session/block.h"

#include "session/loading.h"
#include "session/saving.h"

// Only our own program is known to call without a pause, unless it has stalled.
static void watch_for_stall(Session* session, double now_s) {
  const double called_s = session->wall_clock.called_s;
  if (called_s > 0 && now_s > called_s + LONGEST_DELAY_S) {
    session->backlog_until_s = now_s + BACKLOG_S;
  }
  session->engine->hears_backlog = now_s < session->backlog_until_s;
}

// Brings the engine level with the world, if the host has lost time.
static void keep_time(Session* session, uint32_t frames, const HostTiming* timing) {
  Engine* engine = session->engine;
  const double length_s = frames / engine->rate_hz;
  const double now_s = wall_now_s();
  int64_t lost = 0;
  if (timing) {
    engine_set_latency(engine, timing->latency);
    lost = timing->lost_frames;
    watch_for_stall(session, now_s);
  } else {
    lost = llround(engine->rate_hz *
                   dropout_watch(&session->dropouts, now_s, engine_now_s(engine), length_s));
  }
  session->block_start = engine->frame + lost;
  wall_clock_sync(&session->wall_clock, now_s, (double)session->block_start / engine->rate_hz,
                  length_s);
  if (lost) engine_skip(engine, lost);
}

void block_begin(Session* session, uint32_t frames, bool freewheel, const HostTiming* timing) {
  Engine* engine = session->engine;
  session->block_start = engine->frame;
  engine->hears_backlog = false;
  engine_begin_block(engine);
  if (session->restart) engine_restart(engine);
  if (session->restart || freewheel) session->dropouts = (DropoutWatch){0};
  session->restart = false;
  if (frames && !freewheel) keep_time(session, frames, timing);
  loading_collect(session);
}

Status block_end(Session* session) {
  const Engine* engine = session->engine;
  if (engine->controls.osc && !engine->controls.freewheel) {
    osc_target_update(&session->osc_target, session->sender, engine,
                      session->current.state.osc_host);
  }
  osc_sender_flush(session->sender);
  session->readouts.next.osc_problem =
      (uint8_t)(engine->settings.osc ? osc_sender_problem(session->sender) : OSC_FINE);
  session->readouts.origin_s = session->wall_clock.origin_s;
  loading_ask(session);
  saving_publish(session);
  return engine_status(engine);
}

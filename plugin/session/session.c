#include "session/session.h"

static bool write_midi(void* context, const uint8_t* bytes, size_t size, int spare) {
  const SessionHost* host = &((Session*)context)->host;
  return host->write_midi(host->context, bytes, size, spare);
}

static void sound_click(void* context, ClickKind kind) {
  const SessionHost* host = &((Session*)context)->host;
  host->sound_click(host->context, kind);
}

static void say(void* context, Utterance utterance) {
  const SessionHost* host = &((Session*)context)->host;
  host->say(host->context, utterance);
}

static void send_cue(void* context, Cue cue) {
  Session* session = context;
  const Engine* engine = session->engine;
  if (engine->controls.freewheel) return;
  osc_sender_post(session->sender, (Profile)engine->controls.osc_profile, cue,
                  session->wall_clock.origin_s + engine_now_s(engine));
}

static void note_hit(void* context, Hit hit) {
  Session* session = context;
  session->host.note_hit(session->host.context, hit);
  readout_mark(&session->readouts, session->engine,
               (Mark){hit.time_s, hit.note, hit.velocity, (uint8_t)hit.drum, hit.known, false});
}

static void note_played(void* context, Message note) {
  Session* session = context;
  const Engine* engine = session->engine;
  const double heard_s = engine_now_s(engine) + engine->settings.lead_ms / 1000;
  readout_mark(&session->readouts, engine,
               (Mark){heard_s, note.data1, note.data2, DRUM_OTHER, KNOWN_BY_NOTE, true});
}

static void report_osc(void* context, const Destination* destination, OscProblem problem) {
  const Session* session = context;
  log_write(session->host.log, LOG_WARNING, "Cannot send OSC to %s port %d: %s", destination->host,
            destination->port, osc_problem_text(problem));
}

bool session_init(Session* session, SessionHost host, double rate_hz, const char* bundle) {
  session->host = host;
  loader_init(&session->loader, host.log, bundle);
  latest_init(&session->published);
  session->engine = engine_new(rate_hz, (EngineOutput){session, write_midi, send_cue, note_hit,
                                                       note_played, sound_click, say});
  session->sender = osc_sender_new(report_osc, session);
  if (!session->engine || !session->sender) return false;
  engine_offer_clip(session->engine, loader_open_own_clip(&session->loader));
  return true;
}

void session_free(Session* session) {
  osc_sender_free(session->sender);
  engine_free(session->engine);
  load_results_free(session->results);
  loader_free(&session->loader);
}

#include "session/osc_target.h"

#include <string.h>

#include "base/digits.h"

static const double SETTLE_S = 0.5;  // an address being dragged passes through other people's

void osc_target_note_controls(OscTarget* target, const Engine* engine, const Settings* controls) {
  const bool moved =
      memcmp(controls->osc_ip, engine->controls.osc_ip, sizeof controls->osc_ip) != 0;
  if (moved && engine->configured && engine->controls.osc) {
    target->check_frame = engine->frame + (int64_t)(SETTLE_S * engine->rate_hz);
  } else if (target->check_frame == INT64_MAX) {
    target->check_frame = engine->frame;
  }
}

void osc_target_update(OscTarget* target, OscSender* sender, const Engine* engine,
                       const char* host) {
  if (engine->frame < target->check_frame) return;
  target->check_frame = INT64_MAX;
  const int* ip = engine->controls.osc_ip;
  Destination wanted = {.port = engine->controls.osc_port};
  char* end = stpcpy(wanted.host, ip[0] ? "" : *host ? host : "127.0.0.1");
  for (int i = 0; ip[0] && i < 4; i++) end = put_digits(stpcpy(end, i ? "." : ""), (uint8_t)ip[i]);
  if (wanted.port == target->present.port && !strcmp(wanted.host, target->present.host)) return;
  target->present = wanted;
  osc_sender_set_destination(sender, &wanted);
}

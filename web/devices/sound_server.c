// app/card's cards and sound server, which in a browser are the page's AudioContext.
#include "app/card/sound_server.h"

#include "app/system/program.h"
#include "system/wall_clock.h"
#include "web/devices/page_rig.h"

static const double POLL_S = 0.01, LONGEST_START_S = 30;

static PageRig rig;

void sound_cards_list(SoundCards* cards) {
  page_rig_fetch(&rig);
  *cards = rig.cards;
}

bool sound_server_start(SoundServer* server, const SoundCard* card, int buffer_frames) {
  const double end_s = wall_now_s() + LONGEST_START_S;
  server->process = page_rig_ask_for_sound(card ? card->name : "", buffer_frames);
  while (rig.sound != server->process && wall_now_s() < end_s) {
    program_sleep(POLL_S);
    page_rig_fetch(&rig);
  }
  if (sound_server_is_running(server)) return true;
  sound_server_end(server);
  return fail(&server->cause, "%s",
              *rig.failure.text ? rig.failure.text : "the browser does not answer");
}

bool sound_server_is_running(SoundServer* server) {
  page_rig_fetch(&rig);
  return server->process && rig.sound == server->process && rig.rate_hz > 0;
}

void sound_server_end(SoundServer* server) {
  if (server->process) page_rig_ask_for_sound("", 0);
  server->process = 0;
}

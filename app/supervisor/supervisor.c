#include "app/supervisor/supervisor.h"

#include "app/rig/jack_server.h"
#include "app/supervisor/reports.h"
#include "base/text.h"
#include "system/wall_clock.h"

static const double WAIT_S = 0.02, RETRY_S = 1.5;
static const double COMING_BACK_S = 10;  // a server that the user restarts needs its card and name

void supervisor_init(Supervisor* supervisor) {
  pthread_mutex_init(&supervisor->lock, NULL);
  supervisor->last.is_interrupted = supervisor->memory.was_interrupted;
  supervisor->memory.was_interrupted = true;
}

// While there is no server, each new player says the same.
static void take_complaint(Supervisor* supervisor, const char* text) {
  if (strcmp(text, supervisor->failure) != 0) complain("%s", text);
  text_copy(supervisor->complaint, NEWS_SIZE, text);
}

static bool may_start_server(const Supervisor* supervisor) {
  return !*supervisor->client.server && !own_server_is_there(&supervisor->server) &&
         wall_now_s() >= supervisor->own_server_s;
}

// Returns whether the player is done with.
static bool take_message(Supervisor* supervisor, int kind, const PlayerMessage* message) {
  if (kind == MESSAGE_REPORT) reports_take(supervisor, &message->report);
  if (kind == MESSAGE_DEVICES) reports_take_devices(supervisor, &message->devices);
  if (kind == MESSAGE_NEWS) supervisor->say("%s", message->text);
  if (kind == MESSAGE_NO_SERVER && may_start_server(supervisor)) {
    own_server_start(&supervisor->server);
    return true;
  }
  if (kind == MESSAGE_COMPLAINT || kind == MESSAGE_NO_SERVER) {
    take_complaint(supervisor, message->text);
  }
  if (kind != CHANNEL_CLOSED) return false;
  text_copy(supervisor->failure, NEWS_SIZE,
            *supervisor->complaint ? supervisor->complaint
                                   : "the player has stopped, and is being started again");
  if (supervisor->is_running && !own_server_is_there(&supervisor->server)) {
    supervisor->own_server_s = wall_now_s() + COMING_BACK_S;
  }
  return true;
}

static void update_server(Supervisor* supervisor) {
  OwnServer* server = &supervisor->server;
  const ServerReport* report = &server->report;
  const bool was_up = report->is_up;
  const bool may_move = !supervisor->has_played && !supervisor_is_playing(supervisor);
  if (!own_server_update(server, &supervisor->memory.server, may_move)) return;
  supervisor->changes++;
  if (!own_server_is_there(server) && !was_up && *report->problem.text) {
    take_complaint(supervisor, report->problem.text);
    text_copy(supervisor->failure, NEWS_SIZE, report->problem.text);
  }
  if (!report->is_up || was_up) return;
  supervisor->start_s = 0;
  *supervisor->failure = '\0';
  if (*report->card) {
    supervisor->say("Sound card: %s, with a buffer of %d frames", report->card,
                    report->buffer_frames);
  }
  if (*report->problem.text) supervisor->say("Nothing can be heard: %s", report->problem.text);
}

static void start_player(Supervisor* supervisor) {
  static PlayerStart start;
  supervisor->start_s = wall_now_s() + RETRY_S;
  orders_begin(supervisor);
  start = (PlayerStart){supervisor->client, supervisor->last, supervisor->told};
  if (own_server_is_there(&supervisor->server)) {
    text_copy(start.client.server, PORT_NAME_SIZE, server_usual_name());
  }
  if (channel_spawn(&supervisor->channel, PLAYER_COMMAND)) {
    channel_send(&supervisor->channel, MESSAGE_START, &start, sizeof start);
  }
}

// Returns its channel, to be closed without the lock. After a fault, the band may have begun a song
// by the time that there is another player.
static Channel let_go(Supervisor* supervisor, bool is_fault) {
  const Channel channel = supervisor->channel;
  const Readout* display = &supervisor->report.display;
  if (supervisor->is_running) {
    supervisor->last =
        (LastPlayer){.was_there = true,
                     .is_interrupted = is_fault || supervisor_is_playing(supervisor) ||
                                       display->status.is_interrupted,
                     .place = display->place};
  }
  supervisor->channel = (Channel){0};
  supervisor->is_running = false;
  supervisor->report = (LiveReport){0};
  if (supervisor->recorder.purpose) recorder_stop(&supervisor->recorder);
  memset(&supervisor->devices, 0, offsetof(DeviceList, at));
  supervisor->changes++;
  return channel;
}

static bool may_start_player(const Supervisor* supervisor) {
  const OwnServer* server = &supervisor->server;
  return !channel_is_open(&supervisor->channel) && wall_now_s() >= supervisor->start_s &&
         (!own_server_is_there(server) || server->report.is_up);
}

void supervisor_update(Supervisor* supervisor) {
  static PlayerMessage message;
  const int kind = channel_receive(&supervisor->channel, WAIT_S, &message, sizeof message);
  Channel ended = {0};
  pthread_mutex_lock(&supervisor->lock);
  update_server(supervisor);
  if (take_message(supervisor, kind, &message)) {
    ended = let_go(supervisor, true);
  } else if (supervisor_needs_new_player(supervisor)) {
    supervisor->start_s = 0;
    ended = let_go(supervisor, player_can_become(&supervisor->told, &supervisor->memory.player));
  } else if (may_start_player(supervisor)) {
    start_player(supervisor);
  }
  pthread_mutex_unlock(&supervisor->lock);
  channel_close(&ended);
}

void supervisor_end(Supervisor* supervisor) {
  pthread_mutex_lock(&supervisor->lock);
  Channel ended = let_go(supervisor, false);
  Channel server = supervisor->server.channel;
  supervisor->server.channel = (Channel){0};
  supervisor->memory.was_interrupted = supervisor->last.is_interrupted;
  text_copy(supervisor->failure, NEWS_SIZE, "Forebeat is ending");
  recorder_clear(&supervisor->recorder);
  pthread_mutex_unlock(&supervisor->lock);
  channel_close(&ended);
  channel_close(&server);
}

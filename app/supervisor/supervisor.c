#include "app/supervisor/supervisor.h"

#include <stddef.h>
#include <string.h>

#include "app/devices/devices.h"
#include "base/text.h"

static const double RETRY_S = 1.5;
static const double COMING_BACK_S = 10;  // a server that the user restarts needs its card and name
static const double LONGEST_LEARN_S = 20;  // whoever pressed Learn a pad has gone by then
enum { PLAYED_BAR = 9 };                   // a song that gets so far is no mere trying of the kit

void supervisor_init(Supervisor* supervisor) {
  supervisor->last.is_interrupted = supervisor->settings.was_interrupted;
  supervisor->settings.was_interrupted = true;
}

static bool is_server_down(const Supervisor* supervisor) {
  return own_server_is_there(&supervisor->server) && !supervisor->server.report.is_up;
}

static bool is_outdated(const Supervisor* supervisor) {
  return !player_can_become(&supervisor->orders.told, &supervisor->settings.player);
}

static bool will_stay(const Supervisor* supervisor) {
  return player_is_running(&supervisor->player) && !is_outdated(supervisor) &&
         !is_server_down(supervisor);
}

const Wiring* supervisor_wiring(const Supervisor* supervisor) {
  return will_stay(supervisor) ? &supervisor->player.devices.wiring : NULL;
}

static void tell_changes(Supervisor* supervisor) {
  if (!will_stay(supervisor)) return;
  orders_tell_changes(&supervisor->orders, &supervisor->settings.player, &supervisor->place,
                      &supervisor->player);
}

void supervisor_apply(Supervisor* supervisor) {
  supervisor->changes++;
  tell_changes(supervisor);
}

void supervisor_note_song(Supervisor* supervisor, int song) {
  if (!place_move(&supervisor->place, &supervisor->settings, song)) return;
  supervisor->last.place = (Ramp){0};
  supervisor->changes++;
}

void supervisor_take_list(Supervisor* supervisor, const char* path, const char* last_good,
                          const SetList* list, int64_t edition) {
  AppSettings* settings = &supervisor->settings;
  if (strcmp(path, settings->player.list) != 0) {
    settings->player.song = 0;
    *settings->song_title = '\0';
    text_copy(settings->player.list, PATH_SIZE, path);
  }
  text_copy(settings->player.last_good, SHORT_PATH_SIZE, last_good);
  place_take_list(&supervisor->place, list, edition);
  supervisor_note_song(supervisor, place_find(&supervisor->place, settings));
  supervisor_apply(supervisor);
}

// While there is no server, each new player says the same.
static void take_problem(Supervisor* supervisor, const char* text) {
  if (strcmp(text, supervisor->player.failure) != 0) {
    log_write(supervisor->log, LOG_ERROR, "%s", text);
  }
  text_copy(supervisor->player.problem, NEWS_SIZE, text);
}

static bool start_player(Supervisor* supervisor) {
  static PlayerStart start;
  Channel* channel = &supervisor->orders.channel;
  Error error;
  supervisor->start_s = wall_now_s() + RETRY_S;
  orders_begin(&supervisor->orders, &supervisor->settings.player, &supervisor->place);
  start = (PlayerStart){supervisor->client, supervisor->last, supervisor->orders.told};
  if (own_server_is_there(&supervisor->server)) {
    text_copy(start.client.server, PORT_NAME_SIZE, devices_usual_server());
  }
  if (channel_spawn(channel, PLAYER_COMMAND, &error)) {
    return channel_send(channel, MESSAGE_START, &start, sizeof start);
  }
  take_problem(supervisor, error.text);
  return false;
}

// After a fault, the band may have begun a song by the time that there is another player.
static void let_go(Supervisor* supervisor, bool is_fault) {
  PlayerView* player = &supervisor->player;
  const Readout* display = &player->report.display;
  if (player_is_running(player)) {
    supervisor->last = (LastPlayer){
        .was_there = true,
        .is_interrupted = is_fault || player_is_in_song(player) || display->status.is_interrupted,
        .place = display->place};
  }
  player->report = (LiveReport){0};
  memset(&player->devices, 0, offsetof(DeviceList, at));
  recorder_stop(&supervisor->recorder);
  supervisor->changes++;
}

static void live_through(Supervisor* supervisor, LifeEvent event) {
  const PlayerLife old = supervisor->player.life;
  PlayerLife life = player_life_after(old, event);
  if (old == LIFE_ABSENT && life == LIFE_STARTING && !start_player(supervisor)) {
    life = player_life_after(life, WHEN_FAILED);
  }
  if (player_is_there(old) && !player_is_there(life)) let_go(supervisor, event == WHEN_FAILED);
  supervisor->player.life = life;
}

// Or the next stroke of the gig would become a command.
static void end_forgotten_learning(Supervisor* supervisor, const LiveReport* report) {
  if (report->display.learning != supervisor->player.report.display.learning) {
    supervisor->learn_until_s = wall_now_s() + LONGEST_LEARN_S;
  }
  const bool song_begins = report->status.state && !player_is_in_song(&supervisor->player);
  if (report->display.learning && (song_begins || wall_now_s() > supervisor->learn_until_s)) {
    orders_send(&supervisor->orders, MESSAGE_ORDER, &(Order){.kind = ORDER_LEARN});
  }
}

static void take_report(Supervisor* supervisor, const LiveReport* report) {
  PlayerView* player = &supervisor->player;
  PlayerSettings* told = &supervisor->orders.told;
  const PadMap* pads = &report->display.pads;
  press_guard_follow(&supervisor->presses, player, report);
  end_forgotten_learning(supervisor, report);
  supervisor->has_played |= report->status.bar == PLAYED_BAR && !report->has_drummer;
  if (player_is_running(player) && memcmp(pads, &player->report.display.pads, sizeof *pads) != 0) {
    pads_format(pads, told->pads);
    memcpy(supervisor->settings.player.pads, told->pads, PADS_TEXT_SIZE);
    supervisor->changes++;
  }
  supervisor->changes += !player_is_running(player);
  live_through(supervisor, WHEN_REPORTED);
  player->report = *report;
  player->report_s = wall_now_s();
  *player->problem = *player->failure = '\0';
  recorder_follow(&supervisor->recorder, &report->take);
  tempo_log_follow(&supervisor->tempo_log, report);
  if (!strcmp(told->list, supervisor->settings.player.list)) {
    supervisor_note_song(supervisor, place_of_player(&supervisor->place, &report->display.song));
  }
  tell_changes(supervisor);
}

static void take_devices(Supervisor* supervisor, const DeviceList* devices) {
  DeviceList* known = &supervisor->player.devices;
  const char* taught = devices->wiring.taught_pedal;
  if (!memcmp(known, devices, device_list_size(devices))) return;
  if (*taught && strcmp(taught, known->wiring.taught_pedal) != 0) {
    app_settings_add_pedal(&supervisor->settings, taught);
  }
  memcpy(known, devices, device_list_size(devices));
  app_settings_know_ports(&supervisor->settings, devices);
  supervisor->changes++;
}

static void lose_player(Supervisor* supervisor) {
  PlayerView* player = &supervisor->player;
  text_copy(
      player->failure, NEWS_SIZE,
      *player->problem ? player->problem : "the player has stopped, and is being started again");
  if (player_is_running(player) && !own_server_is_there(&supervisor->server)) {
    supervisor->own_server_s = wall_now_s() + COMING_BACK_S;
  }
  live_through(supervisor, WHEN_FAILED);
}

static bool start_own_server(Supervisor* supervisor) {
  return !*supervisor->client.server && !own_server_is_there(&supervisor->server) &&
         wall_now_s() >= supervisor->own_server_s &&
         own_server_start(&supervisor->server, &(Error){0});
}

// Returns whether there was one.
static bool take_message(Supervisor* supervisor) {
  static PlayerMessage message;
  const int kind = channel_receive(&supervisor->orders.channel, 0, &message, sizeof message);
  if (kind == MESSAGE_REPORT) take_report(supervisor, &message.report);
  if (kind == MESSAGE_HITS) recorder_hear(&supervisor->recorder, &message.hits);
  if (kind == MESSAGE_DEVICES) take_devices(supervisor, &message.devices);
  if (kind == MESSAGE_NEWS) log_news(supervisor->log, "%s", message.text);
  if (kind == MESSAGE_NO_SERVER && start_own_server(supervisor)) {
    live_through(supervisor, WHEN_FAILED);
  } else if (kind == MESSAGE_NO_SERVER || kind == MESSAGE_PROBLEM) {
    take_problem(supervisor, message.text);
  }
  if (kind == CHANNEL_CLOSED) lose_player(supervisor);
  return kind != CHANNEL_QUIET;
}

static void update_server(Supervisor* supervisor) {
  OwnServer* server = &supervisor->server;
  const ServerReport* report = &server->report;
  const char* problem = report->problem.text;
  const bool was_up = report->is_up;
  const bool may_move = !supervisor->has_played && !player_is_in_song(&supervisor->player);
  if (!own_server_update(server, &supervisor->settings.server, may_move)) return;
  supervisor->changes++;
  if (!own_server_is_there(server) && !was_up && *problem) {
    take_problem(supervisor, problem);
    text_copy(supervisor->player.failure, NEWS_SIZE, problem);
  }
  if (!report->is_up || was_up) return;
  supervisor->start_s = 0;
  *supervisor->player.failure = '\0';
  if (*report->card) {
    log_news(supervisor->log, "Sound card: %s, with a buffer of %d frames", report->card,
             report->buffer_frames);
  }
  if (*problem) log_news(supervisor->log, "Nothing can be heard: %s", problem);
}

void supervisor_update(Supervisor* supervisor) {
  const PlayerLife* life = &supervisor->player.life;
  update_server(supervisor);
  while (player_is_there(*life) && take_message(supervisor)) continue;
  if (player_is_there(*life) && (is_outdated(supervisor) || is_server_down(supervisor))) {
    supervisor->start_s = 0;
    live_through(supervisor, is_outdated(supervisor) ? WHEN_OUTDATED : WHEN_FAILED);
  }
  if (*life == LIFE_LEAVING && channel_hang_up(&supervisor->orders.channel)) {
    live_through(supervisor, WHEN_GONE);
  }
  if (wall_now_s() >= supervisor->start_s && !is_server_down(supervisor)) {
    live_through(supervisor, WHEN_DUE);
  }
}

void supervisor_end(Supervisor* supervisor) {
  live_through(supervisor, WHEN_QUIT);
  supervisor->settings.was_interrupted = supervisor->last.is_interrupted;
  recorder_clear(&supervisor->recorder);
  channel_close(&supervisor->orders.channel);
  channel_close(&supervisor->server.channel);
}

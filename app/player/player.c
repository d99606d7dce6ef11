#include "app/player/player.h"

#include <string.h>

#include "app/system/program.h"
#include "base/text.h"

static const double LOOK_S = 0.004;    // between looks for a new report
static const double DEVICES_S = 0.25;  // and at the devices
static const double LONGEST_WAIT_S = 3;

static void send_text(const Channel* app, MessageKind kind, const char* text) {
  char line[NEWS_SIZE];
  text_copy(line, sizeof line, text);
  channel_send(app, (int)kind, line, strlen(line) + 1);
}

static void send_line(void* app, LogLevel level, const char* line) {
  send_text(app, level == LOG_NEWS ? MESSAGE_NEWS : MESSAGE_PROBLEM, line);
}

static void name_ports(AppPlayer* player) {
  RigOptions* options = &player->options;
  List* const lists[CHOSEN_KINDS] = {&options->sources, &options->microphones,
                                     &options->destinations, &options->pedals};
  for (ChosenKind kind = 0; kind < CHOSEN_KINDS; kind++) {
    *lists[kind] = list_of_chosen(&player->start.settings.rig.ports[kind]);
  }
}

static void choose_again(AppPlayer* player, const RigChoice* rig) {
  RigChoice* old = &player->start.settings.rig;
  const bool is_other_kit =
      memcmp(&rig->ports[CHOSEN_KIT], &old->ports[CHOSEN_KIT], sizeof(ChosenPorts)) != 0;
  *old = *rig;
  name_ports(player);
  devices_choose_again(is_other_kit);
}

static void pass_on(const AppPlayer* player, const Order* order) {
  const double end_s = wall_now_s() + LONGEST_WAIT_S;
  while (!live_order(player->live, order) && wall_now_s() < end_s) program_sleep(LOOK_S);
}

// The first time, its sound has to be made, which does not make the press late.
static void play_signal(AppPlayer* player, MessageKind kind, Order* order) {
  const double rate_hz = player->live->playback->rate_hz;
  const double asked_s = wall_now_s();
  order->signal = kind == MESSAGE_DRUMMER  ? signals_drummer(&player->signals, rate_hz)
                  : kind == MESSAGE_CLICKS ? signals_clicks(&player->signals, rate_hz)
                                           : signals_test_sound(&player->signals, rate_hz);
  order->latest_s += wall_now_s() - asked_s;
  pass_on(player, order);
}

// Returns false once the app has gone.
static bool obey(AppPlayer* player, double wait_s) {
  PlayerMessage* message = &player->message;
  const int kind = channel_receive(&player->app, wait_s, message, sizeof *message);
  if (kind == MESSAGE_ORDER) pass_on(player, &message->order);
  if (kind == MESSAGE_RIG) choose_again(player, &message->rig);
  if (kind == MESSAGE_TEST_SOUND || kind == MESSAGE_DRUMMER || kind == MESSAGE_CLICKS) {
    play_signal(player, (MessageKind)kind, &message->order);
  }
  return kind != CHANNEL_CLOSED;
}

// Returns whether all have gone.
static bool send_hits(AppPlayer* player) {
  TakenHits* hits = &player->hits;
  for (;; hits->count = 0) {
    while (hits->count < COUNT_OF(hits->at) &&
           take_feed_next(&player->live->take, &hits->at[hits->count])) {
      hits->count++;
    }
    if (!hits->count) return true;
    if (!channel_send(&player->app, MESSAGE_HITS, hits, sizeof *hits)) return false;
  }
}

// A song's first beat cannot be foreseen, so the news of it must not wait. A take's hits go before
// the report that says it is over.
bool player_update(AppPlayer* player, double wait_s) {
  const LiveReport* report = obey(player, wait_s) ? devices_update() : NULL;
  if (!report) return false;
  if (wall_now_s() >= player->devices_s) {
    DeviceList* devices = &player->message.devices;
    player->devices_s = wall_now_s() + DEVICES_S;
    devices_list(devices);
    channel_send(&player->app, MESSAGE_DEVICES, devices, device_list_size(devices));
  }
  const bool is_news = report->display.time_s != player->report.display.time_s ||
                       report->next_beat.running != player->report.next_beat.running;
  if (is_news && send_hits(player)) {
    player->report = *report;
    channel_send(&player->app, MESSAGE_REPORT, report, sizeof *report);
  }
  return true;
}

static Playback* set_up(const PlayerStart* start, double rate_hz, Log log, Error* error) {
  const PlayerSettings* settings = &start->settings;
  Playback* playback = playback_new(rate_hz, settings->controls, start->client.bundle, log, error);
  if (!playback) return NULL;
  playback_set_text(playback, TEXT_PADS, settings->pads, &(Error){0});
  playback_set_text(playback, TEXT_OSC_HOST, settings->osc_host, &(Error){0});
  if (*settings->list) {
    playback_open_list(playback, settings->list, settings->last_good, settings->song);
  }
  return playback;
}

// The first message is left where it is, since looking for the server may start the process again.
bool player_start(AppPlayer* player, char** words, Error* error) {
  const PlayerStart* start = &player->start;
  const RigChoice* rig = &start->settings.rig;
  const Log log = {send_line, &player->app};
  if (channel_peek(&player->app, LONGEST_WAIT_S, &player->start, sizeof *start) != MESSAGE_START) {
    return fail(error, "the app has not said what to play");
  }
  lock_take(&player->lock, start->client.lock, LONGEST_WAIT_S);  // or we would get another name
  player->options = (RigOptions){.name = start->client.name,
                                 .server = *start->client.server ? start->client.server : NULL,
                                 .outputs = &rig->outputs,
                                 .may_have_moved = !start->last.was_there,
                                 .automatic = true,
                                 .link = rig->link && FOREBEAT_LINK,
                                 .timebase = rig->timebase,
                                 .no_latency = start->client.no_latency,
                                 .words = words,
                                 .word_count = 1};
  name_ports(player);
  const double rate_hz = devices_open(&player->options, log, error);
  player->live = rate_hz > 0 ? live_new(set_up(start, rate_hz, log, error), error) : NULL;
  if (player->live && start->last.is_interrupted) {
    pass_on(player, &(Order){.kind = ORDER_INTERRUPTION, .place = start->last.place});
  }
  return player->live && devices_start(player->live, error);
}

// The app may start a server itself, so it is told apart that there is none.
void player_end(AppPlayer* player, Error* error) {
  if (*error->text || !devices_stop(error)) {
    send_text(&player->app, error->kind == FAILED_NOT_FOUND ? MESSAGE_NO_SERVER : MESSAGE_PROBLEM,
              error->text);
  }
  if (!devices_close()) return;
  live_free(player->live);
  signals_free(&player->signals);
  lock_release(&player->lock);
}

bool player_run(char** words, Error* error) {
  static AppPlayer player;  // since the server's threads may look at it until the process has ended
  memset(&player, 0, sizeof player);
  player.app = channel_to_parent();
  if (!channel_is_open(&player.app)) {
    return fail(error, "%s is only for `forebeat app` to run", *words);
  }
  program_catch_signals();
  Error failure = {0};
  bool goes_on = player_start(&player, words, &failure);
  while (goes_on && !program_is_interrupted()) goes_on = player_update(&player, LOOK_S);
  player_end(&player, &failure);
  return !*failure.text;
}

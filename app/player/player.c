#include "app/player/player.h"

#include <stdarg.h>
#include <stdlib.h>

#include "app/player/messages.h"
#include "app/player/takes.h"
#include "app/rig/live.h"
#include "app/system/channel.h"
#include "app/system/disk.h"
#include "app/system/program.h"
#include "base/text.h"
#include "host-test/complain.h"
#include "system/wall_clock.h"

static const double LOOK_S = 0.004;    // between looks for a new report
static const double DEVICES_S = 0.25;  // and at the devices
static const double LONGEST_WAIT_S = 3;

// Static, since JACK's threads may look at it until the process has ended.
static struct {
  Channel app;
  PlayerStart start;
  RigOptions options;
  Live* live;
  Host* host;
  Remote remote;
  Takes takes;
} player;

static void send_text(MessageKind kind, const char* text) {
  char line[NEWS_SIZE];
  text_copy(line, sizeof line, text);
  line[strcspn(line, "\n")] = '\0';
  channel_send(&player.app, (int)kind, line, strlen(line) + 1);
}

static void send_complaint(const char* line) {
  send_text(MESSAGE_COMPLAINT, strchr(line, ':') + strlen(": "));  // after the program's name
}

__attribute__((format(printf, 1, 2))) static void say(const char* format, ...) {
  char news[NEWS_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(news, sizeof news, format, arguments);
  va_end(arguments);
  send_text(MESSAGE_NEWS, news);
}

static void name_ports(void) {
  RigOptions* options = &player.options;
  List* const lists[CHOSEN_KINDS] = {&options->sources, &options->microphones,
                                     &options->destinations, &options->pedals};
  for (ChosenKind kind = 0; kind < CHOSEN_KINDS; kind++) {
    *lists[kind] = list_of_chosen(&player.start.settings.rig.ports[kind]);
  }
}

static void choose_again(const RigChoice* rig) {
  RigChoice* old = &player.start.settings.rig;
  const bool is_other_kit =
      memcmp(&rig->ports[CHOSEN_KIT], &old->ports[CHOSEN_KIT], sizeof(ChosenPorts)) != 0;
  *old = *rig;
  name_ports();
  live_choose_again(player.live, is_other_kit);
}

// Freewheeling keeps OSC from being aimed before its destination has been set.
static void set_up(Host* host, const PlayerSettings* settings) {
  memcpy(host->controls, settings->controls, sizeof host->controls);
  host_fix_outputs(host);
  *host_control(host, "freewheel") = 1;
  host_set_text(host, TEXT_PADS, settings->pads);
  host_set_text(host, TEXT_OSC_HOST, settings->osc_host);
  SongRequest request = {.song = settings->song};
  text_copy(request.list, sizeof request.list, settings->list);
  text_copy(request.last_good, sizeof request.last_good, settings->last_good);
  host_send_request(host, &request);
  host_run(host, 0);
  host_work(host);
}

static void command(const RemoteCommand* given) {
  const double end_s = wall_now_s() + LONGEST_WAIT_S;
  while (!remote_send(&player.remote, given) && wall_now_s() < end_s) program_sleep(LOOK_S);
}

static void play_take(const TestSignal* take, unsigned outputs, double latest_s) {
  command(&(RemoteCommand){
      .kind = REMOTE_TAKE, .number = (int)outputs, .latest_s = latest_s, .take = take});
}

// The first time, its sound has to be made, which does not make the press late.
static void play_drummer(double latest_s) {
  const bool is_split = player_outputs(&player.start.settings) == OUTPUTS_SPLIT;
  const double left_s = latest_s - wall_now_s();
  const TestSignal* take = takes_drummer(&player.takes, player.host->rate_hz);
  play_take(take, is_split ? 2 : 3, wall_now_s() + left_s);  // in the hall
}

static bool ends_song(const RemoteCommand* given) {
  static const char* const ENDINGS[] = {"stop", "next_song", "previous_song", "reset", NULL};
  return given->kind == REMOTE_CONTROL
             ? is_among(CONTROLS[given->number].symbol, ENDINGS)
             : given->kind == REMOTE_SONG && !*given->text && given->number >= 0;
}

// Returns false once the app has gone.
static bool obey(void) {
  static PlayerMessage message;
  const int kind = channel_receive(&player.app, LOOK_S, &message, sizeof message);
  const RemoteCommand* given = &message.command;
  if (kind == MESSAGE_COMMAND) {
    command(given);
    if (ends_song(given)) play_take(NULL, 0, given->latest_s);
  } else if (kind == MESSAGE_RIG) {
    choose_again(&message.rig);
  } else if (kind == MESSAGE_TEST_SOUND) {
    play_take(takes_test_sound(&player.takes, player.host->rate_hz), 1U << given->number,
              given->latest_s);
  } else if (kind == MESSAGE_DRUMMER) {
    play_drummer(given->latest_s);
  }
  return kind != CHANNEL_CLOSED;
}

static bool play(void) {
  static DeviceList devices;
  const LastPlayer* last = &player.start.last;
  if (last->is_interrupted) {
    command(&(RemoteCommand){.kind = REMOTE_INTERRUPTION, .number = -1, .place = last->place});
  }
  if (!live_start(player.live, player.host, NULL, INFINITY, &player.remote)) return false;
  LiveReport sent = {0};
  double devices_s = 0;
  for (LiveReport report; obey() && live_update(player.live, &report);) {
    if (wall_now_s() >= devices_s) {
      devices_s = wall_now_s() + DEVICES_S;
      live_list_devices(player.live, &devices);
      channel_send(&player.app, MESSAGE_DEVICES, &devices, device_list_size(&devices));
    }
    // A song's first beat cannot be foreseen, so the news of it must not wait.
    if (report.display.time_s == sent.display.time_s &&
        report.next_beat.running == sent.next_beat.running) {
      continue;
    }
    sent = report;
    channel_send(&player.app, MESSAGE_REPORT, &report, sizeof report);
  }
  return live_stop(player.live);
}

// The app may start a server itself, so it is told apart that there is none.
static double join(void) {
  Complaints complaints = {0};
  bool is_absent = false;
  complain_into(&complaints);
  const double rate_hz = live_join(player.live, &is_absent);
  complain_into(NULL);
  if (rate_hz == 0) send_text(is_absent ? MESSAGE_NO_SERVER : MESSAGE_COMPLAINT, complaints.text);
  return rate_hz;
}

// The first message is left where it is until JACK has been found, since looking for it may start
// the process again.
bool player_run(char** words) {
  const PlayerClient* client = &player.start.client;
  const RigChoice* rig = &player.start.settings.rig;
  player.app = channel_to_parent();
  if (!channel_is_open(&player.app) || channel_peek(&player.app, LONGEST_WAIT_S, &player.start,
                                                    sizeof player.start) != MESSAGE_START) {
    return complain("%s is only for `forebeat app` to run", *words);
  }
  complain_through(send_complaint);
  disk_lock(client->lock, LONGEST_WAIT_S);  // or JACK would give us another name
  player.options = (RigOptions){.name = client->name,
                                .server = *client->server ? client->server : NULL,
                                .outputs = &rig->outputs,
                                .may_have_moved = !player.start.last.was_there,
                                .automatic = true,
                                .link = rig->link && FOREBEAT_LINK,
                                .timebase = rig->timebase,
                                .no_latency = client->no_latency,
                                .words = words,
                                .word_count = 1};
  name_ports();
  player.live = live_new(&player.options, say);
  const double rate_hz = join();
  Bundle bundle = {0};
  if (rate_hz > 0 && bundle_open(&bundle, PLUGIN_STAGE8)) {
    player.host = host_new(&bundle, rate_hz, false);
  }
  if (player.host) set_up(player.host, &player.start.settings);
  const bool played = player.host && play();
  live_close(player.live);
  host_free(player.host);
  takes_free(&player.takes);
  bundle_close(&bundle);
  return played;
}

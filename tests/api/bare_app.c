#include "bare_app.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/api/app.h"
#include "app/player/player.h"
#include "app/system/disk.h"

enum { RATE_HZ = 48000, BLOCK = 512, APPS_END = 0, PLAYERS_END = 1 };

typedef struct Letter {
  struct Letter* next;
  int kind;
  size_t size;
  char body[];
} Letter;

static Mutex lock = PTHREAD_MUTEX_INITIALIZER;
static Letter* letters[2];  // for each end
static App app;
static AppPlayer player;
static bool is_spawned;
static Live* live;
static const Sequence* drums;
static size_t next_drum;
static int64_t drums_start;
static cJSON* answer;
static char home[PATH_SIZE];

bool channel_spawn(Channel* channel, const char* command, Error* error) {
  *channel = (Channel){APPS_END, 1, 0};
  is_spawned = true;
  return !strcmp(command, PLAYER_COMMAND) || fail(error, "there is to be no sound server");
}

Channel channel_to_parent(void) { return (Channel){PLAYERS_END, 1, 0}; }

bool channel_send(const Channel* channel, int kind, const void* body, size_t size) {
  Letter* letter = malloc(sizeof *letter + size);
  if (!letter) abort();
  *letter = (Letter){NULL, kind, size};
  memcpy(letter->body, body, size);
  mutex_lock(&lock);
  Letter** last = &letters[!channel->socket];
  while (*last) last = &(*last)->next;
  *last = letter;
  mutex_unlock(&lock);
  return true;
}

int channel_receive(const Channel* channel, double wait_s, void* body, size_t room) {
  (void)wait_s;
  mutex_lock(&lock);
  Letter* letter = letters[channel->socket];
  if (letter) letters[channel->socket] = letter->next;
  mutex_unlock(&lock);
  if (!letter) return CHANNEL_QUIET;
  const int kind = letter->kind;
  memcpy(body, letter->body, letter->size < room ? letter->size : room);
  free(letter);
  return kind;
}

int channel_peek(const Channel* channel, double wait_s, void* body, size_t room) {
  return channel_receive(channel, wait_s, body, room);
}

bool channel_hang_up(Channel* channel) {
  *channel = (Channel){0};
  return true;
}

void channel_close(Channel* channel) { channel_hang_up(channel); }

double devices_open(const RigOptions* options, Log log, Error* error) {
  (void)options, (void)log, (void)error;
  return RATE_HZ;
}

bool devices_start(Live* started, Error* error) {
  (void)error;
  live = started;
  live->listening = true;
  return true;
}

const LiveReport* devices_update(void) { return live_report(live); }
void devices_list(DeviceList* list) { memset(list, 0, sizeof *list); }
void devices_choose_again(bool forgets_kit) { (void)forgets_kit; }
bool devices_stop(Error* error) { return error != NULL; }
bool devices_close(void) { return true; }
const char* devices_usual_server(void) { return ""; }

static void print_line(void* unused, LogLevel level, const char* line) {
  (void)unused, (void)level;
  puts(line);
}

App* bare_app_start(void) {
  char program[PATH_SIZE];
  const char* scratch = getenv("TMPDIR");
  AppOptions options = {.log = {print_line, NULL}};
  (void)snprintf(home, sizeof home, "%s/forebeat-XXXXXX", scratch ? scratch : "/tmp");
  if (!realpath("/proc/self/exe", program) || !mkdtemp(home)) abort();
  (void)snprintf(options.client.bundle, PATH_SIZE, "%s/lv2/forebeat.lv2", dirname(program));
  setenv("XDG_DATA_HOME", home, 1);
  setenv("XDG_STATE_HOME", home, 1);
  memset(&app, 0, sizeof app);
  if (!app_start(&app, &options, &(Error){0})) abort();
  return &app;
}

void bare_app_end(void) {
  app_end(&app);
  if (live) player_end(&player, &(Error){0});
  for (int end = APPS_END; end <= PLAYERS_END; end++) {
    while (channel_receive(&(Channel){.socket = end}, 0, &player.message, 0) >= 0) continue;
  }
  memset(&player, 0, sizeof player);
  live = NULL;
  drums = NULL;
  is_spawned = false;
  cJSON_Delete(answer);
  answer = NULL;
  disk_remove(home);
}

// Time here is far faster than real, so it waits for what is being loaded.
static void run_block(void) {
  Playback* playback = live->playback;
  while (ring_front(&playback->asked, MOST_LOADS) >= 0) usleep(100);
  live_begin(live, BLOCK, 0, true);
  if (drums) playback_hear(playback, drums, &next_drum, drums_start, playback->frame + BLOCK);
  live_end(live, wall_now_s());
}

void bare_app_turn(void) {
  app_update(&app);
  if (is_spawned && !live) {
    player.app = channel_to_parent();
    if (!player_start(&player, NULL, &(Error){0})) abort();
  }
  if (!live) return;
  run_block();
  player_update(&player, 0);
}

const cJSON* bare_app_ask(const char* method, const char* path, const char* name, const void* body,
                          size_t size) {
  const RequestHead head = {method, path, ACCESS_COMMAND, (int64_t)size, name, INFINITY, NULL};
  Request* request = api_begin(&app, &head, NULL);
  for (size_t given = 0; request->state != REQUEST_ANSWERED;) {
    given += request_give(request, (const char*)body + given, size - given);
    if (request->state != REQUEST_BUSY) continue;
    bare_app_turn();
    usleep(1000);
  }
  char* text = cJSON_Print(request->answer);
  request_abandon(request);
  cJSON_Delete(answer);
  answer = cJSON_Parse(text);
  free(text);
  return answer;
}

const cJSON* bare_app_topic(const char* name) {
  char path[PART_SIZE];
  (void)snprintf(path, sizeof path, "/api/topics/%s", name);
  return bare_app_ask("GET", path, NULL, "", 0);
}

void bare_app_drum(const Sequence* midi) {
  drums = midi;
  next_drum = 0;
  drums_start = live->playback->frame;
}

float bare_app_play(double seconds) {
  float peak = 0;
  for (int block = 0; block < seconds * RATE_HZ / BLOCK; block++) {
    bare_app_turn();
    for (int i = 0; i < BLOCK; i++) peak = fmaxf(peak, fabsf(live->playback->out[0][i]));
  }
  return peak;
}

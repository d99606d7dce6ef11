#include "app/server/supervisor.h"

#include "base/text.h"
#include "base/wall_clock.h"

static const double WAIT_S = 0.02, RETRY_S = 1.5;

void supervisor_init(Supervisor* supervisor) { pthread_mutex_init(&supervisor->lock, NULL); }

static Outcome refuse_as_absent(const Supervisor* supervisor) {
  return REFUSE(OUTCOME_UNAVAILABLE, "nothing can be played %s",
                *supervisor->failure ? "until there is a sound server" : "just now");
}

Outcome supervisor_send(const Supervisor* supervisor, MessageKind kind, const void* body,
                        size_t size) {
  const bool sent =
      supervisor->is_running && channel_send(&supervisor->channel, (int)kind, body, size);
  return sent ? OUTCOME_DONE : refuse_as_absent(supervisor);
}

static bool send_command(const Supervisor* supervisor, RemoteKind kind, int number, float value,
                         const char* text) {
  RemoteCommand command = {kind, number, value, NULL, ""};
  text_copy(command.text, sizeof command.text, text);
  return supervisor->is_running &&
         channel_send(&supervisor->channel, MESSAGE_COMMAND, &command,
                      offsetof(RemoteCommand, text) + strlen(command.text) + 1);
}

Outcome supervisor_command(const Supervisor* supervisor, RemoteKind kind, int number, float value,
                           const char* text) {
  return send_command(supervisor, kind, number, value, text) ? OUTCOME_DONE
                                                             : refuse_as_absent(supervisor);
}

// With no songs there is a click to play to. The generated drummer is not also heard by microphone.
static float value_to_tell(const Supervisor* supervisor, int control) {
  const float value = supervisor->memory.player.controls[control];
  const char* symbol = CONTROLS[control].symbol;
  if (!strcmp(symbol, "player") && value == PLAYER_BACKING && !*supervisor->told.list) {
    return PLAYER_CLICK;
  }
  return !strcmp(symbol, "source") && supervisor->report.has_drummer ? SOURCE_MIDI : value;
}

static const char* list_to_tell(const Supervisor* supervisor) {
  return supervisor->songs ? supervisor->memory.player.list : "";
}

// The plugin itself keeps an edit from the song that is playing, but not another list.
static void tell_list(Supervisor* supervisor) {
  const char* list = list_to_tell(supervisor);
  const bool is_same = !strcmp(list, supervisor->told.list);
  if (is_same ? !*list || supervisor->edition == supervisor->told_edition
              : supervisor_is_playing(supervisor)) {
    return;
  }
  if (*list ? send_command(supervisor, REMOTE_SONG, supervisor->memory.player.song, 0, list)
            : send_command(supervisor, REMOTE_TEXT, TEXT_CLIP, 0, "")) {
    text_copy(supervisor->told.list, PATH_SIZE, list);
    supervisor->told_edition = supervisor->edition;
  }
}

static void tell_text(const Supervisor* supervisor, Text text, const char* value, char* told) {
  if (strcmp(value, told) != 0 && send_command(supervisor, REMOTE_TEXT, (int)text, 0, value)) {
    memcpy(told, value, strlen(value) + 1);
  }
}

static bool needs_new_player(const Supervisor* supervisor) {
  return channel_is_open(&supervisor->channel) &&
         !player_can_become(&supervisor->told, &supervisor->memory.player);
}

// Whatever does not go now is tried again with the next report.
static void tell_changes(Supervisor* supervisor) {
  const PlayerSettings* wanted = &supervisor->memory.player;
  PlayerSettings* told = &supervisor->told;
  if (!supervisor->is_running || needs_new_player(supervisor)) return;
  tell_list(supervisor);
  for (int i = 0; i < CONTROL_COUNT; i++) {
    const float value = value_to_tell(supervisor, i);
    if (value != told->controls[i] && send_command(supervisor, REMOTE_CONTROL, i, value, "")) {
      told->controls[i] = value;
    }
  }
  tell_text(supervisor, TEXT_PADS, wanted->pads, told->pads);
  tell_text(supervisor, TEXT_OSC_HOST, wanted->osc_host, told->osc_host);
  if (memcmp(wanted->rig.ports, told->rig.ports, sizeof told->rig.ports) != 0 &&
      channel_send(&supervisor->channel, MESSAGE_RIG, &wanted->rig, sizeof wanted->rig)) {
    told->rig = wanted->rig;
  }
}

void supervisor_apply(Supervisor* supervisor) {
  supervisor->changes++;
  tell_changes(supervisor);
}

void supervisor_note_song(Supervisor* supervisor, int song) {
  Memory* memory = &supervisor->memory;
  if (song < 0 || song >= supervisor->songs) return;
  if (song == memory->player.song && !strcmp(memory->song_title, supervisor->titles[song])) return;
  memory->player.song = song;
  memcpy(memory->song_title, supervisor->titles[song], NAME_SIZE);
  supervisor->changes++;
}

// The nearest song with the remembered title, or else with its number.
static int find_place(const Supervisor* supervisor) {
  const Memory* memory = &supervisor->memory;
  for (int step = 0; step < 2 * MOST_SONGS; step++) {
    const int song = memory->player.song + (step % 2 ? step / 2 + 1 : -step / 2);
    if (song >= 0 && song < supervisor->songs &&
        !strcmp(supervisor->titles[song], memory->song_title)) {
      return song;
    }
  }
  return min_int(memory->player.song, supervisor->songs - 1);
}

void supervisor_take_list(Supervisor* supervisor, const char* path, const SetList* list,
                          int64_t edition) {
  Memory* memory = &supervisor->memory;
  pthread_mutex_lock(&supervisor->lock);
  if (strcmp(path, memory->player.list) != 0) {
    if (!file_is_same(path, memory->player.list)) {
      memory->player.song = 0;
      *memory->song_title = '\0';
    }
    text_copy(memory->player.list, PATH_SIZE, path);
    supervisor->changes++;
  }
  supervisor->songs = list->count;
  supervisor->edition = edition;
  for (int i = 0; i < list->count; i++) {
    memcpy(supervisor->titles[i], list->songs[i].name, NAME_SIZE);
  }
  supervisor_note_song(supervisor, find_place(supervisor));
  tell_changes(supervisor);
  pthread_mutex_unlock(&supervisor->lock);
}

// A report may be from before the player had an edit, and then its numbers are not ours.
static void follow_place(Supervisor* supervisor) {
  const SongReadout* song = &supervisor->report.display.song;
  if (song->number > 0 && song->number == song->chosen && song->count == supervisor->songs &&
      !strcmp(song->song, supervisor->titles[song->number - 1]) &&
      !strcmp(supervisor->told.list, supervisor->memory.player.list)) {
    supervisor_note_song(supervisor, song->number - 1);
  }
}

static void take_report(Supervisor* supervisor, const LiveReport* report) {
  const PadMap* pads = &report->display.pads;
  if (supervisor->is_running && memcmp(pads, &supervisor->report.display.pads, sizeof *pads) != 0) {
    pads_format(pads, supervisor->told.pads);
    memcpy(supervisor->memory.player.pads, supervisor->told.pads, PADS_TEXT_SIZE);
    supervisor->changes++;
  }
  supervisor->is_running = true;
  supervisor->report = *report;
  supervisor->report_s = wall_now_s();
  *supervisor->complaint = *supervisor->failure = '\0';
  recorder_hear(&supervisor->recorder, report);
  follow_place(supervisor);
  tell_changes(supervisor);
}

// While there is no server, each new player says the same.
static void take_message(Supervisor* supervisor, int kind, const PlayerMessage* message) {
  if (kind == MESSAGE_REPORT) take_report(supervisor, &message->report);
  if (kind == MESSAGE_NEWS) supervisor->say("%s", message->text);
  if (kind == MESSAGE_COMPLAINT) {
    if (strcmp(message->text, supervisor->failure) != 0) complain("%s", message->text);
    text_copy(supervisor->complaint, NEWS_SIZE, message->text);
  }
  if (kind != MESSAGE_DEVICES) return;
  const size_t size = device_list_size(&message->devices);
  if (!memcmp(&supervisor->devices, &message->devices, size)) return;
  memcpy(&supervisor->devices, &message->devices, size);
  memory_know_ports(&supervisor->memory, &supervisor->devices);
  supervisor->changes++;
}

static void start_player(Supervisor* supervisor) {
  static PlayerStart start;
  PlayerSettings* told = &supervisor->told;
  supervisor->start_s = wall_now_s() + RETRY_S;
  *told = supervisor->memory.player;
  text_copy(told->list, PATH_SIZE, list_to_tell(supervisor));
  for (int i = 0; i < CONTROL_COUNT; i++) told->controls[i] = value_to_tell(supervisor, i);
  supervisor->told_edition = supervisor->edition;
  start = (PlayerStart){supervisor->client, *told};
  if (channel_spawn(&supervisor->channel, PLAYER_COMMAND)) {
    channel_send(&supervisor->channel, MESSAGE_START, &start, sizeof start);
  }
}

// Returns its channel, to be closed without the lock.
static Channel let_go(Supervisor* supervisor) {
  const Channel channel = supervisor->channel;
  supervisor->channel = (Channel){0};
  supervisor->is_running = false;
  supervisor->report = (LiveReport){0};
  if (supervisor->recorder.purpose) recorder_stop(&supervisor->recorder);
  *supervisor->devices.missing = '\0';
  supervisor->devices.count = 0;
  supervisor->changes++;
  return channel;
}

void supervisor_update(Supervisor* supervisor) {
  static PlayerMessage message;
  const int kind = channel_receive(&supervisor->channel, WAIT_S, &message, sizeof message);
  Channel ended = {0};
  pthread_mutex_lock(&supervisor->lock);
  take_message(supervisor, kind, &message);
  if (kind == CHANNEL_CLOSED) {
    text_copy(supervisor->failure, NEWS_SIZE,
              *supervisor->complaint ? supervisor->complaint
                                     : "the player has stopped, and is being started again");
    ended = let_go(supervisor);
  } else if (needs_new_player(supervisor)) {
    supervisor->start_s = 0;
    ended = let_go(supervisor);
  } else if (!channel_is_open(&supervisor->channel) && wall_now_s() >= supervisor->start_s) {
    start_player(supervisor);
  }
  pthread_mutex_unlock(&supervisor->lock);
  channel_close(&ended);
}

void supervisor_end(Supervisor* supervisor) {
  pthread_mutex_lock(&supervisor->lock);
  Channel ended = let_go(supervisor);
  recorder_clear(&supervisor->recorder);
  pthread_mutex_unlock(&supervisor->lock);
  channel_close(&ended);
}

#include "app/supervisor/orders.h"

#include "base/text.h"

static Outcome refuse_as_absent(const Supervisor* supervisor) {
  return REFUSE(OUTCOME_UNAVAILABLE, "nothing can be played %s",
                *supervisor->failure ? "until there is a sound server" : "just now");
}

static bool send_message(const Supervisor* supervisor, MessageKind kind,
                         const RemoteCommand* command) {
  return supervisor->is_running &&
         channel_send(&supervisor->channel, (int)kind, command,
                      offsetof(RemoteCommand, text) + strlen(command->text) + 1);
}

static bool send_command(const Supervisor* supervisor, RemoteKind kind, int number, float value,
                         const char* text) {
  RemoteCommand command = {.kind = kind, .number = number, .value = value};
  text_copy(command.last_good, sizeof command.last_good, supervisor->memory.player.last_good);
  text_copy(command.text, sizeof command.text, text);
  return send_message(supervisor, MESSAGE_COMMAND, &command);
}

Outcome supervisor_command(const Supervisor* supervisor, RemoteKind kind, int number, float value,
                           const char* text) {
  return send_command(supervisor, kind, number, value, text) ? OUTCOME_DONE
                                                             : refuse_as_absent(supervisor);
}

// Every screen is told, since a pedal or OSC gets no answer.
const char* orders_note_refusal(Supervisor* supervisor, const char* text) {
  text_copy(supervisor->refusal, NEWS_SIZE, text);
  supervisor->refusal_s = wall_now_s();
  return text;
}

Outcome supervisor_check_press(Supervisor* supervisor, double pressed_s) {
  const double now_s = wall_now_s();
  const bool is_late = now_s > pressed_s + LONGEST_DELAY_S || now_s < supervisor->steady_s ||
                       supervisor_is_stalled(supervisor);
  return is_late ? REFUSE(OUTCOME_UNAVAILABLE, "%s", orders_note_refusal(supervisor, TOO_LATE))
                 : OUTCOME_DONE;
}

Outcome supervisor_press(Supervisor* supervisor, MessageKind kind, RemoteCommand command,
                         double pressed_s) {
  const Outcome outcome = supervisor_check_press(supervisor, pressed_s);
  command.latest_s = pressed_s + LONGEST_DELAY_S;
  return outcome != OUTCOME_DONE || send_message(supervisor, kind, &command)
             ? outcome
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

static bool has_same_ports(const RigChoice* a, const RigChoice* b) {
  return !memcmp(a->ports, b->ports, sizeof a->ports) &&
         !memcmp(a->outputs.chosen, b->outputs.chosen, sizeof a->outputs.chosen);
}

// Whatever does not go now is tried again with the next report.
void orders_tell_changes(Supervisor* supervisor) {
  const PlayerSettings* wanted = &supervisor->memory.player;
  PlayerSettings* told = &supervisor->told;
  if (!supervisor->is_running || supervisor_needs_new_player(supervisor)) return;
  tell_list(supervisor);
  for (int i = 0; i < CONTROL_COUNT; i++) {
    const float value = value_to_tell(supervisor, i);
    if (value != told->controls[i] && send_command(supervisor, REMOTE_CONTROL, i, value, "")) {
      told->controls[i] = value;
    }
  }
  tell_text(supervisor, TEXT_PADS, wanted->pads, told->pads);
  tell_text(supervisor, TEXT_OSC_HOST, wanted->osc_host, told->osc_host);
  if (!has_same_ports(&wanted->rig, &told->rig) &&
      channel_send(&supervisor->channel, MESSAGE_RIG, &wanted->rig, sizeof wanted->rig)) {
    told->rig = wanted->rig;
  }
}

void supervisor_apply(Supervisor* supervisor) {
  supervisor->changes++;
  orders_tell_changes(supervisor);
}

void orders_begin(Supervisor* supervisor) {
  PlayerSettings* told = &supervisor->told;
  *told = supervisor->memory.player;
  text_copy(told->list, PATH_SIZE, list_to_tell(supervisor));
  for (int i = 0; i < CONTROL_COUNT; i++) told->controls[i] = value_to_tell(supervisor, i);
  supervisor->told_edition = supervisor->edition;
}

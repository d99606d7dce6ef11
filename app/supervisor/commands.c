#include "app/supervisor/commands.h"
#include "engine/control_refusal.h"

#include <string.h>

bool command_check_at_rest(const Supervisor* supervisor, Error* error) {
  return !player_is_in_song(&supervisor->player) ||
         fail_as(error, FAILED_CONFLICT, "a song is playing: stop it first");
}

bool command_check_in_time(Supervisor* supervisor, double pressed_s, Error* error) {
  return press_guard_check(&supervisor->presses, &supervisor->player, pressed_s, error);
}

static bool send_order(const Supervisor* supervisor, MessageKind kind, const Order* order,
                       Error* error) {
  return (player_is_running(&supervisor->player) &&
          orders_send(&supervisor->orders, kind, order)) ||
         fail_as(error, FAILED_UNAVAILABLE, "nothing can be played %s",
                 *supervisor->player.failure ? "until there is a sound server" : "just now");
}

static bool press(Supervisor* supervisor, MessageKind kind, Order order, double pressed_s,
                  Error* error) {
  order.latest_s = pressed_s + LONGEST_DELAY_S;
  return command_check_in_time(supervisor, pressed_s, error) &&
         send_order(supervisor, kind, &order, error);
}

static bool is_whole_within(double number, int low, int high) {
  return number >= low && number <= high && number == floor(number);
}

static bool change_settings(Supervisor* supervisor, const AppSettings* changed, Error* error) {
  if (changed->player.rig.link && !FOREBEAT_LINK) {
    return fail(error, "Link was left out of this build");
  }
  const bool restarts = !player_can_become(&supervisor->settings.player, &changed->player) ||
                        !server_choices_agree(&supervisor->settings.server, &changed->server);
  if (restarts && !command_check_at_rest(supervisor, error)) return false;
  supervisor->settings = *changed;
  supervisor_apply(supervisor);
  return true;
}

bool command_control(Supervisor* supervisor, const char* symbol, double value, double pressed_s,
                     Error* error) {
  const int number = control_find(symbol);
  if (number < 0) return fail_as(error, FAILED_NOT_FOUND, "there is no control \"%s\"", symbol);
  const Control* control = &CONTROLS[number];
  if (!control_is_input(number) || !strcmp(symbol, "freewheel")) {
    return fail(error, "\"%s\" cannot be set", symbol);
  }
  const float narrowed = fabs(value) < 1e9 ? (float)value : NAN;
  if (control_limit(control, narrowed) != narrowed) return control_refuse(control, error);
  if (control->kind == KIND_TRIGGER && value == 0) return true;
  if (control_is_command(number)) {
    return press(supervisor, MESSAGE_ORDER, order_of_control(number, narrowed), pressed_s, error);
  }
  AppSettings changed = supervisor->settings;
  changed.player.controls[number] = narrowed;
  return change_settings(supervisor, &changed, error);
}

// With no player, it is where the next will start.
bool command_song(Supervisor* supervisor, double number, double pressed_s, Error* error) {
  if (!is_whole_within(number, 1, supervisor->place.songs)) {
    return fail(error, "the list has no such song");
  }
  const int song = (int)number - 1;
  if (player_is_there(supervisor->player.life) && !*supervisor->player.failure) {
    return press(supervisor, MESSAGE_ORDER, (Order){ORDER_SONG, .number = song}, pressed_s, error);
  }
  if (!command_check_in_time(supervisor, pressed_s, error)) return false;
  supervisor_note_song(supervisor, song);
  return true;
}

bool command_section(Supervisor* supervisor, double number, double pressed_s, Error* error) {
  if (!is_whole_within(number, 1, supervisor->player.report.display.song.sections)) {
    return fail(error, "the song has no such section");
  }
  return press(supervisor, MESSAGE_ORDER, (Order){ORDER_SECTION, .number = (int)number - 1},
               pressed_s, error);
}

bool command_practise(Supervisor* supervisor, Practice practice, Error* error) {
  const Order go = {ORDER_PRESS, ROLE_GO, .value = 1};
  return press(supervisor, MESSAGE_ORDER, (Order){ORDER_PRACTICE, .practice = practice},
               wall_now_s(), error) &&
         (practice.section < 0 || press(supervisor, MESSAGE_ORDER, go, wall_now_s(), error));
}

bool command_setup(Supervisor* supervisor, const cJSON* fields, Error* error) {
  AppSettings changed = supervisor->settings;
  return app_settings_take_setup(&changed, fields, error) &&
         change_settings(supervisor, &changed, error);
}

void command_set_keys(Supervisor* supervisor, const AccessKeys* keys) {
  supervisor->settings.keys = *keys;
  supervisor->settings.keys_changed++;
  supervisor_apply(supervisor);
}

bool command_test_sound(Supervisor* supervisor, double output, double pressed_s, Error* error) {
  const int outputs = outputs_count(player_outputs(&supervisor->settings.player));
  if (!is_whole_within(output, 1, outputs)) {
    return fail(error, "there are outputs 1 to %d", outputs);
  }
  return command_check_at_rest(supervisor, error) &&
         press(supervisor, MESSAGE_TEST_SOUND,
               (Order){ORDER_SIGNAL, .number = 1 << ((int)output - 1)}, pressed_s, error);
}

bool command_measure_latency(Supervisor* supervisor, double pressed_s, Error* error) {
  if (supervisor->recorder.purpose) {
    return fail_as(error, FAILED_CONFLICT, "a song is being rehearsed: end that first");
  }
  if (supervisor->player.report.latency_test.is_on) {
    return fail_as(error, FAILED_CONFLICT, "it is being measured already");
  }
  const Order order = {ORDER_SIGNAL, .number = 0xF, .purpose = PURPOSE_MEASURE};
  return command_check_at_rest(supervisor, error) &&
         press(supervisor, MESSAGE_CLICKS, order, pressed_s, error);
}

bool command_get_ready(Supervisor* supervisor, int song, bool* is_ready, Error* error) {
  const PlayerView* player = &supervisor->player;
  *is_ready = place_of_player(&supervisor->place, &player->report.display.song) == song;
  const bool is_on_its_way = !player_is_running(player) && !*player->failure;
  return *is_ready || is_on_its_way ||
         press(supervisor, MESSAGE_ORDER, (Order){ORDER_SONG, .number = song}, wall_now_s(), error);
}

// Its sound goes to the hall.
bool command_drummer(Supervisor* supervisor, Error* error) {
  const bool is_split = player_outputs(&supervisor->settings.player) == OUTPUTS_SPLIT;
  return press(supervisor, MESSAGE_DRUMMER, (Order){ORDER_SIGNAL, .number = is_split ? 2 : 3},
               wall_now_s(), error);
}

// Nobody can count in a recording whose tempo is not known.
bool command_rehearse(Supervisor* supervisor, int song, Purpose purpose, Error* error) {
  Recorder recorder = {0};
  recorder_start(&recorder, purpose, song, supervisor->place.titles[song]);
  const Order order = {ORDER_SONG, song, .purpose = purpose, .take = recorder.number};
  if (!send_order(supervisor, MESSAGE_ORDER, &order, error)) return false;
  recorder_clear(&supervisor->recorder);
  supervisor->recorder = recorder;
  return purpose != PURPOSE_PLAY_ALONG ||
         press(supervisor, MESSAGE_ORDER, (Order){ORDER_PRESS, ROLE_GO, .value = 1}, wall_now_s(),
               error);
}

// Once a rehearsal is over, another song may be playing.
bool command_end_rehearsal(Supervisor* supervisor, Recorder* recorder, Error* error) {
  if (!supervisor->recorder.purpose) {
    return fail_as(error, FAILED_CONFLICT, "no song is being rehearsed");
  }
  if (!supervisor->recorder.is_over) {
    orders_send(&supervisor->orders, MESSAGE_ORDER, &(Order){ORDER_PRESS, ROLE_STOP, .value = 1});
    orders_send(&supervisor->orders, MESSAGE_ORDER, &(Order){ORDER_SONG, .number = -1});
  }
  recorder_stop(&supervisor->recorder);
  *recorder = supervisor->recorder;
  supervisor->recorder = (Recorder){0};
  return true;
}

void command_keep_rehearsal(Supervisor* supervisor, Recorder* recorder) {
  if (supervisor->recorder.purpose) return;
  supervisor->recorder = *recorder;
  *recorder = (Recorder){0};
}

#include "app/supervisor/commands.h"

#include "app/system/program.h"
#include "system/wall_clock.h"

static const double LONGEST_LOADING_S = 5, LOOK_S = 0.05;

static Outcome unlock(Supervisor* supervisor, Outcome outcome) {
  pthread_mutex_unlock(&supervisor->lock);
  return outcome;
}

static Outcome check_at_rest(const Supervisor* supervisor) {
  return supervisor_is_playing(supervisor)
             ? REFUSE(OUTCOME_CONFLICT, "a song is playing: stop it first")
             : OUTCOME_DONE;
}

Outcome refuse_in_song(Supervisor* supervisor) {
  pthread_mutex_lock(&supervisor->lock);
  return unlock(supervisor, check_at_rest(supervisor));
}

Outcome refuse_if_late(Supervisor* supervisor, double pressed_s) {
  pthread_mutex_lock(&supervisor->lock);
  return unlock(supervisor, supervisor_check_press(supervisor, pressed_s));
}

static Outcome press(Supervisor* supervisor, RemoteKind kind, int number, float value,
                     double pressed_s) {
  return supervisor_press(supervisor, MESSAGE_COMMAND,
                          (RemoteCommand){.kind = kind, .number = number, .value = value},
                          pressed_s);
}

static bool is_whole_within(double number, int low, int high) {
  return number >= low && number <= high && number == floor(number);
}

static Outcome change_memory(Supervisor* supervisor, const AppSettings* changed) {
  if (changed->player.rig.link && !FOREBEAT_LINK) {
    return REFUSE(OUTCOME_WRONG, "Link was left out of this build");
  }
  const bool restarts = !player_can_become(&supervisor->memory.player, &changed->player) ||
                        !server_choices_agree(&supervisor->memory.server, &changed->server);
  const Outcome outcome = restarts ? check_at_rest(supervisor) : OUTCOME_DONE;
  if (outcome != OUTCOME_DONE) return outcome;
  supervisor->memory = *changed;
  supervisor_apply(supervisor);
  return outcome;
}

static Outcome set_control(Supervisor* supervisor, int control, float value) {
  AppSettings changed = supervisor->memory;
  changed.player.controls[control] = value;
  return change_memory(supervisor, &changed);
}

Outcome command_control(Supervisor* supervisor, const char* symbol, double value,
                        double pressed_s) {
  const int number = control_find(symbol);
  if (number < 0) return REFUSE(OUTCOME_NOT_FOUND, "there is no control \"%s\"", symbol);
  const Control* control = &CONTROLS[number];
  if (!control_is_input(number) || !strcmp(symbol, "freewheel")) {
    return REFUSE(OUTCOME_WRONG, "\"%s\" cannot be set", symbol);
  }
  const float narrowed = fabs(value) < 1e9 ? (float)value : NAN;
  if (control_limit(control, narrowed) != narrowed) {
    return REFUSE(OUTCOME_WRONG, "\"%s\" must be a %snumber from %.7g to %.7g", symbol,
                  control->kind == KIND_REAL ? "" : "whole ", control->min, control->max);
  }
  if (control->kind == KIND_TRIGGER && value == 0) return OUTCOME_DONE;
  pthread_mutex_lock(&supervisor->lock);
  return unlock(supervisor, control_is_remembered(number)
                                ? set_control(supervisor, number, narrowed)
                                : press(supervisor, REMOTE_CONTROL, number, narrowed, pressed_s));
}

// With no player, it is where the next will start.
static Outcome choose_song(Supervisor* supervisor, int song, double pressed_s) {
  if (channel_is_open(&supervisor->channel) && !*supervisor->failure) {
    return press(supervisor, REMOTE_SONG, song, 0, pressed_s);
  }
  const Outcome outcome = supervisor_check_press(supervisor, pressed_s);
  if (outcome == OUTCOME_DONE) supervisor_note_song(supervisor, song);
  return outcome;
}

Outcome command_song(Supervisor* supervisor, double number, double pressed_s) {
  pthread_mutex_lock(&supervisor->lock);
  return unlock(supervisor, is_whole_within(number, 1, supervisor->songs)
                                ? choose_song(supervisor, (int)number - 1, pressed_s)
                                : REFUSE(OUTCOME_WRONG, "the list has no such song"));
}

Outcome command_setup(Supervisor* supervisor, const cJSON* fields) {
  pthread_mutex_lock(&supervisor->lock);
  AppSettings changed = supervisor->memory;
  return unlock(supervisor, memory_take_setup(&changed, fields)
                                ? change_memory(supervisor, &changed)
                                : OUTCOME_WRONG);
}

Outcome command_test_sound(Supervisor* supervisor, double output, double pressed_s) {
  pthread_mutex_lock(&supervisor->lock);
  const int outputs = outputs_count(player_outputs(&supervisor->memory.player));
  Outcome outcome = is_whole_within(output, 1, outputs)
                        ? check_at_rest(supervisor)
                        : REFUSE(OUTCOME_WRONG, "there are outputs 1 to %d", outputs);
  if (outcome == OUTCOME_DONE) {
    outcome = supervisor_press(supervisor, MESSAGE_TEST_SOUND,
                               (RemoteCommand){.number = (int)output - 1}, pressed_s);
  }
  return unlock(supervisor, outcome);
}

static bool has_ready(const Supervisor* supervisor, int song) {
  const SongReadout* ready = &supervisor->report.display.song;
  return ready->count == supervisor->songs && ready->number == song + 1 &&
         ready->chosen == song + 1;
}

// The song may be one that the player has yet to hear of, and the player may still be starting. It
// lets go of the lock while it waits.
static Outcome get_ready(Supervisor* supervisor, int song) {
  const double end_s = wall_now_s() + LONGEST_LOADING_S;
  Outcome outcome = check_at_rest(supervisor);
  while (outcome == OUTCOME_DONE && !has_ready(supervisor, song)) {
    if (wall_now_s() > end_s) return REFUSE(OUTCOME_UNAVAILABLE, "the song did not load");
    if (!supervisor_is_starting(supervisor)) {
      outcome = press(supervisor, REMOTE_SONG, song, 0, wall_now_s());
    }
    pthread_mutex_unlock(&supervisor->lock);
    program_sleep(LOOK_S);
    pthread_mutex_lock(&supervisor->lock);
  }
  return outcome;
}

Outcome command_drummer(Supervisor* supervisor, int song) {
  pthread_mutex_lock(&supervisor->lock);
  const Outcome outcome = get_ready(supervisor, song);
  return unlock(supervisor, outcome == OUTCOME_DONE
                                ? supervisor_press(supervisor, MESSAGE_DRUMMER, (RemoteCommand){0},
                                                   wall_now_s())
                                : outcome);
}

// Nobody can count in a recording whose tempo is not known.
Outcome command_rehearse(Supervisor* supervisor, int song, Purpose purpose) {
  pthread_mutex_lock(&supervisor->lock);
  Outcome outcome = get_ready(supervisor, song);
  if (outcome == OUTCOME_DONE) {
    outcome = supervisor_command(supervisor, REMOTE_SONG, song, (float)purpose, "");
  }
  if (outcome != OUTCOME_DONE) return unlock(supervisor, outcome);
  recorder_start(&supervisor->recorder, purpose, song, supervisor->titles[song]);
  if (purpose == PURPOSE_PLAY_ALONG) {
    outcome = press(supervisor, REMOTE_CONTROL, control_find("go"), 1, wall_now_s());
  }
  return unlock(supervisor, outcome);
}

// Once a rehearsal is over, another song may be playing.
Outcome command_end_rehearsal(Supervisor* supervisor, Recorder* recorder) {
  pthread_mutex_lock(&supervisor->lock);
  if (!supervisor->recorder.purpose) {
    return unlock(supervisor, REFUSE(OUTCOME_CONFLICT, "no song is being rehearsed"));
  }
  if (supervisor->recorder.stage != RECORDER_OVER && supervisor->is_running) {
    supervisor_command(supervisor, REMOTE_CONTROL, control_find("stop"), 1, "");
    supervisor_command(supervisor, REMOTE_SONG, -1, PURPOSE_PERFORM, "");
  }
  recorder_stop(&supervisor->recorder);
  *recorder = supervisor->recorder;
  supervisor->recorder = (Recorder){0};
  return unlock(supervisor, OUTCOME_DONE);
}

void command_keep_rehearsal(Supervisor* supervisor, Recorder* recorder) {
  pthread_mutex_lock(&supervisor->lock);
  if (!supervisor->recorder.purpose) {
    supervisor->recorder = *recorder;
    *recorder = (Recorder){0};
  }
  pthread_mutex_unlock(&supervisor->lock);
  recorder_clear(recorder);
}

// What a user can ask of the player.
//
// `pressed_s` is when the user asked, by wall_now_s(). What is not a setting is refused if it is
// late.
#pragma once

#include "app/supervisor/supervisor.h"

/// Sets an input control. 1 presses a trigger.
bool command_control(Supervisor* supervisor, const char* symbol, double value, double pressed_s,
                     Error* error);

/// From 1. It ends any other that is playing.
bool command_song(Supervisor* supervisor, double number, double pressed_s, Error* error);

/// From 1, of the song as it is arranged.
bool command_section(Supervisor* supervisor, double number, double pressed_s, Error* error);

/// For the song that is ready. If a section is given, that is counted in.
bool command_practise(Supervisor* supervisor, Practice practice, Error* error);

/// Takes the fields of app_settings_take_setup(): all of them, or none.
bool command_setup(Supervisor* supervisor, const cJSON* fields, Error* error);

void command_set_keys(Supervisor* supervisor, const AccessKeys* keys);

/// The output is from 1.
bool command_test_sound(Supervisor* supervisor, double output, double pressed_s, Error* error);

/// Plays the clicks of a latency test, to the hall and the ears.
bool command_measure_latency(Supervisor* supervisor, double pressed_s, Error* error);

/// Asks for a song, from 0, unless it is ready. The song may be one that the player has yet to hear
/// of, and the player may still be starting, so this is to be called until it is.
bool command_get_ready(Supervisor* supervisor, int song, bool* is_ready, Error* error);

// These two are for a song that is ready.

/// Has the generated drummer play.
bool command_drummer(Supervisor* supervisor, Error* error);

/// Begins to keep what is played.
bool command_rehearse(Supervisor* supervisor, int song, Purpose purpose, Error* error);

/// Stops the song, and hands over what was kept, which is then to be cleared.
bool command_end_rehearsal(Supervisor* supervisor, Recorder* recorder, Error* error);

/// Takes that back, to be ended again, unless another rehearsal has begun.
void command_keep_rehearsal(Supervisor* supervisor, Recorder* recorder);

/// For what would disturb a song.
bool command_check_at_rest(const Supervisor* supervisor, Error* error);

/// For a press that takes a while to act on.
bool command_check_in_time(Supervisor* supervisor, double pressed_s, Error* error);

// What a user can ask of the player, whether by HTTP or by OSC. Any thread may.
//
// `pressed_s` is when the user asked, by wall_now_s(). What is not a setting is refused if it is
// late.
#pragma once

#include "app/supervisor/supervisor.h"

/// Sets an input control. 1 presses a trigger.
Outcome command_control(Supervisor* supervisor, const char* symbol, double value, double pressed_s);

/// From 1. It ends any other that is playing.
Outcome command_song(Supervisor* supervisor, double number, double pressed_s);

/// Takes the fields of memory_take_setup(): all of them, or none.
Outcome command_setup(Supervisor* supervisor, const cJSON* fields);

/// The output is from 1.
Outcome command_test_sound(Supervisor* supervisor, double output, double pressed_s);

/// Gets a song ready, from 0, and has the generated drummer play. It may wait for some seconds.
Outcome command_drummer(Supervisor* supervisor, int song);

/// Gets a song ready in the same way, and begins to keep what is played.
Outcome command_rehearse(Supervisor* supervisor, int song, Purpose purpose);

/// Stops the song, and hands over what was kept, which is then to be cleared.
Outcome command_end_rehearsal(Supervisor* supervisor, Recorder* recorder);

/// Takes that back, to be ended again, unless another rehearsal has begun. It leaves it cleared.
void command_keep_rehearsal(Supervisor* supervisor, Recorder* recorder);

/// For what would disturb a song.
Outcome refuse_in_song(Supervisor* supervisor);

/// For a press that takes a while to act on.
Outcome refuse_if_late(Supervisor* supervisor, double pressed_s);

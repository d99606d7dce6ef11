// What the buttons, pads and trigger ports tell the engine to do. Real-time safe.
#pragma once

#include "engine/engine.h"

void orders_give(Engine* engine, Role role);

/// Gives the order of each trigger that has gone from off to on.
void orders_from_triggers(Engine* engine, const Settings* old, const Settings* new);

void orders_choose_song(Engine* engine, int song);

/// In either mode, and with its notes.
void orders_end_song(Engine* engine);

void orders_expect_song(Engine* engine, const Song* song);

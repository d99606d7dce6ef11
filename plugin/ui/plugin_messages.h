// The window's talk with the plugin, which is all by ports and atoms.
#pragma once

#include "ui/view.h"

void plugin_open(View* view);
void plugin_close(View* view);

/// Keeps the display coming, and makes the writes that were put off. Call it on each idle.
void plugin_idle(View* view, double now_s);

void plugin_receive(View* view, uint32_t port, uint32_t size, uint32_t format, const void* buffer);

void plugin_set(View* view, int control, float value);

/// Sets a control so that the plugin sees it change, even if it has that value already.
void plugin_move(View* view, int control, float value);

void plugin_trigger(View* view, int control);
void plugin_set_text(View* view, Text text, const char* value);

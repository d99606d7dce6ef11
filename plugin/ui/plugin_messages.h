// The window's talk with the plugin, which is all by ports and atoms.
#pragma once

#include "ui/view.h"

void wire_open(View* view);
void wire_close(View* view);

/// Keeps the display coming, and makes the writes that were put off. Call it on each idle.
void wire_idle(View* view, double now_s);

void wire_receive(View* view, uint32_t port, uint32_t size, uint32_t format, const void* buffer);

void wire_set(View* view, int control, float value);

/// Sets a control so that the plugin sees it change, even if it has that value already.
void wire_move(View* view, int control, float value);

void wire_trigger(View* view, int control);
void wire_set_text(View* view, Text text, const char* value);

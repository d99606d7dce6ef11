// What the pointer and the keys do. Positions are in the view's units.
#pragma once

#include "ui/view.h"

enum { KEY_BACKSPACE = '\b', KEY_ENTER = '\r', KEY_ESCAPE = 27 };

void input_move(View* view, double x, double y, bool fine);
void input_press(View* view, double x, double y);
void input_release(View* view);
void input_wheel(View* view, double x, double y, int steps);
void input_key(View* view, char key);

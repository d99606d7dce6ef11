// The X11 window: the only file that knows Xlib.
#pragma once

#include "ui/view.h"

typedef struct X11Window X11Window;

/// `parent` is the host's window, or 0. Returns NULL if there is no usable display.
X11Window* x11_window_open(uintptr_t parent, int width, int height);
void x11_window_close(X11Window* window);

uintptr_t x11_window_id(const X11Window* window);
void x11_window_resize(X11Window* window, int width, int height);

/// Handles what has happened, and draws what has changed. Returns false once the window is gone.
bool x11_window_update(X11Window* window, View* view);

// The X11 window: the only file that knows Xlib.
#pragma once

#include "ui/view.h"

typedef struct Pane Pane;

/// `parent` is the host's window, or 0. Returns NULL if there is no usable display.
Pane* pane_open(uintptr_t parent, int width, int height);
void pane_close(Pane* pane);

uintptr_t pane_id(const Pane* pane);
void pane_resize(Pane* pane, int width, int height);

/// Handles what has happened, and draws what has changed. Returns false once the window is gone.
bool pane_update(Pane* pane, View* view);

// Where everything is.
#pragma once

#include "ui/view.h"

extern const Box TEMPO_BOX, STATE_BOX, BAR_BOX, ERROR_BOX, HELP_BOX;

/// In Interval mode there is no bar, and the ramp has its room too.
Box layout_ramp_box(const View* view);

/// Lists the widgets that the mode and the page call for, and has everything redrawn.
void layout_update(View* view);

/// The topmost widget at a point, or -1.
int layout_widget_at(const View* view, double x, double y);

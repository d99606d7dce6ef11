// Draws the view. Each call skips what lies outside Cairo's clip.
#pragma once

#include "ui/paint.h"

/// What is read from the stool: tempo, push and drag; state, confidence and beat.
void draw_tempo(cairo_t* cr, const View* view);
void draw_state(cairo_t* cr, const View* view);

/// The scrolling ramp, and the part of it that moves.
void draw_ramp(cairo_t* cr, const View* view);
Box draw_ramp_plot(const View* view);

/// The strokes that were heard, each in its drum's row. They take the ramp's place and plot.
void draw_microphone(cairo_t* cr, const View* view);

/// The microphone's level, and what is wrong with it, at the top of whichever card is there.
void draw_level(cairo_t* cr, const View* view);
Box draw_level_box(const View* view);

/// The learned bar, and where its playhead is.
void draw_bar(cairo_t* cr, const View* view);
double draw_playhead_x(const View* view);

/// The song and the next; the section, and the bars until the next.
void draw_song(cairo_t* cr, const View* view);

/// The lines of error and help.
void draw_help(cairo_t* cr, const View* view);

/// Buttons, controls, and any menu on top.
void draw_widgets(cairo_t* cr, const View* view);

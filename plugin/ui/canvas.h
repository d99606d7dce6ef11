// The picture of the view, in which only what has changed is drawn again.
#pragma once

#include <cairo.h>

#include "ui/view.h"

typedef struct {
  int x, y, width, height;
} Pixels;

enum { MOST_PATCHES = 5 };

typedef struct {
  cairo_surface_t* surface;
  cairo_t* cr;
  int width, height;
  double scale, left, top;  ///< the view keeps its shape, in the middle
} Canvas;

void canvas_resize(Canvas* canvas, int width, int height);
void canvas_free(Canvas* canvas);

/// Draws the view's stale parts. Returns how many patches of the picture have changed.
int canvas_update(Canvas* canvas, View* view, Pixels patches[MOST_PATCHES]);

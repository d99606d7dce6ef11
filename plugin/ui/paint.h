// Colours, boxes and text.
#pragma once

#include <cairo.h>

#include "ui/view.h"

typedef enum {
  COLOUR_PAGE = 0x101317,
  COLOUR_CARD = 0x1B2027,
  COLOUR_FIELD = 0x272E38,
  COLOUR_HOVER = 0x353F4C,
  COLOUR_LINE = 0x46515F,
  COLOUR_DIM = 0x9AA6B5,
  COLOUR_TEXT = 0xF2F5F8,
  COLOUR_OURS = 0x4FD6A3,     ///< the pulse and our predictions
  COLOUR_DRUMMER = 0xFFC15E,  ///< what the drummer plays
  COLOUR_COOL = 0x7DB8FF,
  COLOUR_ALARM = 0xFF8A7A,
} Colour;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct {
  double size;
  Colour colour;
  Align align;
  bool bold;
} TextStyle;

void paint_colour(cairo_t* cr, Colour colour);
void paint_rectangle(cairo_t* cr, Box box, Colour colour);
void paint_rounded(cairo_t* cr, Box box, double radius, Colour colour);

/// Writes a line in the middle of a box's height: smaller if it is too wide, and then cut short.
void paint_text(cairo_t* cr, Box box, TextStyle style, const char* format, ...)
    __attribute__((format(printf, 4, 5)));

/// Whether any of a box is to be redrawn.
bool paint_reaches(cairo_t* cr, Box box);

static inline Box inset(Box box, double x, double y) {
  return (Box){box.x + x, box.y + y, box.width - 2 * x, box.height - 2 * y};
}

// Colours, boxes and text.
#pragma once

#include <cairo.h>

#include "ui/view.h"

typedef enum {
  INK_PAGE = 0x101317,
  INK_CARD = 0x1B2027,
  INK_FIELD = 0x272E38,
  INK_HOVER = 0x353F4C,
  INK_LINE = 0x46515F,
  INK_DIM = 0x9AA6B5,
  INK_TEXT = 0xF2F5F8,
  INK_OURS = 0x4FD6A3,     ///< the pulse and our predictions
  INK_DRUMMER = 0xFFC15E,  ///< what the drummer plays
  INK_COOL = 0x7DB8FF,
  INK_ALARM = 0xFF8A7A,
} Ink;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Align;

typedef struct {
  double size;
  Ink ink;
  Align align;
  bool bold;
} Type;

void paint_ink(cairo_t* cr, Ink ink);
void paint_rectangle(cairo_t* cr, Box box, Ink ink);
void paint_rounded(cairo_t* cr, Box box, double radius, Ink ink);

/// Writes a line in the middle of a box's height: smaller if it is too wide, and then cut short.
void paint_text(cairo_t* cr, Box box, Type type, const char* format, ...)
    __attribute__((format(printf, 4, 5)));

/// Whether any of a box is to be redrawn.
bool paint_reaches(cairo_t* cr, Box box);

static inline Box inset(Box box, double x, double y) {
  return (Box){box.x + x, box.y + y, box.width - 2 * x, box.height - 2 * y};
}

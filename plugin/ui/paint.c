#include "ui/paint.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

static const double SMALLEST_SHARE = 0.8;  // of the size asked for, before text is cut short

void paint_colour(cairo_t* cr, Colour colour) {
  cairo_set_source_rgb(cr, (colour >> 16 & 0xFF) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                       (colour & 0xFF) / 255.0);
}

void paint_rectangle(cairo_t* cr, Box box, Colour colour) {
  paint_colour(cr, colour);
  cairo_rectangle(cr, box.x, box.y, box.width, box.height);
  cairo_fill(cr);
}

void paint_rounded(cairo_t* cr, Box box, double radius, Colour colour) {
  const Box centres = inset(box, radius, radius);
  paint_colour(cr, colour);
  cairo_new_path(cr);
  cairo_arc(cr, centres.x + centres.width, centres.y + centres.height, radius, 0, M_PI_2);
  cairo_arc(cr, centres.x, centres.y + centres.height, radius, M_PI_2, M_PI);
  cairo_arc(cr, centres.x, centres.y, radius, M_PI, 3 * M_PI_2);
  cairo_arc(cr, centres.x + centres.width, centres.y, radius, 3 * M_PI_2, 2 * M_PI);
  cairo_fill(cr);
}

// The length of the UTF-8 character that `text` begins with, or 0 if Cairo would refuse it.
static int character_length(const char* text) {
  static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint8_t first = (uint8_t)*text;
  if (first < 0x80) return 1;
  const int length = first < 0xC0 ? 0 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : first < 0xF8 ? 4 : 0;
  uint32_t code = first & 0x7FU >> length;
  for (int i = 1; i < length; i++) {
    if (!is_continuation(text[i])) return 0;
    code = code << 6 | ((uint8_t)text[i] & 0x3F);
  }
  const bool reserved = (code >= 0xD800 && code < 0xE000) || (code >= 0xFDD0 && code < 0xFDF0) ||
                        (code & 0xFFFE) == 0xFFFE;
  return code >= LEAST[length] && code < 0x110000 && !reserved ? length : 0;
}

// Cairo stops drawing for good at text that is not UTF-8, and a file's name may be anything.
static void make_printable(char* text) {
  for (; *text; text += character_length(text)) {
    if (!character_length(text)) *text = '?';
  }
}

static double width_of(cairo_t* cr, const char* text) {
  cairo_text_extents_t extents;
  cairo_text_extents(cr, text, &extents);
  return extents.x_advance;
}

void paint_text(cairo_t* cr, Box box, TextStyle style, const char* format, ...) {
  if (!paint_reaches(cr, box)) return;
  char text[256];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text - sizeof "…", format, arguments);
  va_end(arguments);
  cairo_select_font_face(cr, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                         style.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  make_printable(text);
  cairo_set_font_size(cr, style.size);
  const double size =
      ceil(style.size * clamp(box.width / (width_of(cr, text) + 1), SMALLEST_SHARE, 1) - 0.99);
  cairo_set_font_size(cr, size);
  for (size_t length = strlen(text); length && width_of(cr, text) > box.width;) {
    while (--length && is_continuation(text[length])) continue;
    memcpy(text + length, "…", sizeof "…");
  }
  paint_colour(cr, style.colour);
  cairo_move_to(cr, box.x + (box.width - width_of(cr, text)) * (double)style.align / 2,
                box.y + box.height / 2 + 0.36 * size);
  cairo_show_text(cr, text);
  cairo_new_path(cr);
}

bool paint_reaches(cairo_t* cr, Box box) {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
  cairo_clip_extents(cr, &left, &top, &right, &bottom);
  return box.x < right && box.x + box.width > left && box.y < bottom && box.y + box.height > top;
}

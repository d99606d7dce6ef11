#include "song/follower.h"
#include "ui/draw.h"
#include "ui/layout.h"

static const Type CAPTION = {15, INK_DIM, ALIGN_LEFT, false};

static Box line_of(Box card, double y, double height) {
  return (Box){card.x + 16, card.y + y, card.width - 32, height};
}

static void draw_next(cairo_t* cr, Box card, const char* word, const char* name, Ink ink) {
  const Box line = line_of(card, 116, 44);
  paint_text(cr, (Box){line.x, line.y + 4, 60, line.height}, CAPTION, "%s", word);
  paint_text(cr, (Box){line.x + 60, line.y, line.width - 60, line.height},
             (Type){32, ink, ALIGN_LEFT, true}, "%s", name);
}

static void draw_song(cairo_t* cr, const View* view, Box card) {
  const Programme* programme = &view->display.programme;
  const char* slash = strrchr(view->texts[TEXT_CLIP], '/');
  const char* name = programme->count ? programme->song : slash ? slash + 1 : "";
  paint_rounded(cr, card, 10, INK_CARD);
  paint_text(cr, line_of(card, 8, 24), CAPTION, programme->count ? "Song %d of %d" : "Clip",
             programme->number, programme->count);
  paint_text(cr, line_of(card, 36, 72), (Type){54, INK_TEXT, ALIGN_LEFT, true}, "%s", name);
  if (programme->count) {
    draw_next(cr, card, "Next", *programme->next_song ? programme->next_song : "End of the set",
              INK_DIM);
  }
}

static void draw_section(cairo_t* cr, const View* view, Box card) {
  const Programme* programme = &view->display.programme;
  const bool is_waiting = view->shown.state == STATE_LISTENING && !view->shown.in_break;
  const bool last_bar = programme->bars_left == 1;
  const double count_width = programme->bars_left ? 130 : 0;
  Box name = line_of(card, 36, 72);
  name.width -= count_width;
  paint_rounded(cr, card, 10, INK_CARD);
  paint_text(cr, line_of(card, 8, 24), CAPTION,
             is_waiting && programme->sections ? "Starts at" : "Section");
  paint_text(cr, name, (Type){54, *programme->section ? INK_OURS : INK_LINE, ALIGN_LEFT, true},
             "%s", *programme->section ? programme->section : "–");
  if (!programme->bars_left) return;
  paint_text(cr, line_of(card, 8, 24), (Type){15, INK_DIM, ALIGN_RIGHT, false},
             last_bar ? "Last bar" : "Bars to go");
  paint_text(cr, (Box){name.x + name.width, name.y, count_width, name.height},
             (Type){66, last_bar ? INK_DRUMMER : INK_TEXT, ALIGN_RIGHT, true}, "%d",
             programme->bars_left);
  const char* next = view->display.repeat ? "Again" : programme->next_section;
  if (programme->sections) {
    draw_next(cr, card, "Then", *next ? next : "The end", last_bar ? INK_DRUMMER : INK_DIM);
  }
}

void draw_programme(cairo_t* cr, const View* view) {
  const Box song = layout_ramp_box(view);
  if (paint_reaches(cr, song)) draw_song(cr, view, song);
  if (paint_reaches(cr, BAR_BOX)) draw_section(cr, view, BAR_BOX);
}

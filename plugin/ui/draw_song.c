#include "song/follower.h"
#include "ui/draw.h"
#include "ui/layout.h"

static const TextStyle CAPTION = {15, COLOUR_DIM, ALIGN_LEFT, false};

static Box line_of(Box card, double y, double height) {
  return (Box){card.x + 16, card.y + y, card.width - 32, height};
}

static void draw_next(cairo_t* cr, Box card, const char* word, const char* name, Colour colour) {
  const Box line = line_of(card, 116, 44);
  paint_text(cr, (Box){line.x, line.y + 4, 60, line.height}, CAPTION, "%s", word);
  paint_text(cr, (Box){line.x + 60, line.y, line.width - 60, line.height},
             (TextStyle){32, colour, ALIGN_LEFT, true}, "%s", name);
}

static void draw_title(cairo_t* cr, const View* view, Box card) {
  const SongReadout* song = &view->display.song;
  const char* slash = strrchr(view->texts[TEXT_CLIP], '/');
  const char* name = song->count ? song->song : slash ? slash + 1 : "";
  paint_rounded(cr, card, 10, COLOUR_CARD);
  paint_text(cr, line_of(card, 8, 24), CAPTION, song->count ? "Song %d of %d" : "Clip",
             song->number, song->count);
  paint_text(cr, line_of(card, 36, 72), (TextStyle){54, COLOUR_TEXT, ALIGN_LEFT, true}, "%s", name);
  if (song->count) {
    draw_next(cr, card, "Next", *song->next_song ? song->next_song : "End of the set", COLOUR_DIM);
  }
}

static void draw_section(cairo_t* cr, const View* view, Box card) {
  const SongReadout* song = &view->display.song;
  const bool is_waiting = view->shown.state == STATE_LISTENING && !view->shown.in_break;
  const bool last_bar = song->bars_left == 1;
  const double count_width = song->bars_left ? 130 : 0;
  Box name = line_of(card, 36, 72);
  name.width -= count_width;
  paint_rounded(cr, card, 10, COLOUR_CARD);
  paint_text(cr, line_of(card, 8, 24), CAPTION,
             is_waiting && song->sections ? "Starts at" : "Section");
  paint_text(cr, name,
             (TextStyle){54, *song->section ? COLOUR_OURS : COLOUR_LINE, ALIGN_LEFT, true}, "%s",
             *song->section ? song->section : "–");
  if (!song->bars_left) return;
  paint_text(cr, line_of(card, 8, 24), (TextStyle){15, COLOUR_DIM, ALIGN_RIGHT, false},
             last_bar ? "Last bar" : "Bars to go");
  paint_text(cr, (Box){name.x + name.width, name.y, count_width, name.height},
             (TextStyle){66, last_bar ? COLOUR_DRUMMER : COLOUR_TEXT, ALIGN_RIGHT, true}, "%d",
             song->bars_left);
  const char* next = view->display.repeat ? "Again" : song->next_section;
  if (song->sections) {
    draw_next(cr, card, "Then", *next ? next : "The end", last_bar ? COLOUR_DRUMMER : COLOUR_DIM);
  }
}

void draw_song(cairo_t* cr, const View* view) {
  const Box song = layout_ramp_box(view);
  if (paint_reaches(cr, song)) draw_title(cr, view, song);
  if (paint_reaches(cr, BAR_BOX)) draw_section(cr, view, BAR_BOX);
}

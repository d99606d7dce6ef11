#include "ui/draw.h"
#include "ui/layout.h"

#define LABEL_WIDTH 52
enum { FAINTEST = 10 };

// From the top, as a kit is written.
static const struct {
  Drum drum;
  const char* name;
} ROWS[DRUMS] = {{DRUM_CRASH, "Crash"}, {DRUM_RIDE, "Ride"},   {DRUM_HAT, "Hi-hat"},
                 {DRUM_TOM, "Toms"},    {DRUM_SNARE, "Snare"}, {DRUM_KICK, "Kick"},
                 {DRUM_PEDAL, "Pedal"}, {DRUM_OTHER, "Other"}};

static Box grid_box(void) {
  return (Box){BAR_BOX.x + 20 + LABEL_WIDTH, BAR_BOX.y + 30, BAR_BOX.width - 34 - LABEL_WIDTH,
               BAR_BOX.height - 38};
}

static double x_of(const View* view, double beats) {
  return grid_box().x + grid_box().width * beats / view_bar_beats(view);
}

double draw_playhead_x(const View* view) {
  const Status* status = &view->display.status;
  return x_of(view, status->beat
                        ? fmin((double)status->beat - 1 + status->phase, view_bar_beats(view))
                        : 0);
}

// A dot's area shows how often and how hard the hit is played.
static void draw_row(cairo_t* cr, const View* view, int row, int beats) {
  const Box grid = grid_box();
  const double pitch = grid.height / (double)DRUMS;
  const double y = grid.y + (row + 0.5) * pitch;
  paint_text(cr, (Box){BAR_BOX.x + 12, y - pitch / 2, LABEL_WIDTH - 4, pitch},
             (TextStyle){12, COLOUR_DIM, ALIGN_LEFT, false}, "%s", ROWS[row].name);
  paint_rectangle(cr, (Box){grid.x, round(y), grid.width, 1}, COLOUR_FIELD);
  paint_colour(cr, COLOUR_DRUMMER);
  for (int cell = 0; cell < beats * SLOTS; cell++) {
    const int strength = view->display.groove[cell][ROWS[row].drum];
    const double x = x_of(view, place_position(cell));
    if (strength < FAINTEST ||
        !paint_reaches(cr, (Box){x - pitch, y - pitch, 2 * pitch, 2 * pitch})) {
      continue;
    }
    cairo_arc(cr, x, y, pitch / 2 * sqrt(strength / 127.0), 0, 2 * M_PI);
    cairo_fill(cr);
  }
}

void draw_bar(cairo_t* cr, const View* view) {
  if (!paint_reaches(cr, BAR_BOX)) return;
  const Box grid = grid_box();
  const int beats = min_int(view_bar_beats(view), MOST_BEATS);
  paint_rounded(cr, BAR_BOX, 10, COLOUR_CARD);
  paint_text(cr, (Box){BAR_BOX.x + 12, BAR_BOX.y + 6, 220, 20},
             (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, false},
             view_value(view, "freeze") > 0 ? "Learned bar, frozen" : "Learned bar");
  for (int beat = 0; beat <= beats; beat++) {
    paint_rectangle(cr, (Box){round(x_of(view, beat)), grid.y, 1, grid.height}, COLOUR_LINE);
  }
  for (int row = 0; row < DRUMS; row++) draw_row(cr, view, row, beats);
  if (view->display.status.beat) {
    paint_rectangle(cr, (Box){draw_playhead_x(view) - 1, grid.y, 2, grid.height}, COLOUR_OURS);
  }
}

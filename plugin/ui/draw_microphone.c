#include "ui/draw.h"
#include "ui/layout.h"

static const double SHOWN_S = 4;
static const double LOWEST_DB = -60, GOOD_FROM_DB = -30, GOOD_TO_DB = -3;
#define ROWS 5
#define LABEL_WIDTH 56
#define VERDICT_WIDTH 120
enum { METER_WIDTH = 150 };

static const char* const ROW_NAMES[ROWS] = {"Cymbals", "Hi-hat", "Toms", "Snare", "Kick"};
static const int ROW_OF[DRUMS] = {
    [DRUM_CRASH] = 0, [DRUM_RIDE] = 0,  [DRUM_HAT] = 1,   [DRUM_PEDAL] = 1,
    [DRUM_TOM] = 2,   [DRUM_OTHER] = 2, [DRUM_SNARE] = 3, [DRUM_KICK] = 4};

Box draw_level_box(const View* view) {
  const Box card = layout_ramp_box(view);
  const double width = VERDICT_WIDTH + METER_WIDTH;
  return (Box){card.x + card.width - 12 - width, card.y + 4, width, 24};
}

static double meter_x(Box meter, double db) {
  return meter.x + meter.width * clamp(1 - db / LOWEST_DB, 0, 1);
}

// Strokes should end between the two marks.
void draw_level(cairo_t* cr, const View* view) {
  static const Colour INKS[] = {[MIC_SILENT] = COLOUR_DIM,
                                [MIC_FINE] = COLOUR_OURS,
                                [MIC_TOO_QUIET] = COLOUR_DRUMMER,
                                [MIC_CLIPPING] = COLOUR_ALARM};
  const Box box = draw_level_box(view);
  if (!paint_reaches(cr, box)) return;
  const Status* status = &view->display.status;
  const MicState state = (MicState)clamp(status->mic_state, MIC_SILENT, MIC_CLIPPING);
  const Box meter = {box.x + VERDICT_WIDTH, box.y + 7, METER_WIDTH, 10};
  const bool wrong = state > MIC_FINE;
  paint_text(cr, (Box){box.x, box.y, VERDICT_WIDTH - 8, box.height},
             (TextStyle){wrong ? 20 : 13, wrong ? INKS[state] : COLOUR_DIM, ALIGN_RIGHT, wrong},
             "%s", state == MIC_FINE ? "level" : mic_state_name(state));
  paint_rectangle(cr, meter, COLOUR_FIELD);
  paint_rectangle(cr, (Box){meter.x, meter.y, meter_x(meter, status->mic_db) - meter.x, 10},
                  INKS[state]);
  paint_rectangle(cr, (Box){meter_x(meter, GOOD_FROM_DB), meter.y - 3, 1, 16}, COLOUR_DIM);
  paint_rectangle(cr, (Box){meter_x(meter, GOOD_TO_DB), meter.y - 3, 1, 16}, COLOUR_DIM);
}

// A dot's area shows how hard the stroke was. Our own notes are faint lines behind them.
static void draw_strokes(cairo_t* cr, const View* view, Box rows) {
  const double pitch = rows.height / ROWS;
  const double margin = pitch / 2;
  for (int ours = 1; ours >= 0; ours--) {
    paint_colour(cr, ours ? COLOUR_LINE : COLOUR_DRUMMER);
    for (unsigned n = 0; n < TRACE_MARKS && n < view->marked; n++) {
      const Mark mark = view->marks[n];
      const double ago = (view->display.time_s - mark.time_s) / SHOWN_S;
      if (mark.predicted != ours || ago < 0 || ago > 1) continue;
      const double x = rows.x + margin + (1 - ago) * (rows.width - 2 * margin);
      if (ours) {
        cairo_rectangle(cr, x, rows.y, 1, rows.height);
      } else {
        cairo_arc(cr, x, rows.y + (ROW_OF[mark.drum % DRUMS] + 0.5) * pitch,
                  0.35 * pitch * sqrt(mark.velocity / 127.0), 0, 2 * M_PI);
      }
      cairo_fill(cr);
    }
  }
}

void draw_microphone(cairo_t* cr, const View* view) {
  const Box card = layout_ramp_box(view);
  if (!paint_reaches(cr, card)) return;
  const Box plot = draw_ramp_plot(view);
  const Box rows = {plot.x + LABEL_WIDTH, plot.y, plot.width - LABEL_WIDTH, plot.height};
  const double pitch = rows.height / ROWS;
  paint_rounded(cr, card, 10, COLOUR_CARD);
  paint_text(cr, (Box){plot.x, card.y + 6, 120, 20}, (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, false},
             "Microphone");
  for (int row = 0; row < ROWS; row++) {
    const double y = rows.y + row * pitch;
    paint_text(cr, (Box){plot.x, y, LABEL_WIDTH - 4, pitch},
               (TextStyle){12, COLOUR_DIM, ALIGN_LEFT, false}, "%s", ROW_NAMES[row]);
    paint_rectangle(cr, (Box){rows.x, round(y + pitch / 2), rows.width, 1}, COLOUR_FIELD);
  }
  draw_strokes(cr, view, rows);
}

#include "ui/draw.h"
#include "ui/layout.h"

static const double SHOWN_S = 4;     // of the past
static const double AHEAD_S = 0.3;   // predictions that are sent but not yet heard
static const double MARK_ROOM = 16;  // above the threshold, for our marks
static const double STRAIGHT = 0.4;  // a point this near a straight line need not be drawn

Box draw_ramp_plot(const View* view) {
  const Box box = layout_ramp_box(view);
  return (Box){box.x + 12, box.y + 30, box.width - 24, box.height - 40};
}

static double x_of(const View* view, Box plot, double time_s) {
  return plot.x + plot.width * (time_s - view->display.time_s + SHOWN_S) / (SHOWN_S + AHEAD_S);
}

static double y_of(Box plot, double phase) {
  return plot.y + plot.height - (plot.height - MARK_ROOM) * phase;
}

static void draw_triangle(cairo_t* cr, double x, double y) {
  cairo_move_to(cr, x - 5, y);
  cairo_rel_line_to(cr, 10, 0);
  cairo_rel_line_to(cr, -5, 10);
  cairo_close_path(cr);
}

// Between two samples the ramp may have been reset. Its slope tells when.
static void trace_reset(cairo_t* cr, const View* view, Box plot, TracePoint before,
                        TracePoint after) {
  const double w = fmax(view->display.status.bpm / 60, 1e-3);
  const double reset_s = fmax(after.time_s - after.phase / w, before.time_s);
  cairo_line_to(cr, x_of(view, plot, reset_s),
                y_of(plot, fmin(before.phase + (reset_s - before.time_s) * w, 1)));
  cairo_line_to(cr, x_of(view, plot, reset_s), y_of(plot, 0));
}

static void draw_trace(cairo_t* cr, const View* view, Box plot) {
  const unsigned first = view->traced > TRACE_POINTS ? view->traced - TRACE_POINTS : 0;
  for (unsigned n = first; n < view->traced; n++) {
    const TracePoint point = view->trace[n % TRACE_POINTS];
    const TracePoint next = view->trace[(n + (n + 1 < view->traced)) % TRACE_POINTS];
    if (x_of(view, plot, next.time_s) < plot.x) continue;
    const double x = x_of(view, plot, point.time_s);
    const double y = y_of(plot, point.phase);
    double from_x = x;
    double from_y = y;
    if (cairo_has_current_point(cr)) cairo_get_current_point(cr, &from_x, &from_y);
    const double share = (x - from_x) / (x_of(view, plot, next.time_s) - from_x + 1e-9);
    const double off_line = from_y + share * (y_of(plot, next.phase) - from_y) - y;
    if (!cairo_has_current_point(cr) || n + 1 == view->traced || fabs(off_line) > STRAIGHT) {
      cairo_line_to(cr, x, y);
    }
    if (next.phase < point.phase - 0.3F) trace_reset(cr, view, plot, point, next);
  }
  paint_colour(cr, COLOUR_OURS);
  cairo_set_line_width(cr, 2);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
  cairo_stroke(cr);
}

// The drummer's hits are bars from below, as tall as they were hard. Ours are triangles above.
static void draw_marks(cairo_t* cr, const View* view, Box plot) {
  for (unsigned n = 0; n < TRACE_MARKS && n < view->marked; n++) {
    const Mark mark = view->marks[n];
    const double x = x_of(view, plot, mark.time_s);
    const double height = 8 + mark.velocity * plot.height / 300;
    if (x < plot.x - 5 || x > plot.x + plot.width + 5) continue;
    if (mark.predicted) {
      paint_colour(cr, COLOUR_OURS);
      draw_triangle(cr, x, plot.y + 1);
      cairo_fill(cr);
    } else {
      paint_rectangle(cr, (Box){x - 1.5, plot.y + plot.height - height, 3, height}, COLOUR_DRUMMER);
    }
  }
}

static void draw_legend(cairo_t* cr, Box box) {
  const TextStyle style = {13, COLOUR_DIM, ALIGN_LEFT, false};
  const double right = box.x + box.width;
  paint_text(cr, (Box){box.x + 12, box.y + 6, 220, 20}, style, "Ramp and threshold");
  paint_rectangle(cr, (Box){right - 196, box.y + 9, 3, 14}, COLOUR_DRUMMER);
  paint_text(cr, (Box){right - 186, box.y + 6, 80, 20}, style, "drummer");
  paint_colour(cr, COLOUR_OURS);
  draw_triangle(cr, right - 92, box.y + 11);
  cairo_fill(cr);
  paint_text(cr, (Box){right - 81, box.y + 6, 76, 20}, style, "predicted");
}

void draw_ramp(cairo_t* cr, const View* view) {
  const Box box = layout_ramp_box(view);
  const Box plot = draw_ramp_plot(view);
  if (!paint_reaches(cr, box)) return;
  paint_rounded(cr, box, 10, COLOUR_CARD);
  draw_legend(cr, box);

  // The lead lowers the threshold.
  const double theta = view_in_beat_mode(view) ? 1 : view_value(view, "theta");
  const double lowered =
      theta - fmax(view_value(view, "lead_ms"), 0) / 1000 * view->display.status.bpm / 60;
  const double threshold_y = round(y_of(plot, fmax(lowered, 0)));
  for (int dash = 0; dash < (int)plot.width; dash += 10) {
    paint_rectangle(cr, (Box){plot.x + dash, threshold_y, 5, 1}, COLOUR_DIM);
  }
  paint_rectangle(cr, (Box){round(x_of(view, plot, view->display.time_s)), plot.y, 1, plot.height},
                  COLOUR_LINE);

  cairo_save(cr);
  cairo_rectangle(cr, plot.x, plot.y, plot.width, plot.height);
  cairo_clip(cr);
  draw_trace(cr, view, plot);
  draw_marks(cr, view, plot);
  cairo_restore(cr);
}

#include "ui/canvas.h"

#include "ui/draw.h"
#include "ui/layout.h"

void canvas_free(Canvas* canvas) {
  cairo_destroy(canvas->cr);
  cairo_surface_destroy(canvas->surface);
}

void canvas_resize(Canvas* canvas, int width, int height) {
  canvas_free(canvas);
  canvas->width = width;
  canvas->height = height;
  canvas->scale = fmin((double)width / VIEW_WIDTH, (double)height / VIEW_HEIGHT);
  canvas->left = floor((width - canvas->scale * VIEW_WIDTH) / 2);
  canvas->top = floor((height - canvas->scale * VIEW_HEIGHT) / 2);
  canvas->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  canvas->cr = cairo_create(canvas->surface);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_set_font_options(canvas->cr, options);
  cairo_font_options_destroy(options);
}

static Pixels pixels_of(const Canvas* canvas, Box box) {
  const int x = (int)(canvas->left + box.x * canvas->scale);
  const int y = (int)(canvas->top + box.y * canvas->scale);
  return (Pixels){x, y, (int)ceil(box.width * canvas->scale) + 1,
                  (int)ceil(box.height * canvas->scale) + 1};
}

static void draw_middle(cairo_t* cr, const View* view) {
  if (view_shows_song(view)) {
    draw_song(cr, view);
  } else {
    (view_has_microphone(view) ? draw_microphone : draw_ramp)(cr, view);
    if (view_in_beat_mode(view)) draw_bar(cr, view);
  }
  if (view_has_microphone(view)) draw_level(cr, view);
}

static void draw_patch(const Canvas* canvas, const View* view, Pixels patch) {
  cairo_t* cr = canvas->cr;
  cairo_save(cr);
  cairo_rectangle(cr, patch.x, patch.y, patch.width, patch.height);
  cairo_clip(cr);
  paint_colour(cr, COLOUR_PAGE);
  cairo_paint(cr);
  cairo_translate(cr, canvas->left, canvas->top);
  cairo_scale(cr, canvas->scale, canvas->scale);
  draw_tempo(cr, view);
  draw_state(cr, view);
  if (!view->show_all) draw_middle(cr, view);
  draw_help(cr, view);
  draw_widgets(cr, view);
  cairo_restore(cr);
}

static int list_patches(const Canvas* canvas, const View* view, Pixels patches[MOST_PATCHES]) {
  if (view->stale == PART_ALL) {
    patches[0] = (Pixels){0, 0, canvas->width, canvas->height};
    return 1;
  }
  const unsigned middle =
      (view_shows_song(view) ? PART_SONG : PART_RAMP | PART_PLAYHEAD | PART_BAR) |
      (view_has_microphone(view) ? PART_LEVEL : 0);
  const unsigned stale = view->stale & (PART_TEMPO | PART_STATE | (view->show_all ? 0 : middle));
  const double x = draw_playhead_x(view);
  const Box swept = {fmin(x, view->playhead_x) - 2, BAR_BOX.y + 28, fabs(x - view->playhead_x) + 4,
                     BAR_BOX.height - 32};
  int count = 0;
  if (stale & PART_TEMPO) patches[count++] = pixels_of(canvas, TEMPO_BOX);
  if (stale & PART_STATE) patches[count++] = pixels_of(canvas, STATE_BOX);
  if (stale & PART_SONG) patches[count++] = pixels_of(canvas, BAR_BOX);
  if (stale & PART_RAMP) patches[count++] = pixels_of(canvas, draw_ramp_plot(view));
  if (stale & PART_LEVEL) patches[count++] = pixels_of(canvas, draw_level_box(view));
  if (stale & (PART_PLAYHEAD | PART_BAR) && view_in_beat_mode(view)) {
    patches[count++] = pixels_of(canvas, stale & PART_BAR ? BAR_BOX : swept);
  }
  return count;
}

int canvas_update(Canvas* canvas, View* view, Pixels patches[MOST_PATCHES]) {
  if (cairo_status(canvas->cr)) return 0;
  const int count = list_patches(canvas, view, patches);
  for (int i = 0; i < count; i++) draw_patch(canvas, view, patches[i]);
  cairo_surface_flush(canvas->surface);
  view->stale = 0;
  view->playhead_x = draw_playhead_x(view);
  return count;
}

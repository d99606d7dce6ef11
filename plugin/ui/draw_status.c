#include "song/follower.h"
#include "ui/draw.h"
#include "ui/layout.h"

static const double PUSH_RANGE_MS = 30;
static const double ON_THE_BEAT_MS = 3;  // less than anyone can hear
static const double FAR_PERCENT = 3;

// What the window says about the state.
typedef struct {
  const char *name, *hint;
  Colour colour;
} Banner;

static Banner waiting_banner(const View* view) {
  const StartRule rule = view->shown.start_rule;
  const bool safe = rule == START_ARMED && !view->shown.armed;
  if (view->shown.in_break) {
    return (Banner){"In a break", safe ? "Come back, or Arm" : "Come back, or count in",
                    COLOUR_DRUMMER};
  }
  if (safe) return (Banner){"Not armed", "Press Arm to start", COLOUR_DIM};
  if (rule == START_ARMED) return (Banner){"Armed", "Count in, or just play", COLOUR_COOL};
  return (Banner){"Listening",
                  rule == START_ANY ? "Count in, or just play" : "Count in, or press Go",
                  COLOUR_DIM};
}

static Banner banner_of(const View* view) {
  static const Banner BANNERS[] = {
      [STATE_COUNTING] = {"Counting in", "Come in on one", COLOUR_TEXT},
      [STATE_FOLLOWING] = {"Following", "", COLOUR_OURS},
      [STATE_COASTING] = {"Coasting", "Waiting for you", COLOUR_DRUMMER},
      [STATE_HOLDING] = {"Holding", "Not following", COLOUR_COOL}};
  if (view_value(view, "enabled") == 0) return (Banner){"Bypassed", "", COLOUR_DIM};
  return view->shown.state == STATE_LISTENING ? waiting_banner(view) : BANNERS[view->shown.state];
}

// How far the tempo is from the one that the song set out at.
static void draw_drift(cairo_t* cr, const Status* status, Box box) {
  if (status->song_bpm <= 0 || status->bpm <= 0) return;
  const double percent = round(100 * (status->bpm / status->song_bpm - 1.0));
  const Colour colour = fabs(percent) >= FAR_PERCENT ? COLOUR_DRUMMER : COLOUR_TEXT;
  paint_text(cr, (Box){box.x, box.y, box.width, 28}, (TextStyle){22, colour, ALIGN_LEFT, true},
             percent == 0 ? "±0 %%" : "%+.0f %%", percent);
  paint_text(cr, (Box){box.x, box.y + 28, box.width, 18},
             (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, false}, "from %.0f", status->song_bpm);
}

static void draw_push(cairo_t* cr, const View* view) {
  const Status* status = &view->shown;
  const bool beat_mode = view_in_beat_mode(view);
  const Box row = {TEMPO_BOX.x + 16, TEMPO_BOX.y + 132, TEMPO_BOX.width - 32, 26};
  const Box meter = {row.x + 200, row.y + 9, row.width - 200, 8};
  const double middle = meter.x + meter.width / 2;
  const double error_ms = status->error_ms;
  const char* early = beat_mode ? "Pushing" : "Early by";
  const char* late = beat_mode ? "Dragging" : "Late by";
  const Box label = {row.x, row.y, 190, row.height};
  paint_rounded(cr, meter, 4, COLOUR_FIELD);
  paint_rectangle(cr, (Box){middle - 1, row.y + 2, 2, row.height - 4}, COLOUR_LINE);
  if (status->state != STATE_FOLLOWING) {
    paint_text(cr, label, (TextStyle){16, COLOUR_DIM, ALIGN_LEFT, false}, "%s",
               banner_of(view).hint);
    return;
  }
  if (fabs(error_ms) < ON_THE_BEAT_MS) {
    paint_text(cr, label, (TextStyle){20, COLOUR_TEXT, ALIGN_LEFT, false}, "On the beat");
  } else {
    paint_text(cr, label, (TextStyle){20, COLOUR_TEXT, ALIGN_LEFT, false}, "%s %.0f ms",
               error_ms < 0 ? early : late, fabs(error_ms));
  }
  const double x = middle + clamp(error_ms / PUSH_RANGE_MS, -1, 1) * (meter.width / 2 - 5);
  paint_rounded(cr, (Box){x - 5, row.y + 1, 10, row.height - 2}, 4, COLOUR_DRUMMER);
}

void draw_tempo(cairo_t* cr, const View* view) {
  if (!paint_reaches(cr, TEMPO_BOX)) return;
  const bool is_playing = view->shown.bpm > 0;
  const float bpm = is_playing ? view->shown.bpm : view->shown.song_bpm;
  const Box digits = {TEMPO_BOX.x + 8, TEMPO_BOX.y + 8, 292, 120};
  paint_rounded(cr, TEMPO_BOX, 10, COLOUR_CARD);
  if (bpm > 0) {
    paint_text(cr, digits,
               (TextStyle){bpm < 999.5 ? 136 : 100, is_playing ? COLOUR_TEXT : COLOUR_DIM,
                           ALIGN_RIGHT, true},
               bpm < 9.95 ? "%.1f" : "%.0f", bpm);
  } else {
    paint_text(cr, digits, (TextStyle){112, COLOUR_LINE, ALIGN_RIGHT, false}, "– – –");
  }
  paint_text(cr, (Box){digits.x + digits.width + 8, digits.y + 86, 66, 28},
             (TextStyle){24, COLOUR_DIM, ALIGN_LEFT, true}, "BPM");
  draw_drift(cr, &view->shown, (Box){digits.x + digits.width + 8, digits.y + 8, 72, 46});
  draw_push(cr, view);
}

// The present beat is the one filled light; the downbeat is the one square.
static void draw_beats(cairo_t* cr, const View* view, Box row, Colour colour) {
  const int beats = view_bar_beats(view);
  const double gap = beats > MOST_BEATS ? 2 : 8;
  const double pitch = (row.width + gap) / beats;
  const double scale = fmin(pitch / 70, 1);
  for (int beat = 1; beat <= beats; beat++) {
    const Box lamp = {row.x + (beat - 1) * pitch, row.y, pitch - gap, row.height};
    const bool lit = beat == view->shown.beat;
    paint_rounded(cr, lamp, beat == 1 ? 6 : fmin(lamp.width, lamp.height) / 2,
                  lit ? colour : COLOUR_FIELD);
    paint_text(
        cr, lamp,
        (TextStyle){scale * (lit ? 66 : 40), lit ? COLOUR_PAGE : COLOUR_LINE, ALIGN_CENTRE, true},
        "%d", beat);
  }
}

static void draw_times(cairo_t* cr, const Status* status, Box row) {
  const char* const names[] = {"Elapsed", "Remaining"};
  const float seconds[] = {status->elapsed_s, status->remaining_s};
  for (int i = 0; i < 2; i++) {
    const Box half = {row.x + i * (row.width + 8) / 2, row.y, (row.width - 8) / 2, row.height};
    paint_rounded(cr, half, 6, COLOUR_FIELD);
    paint_text(cr, (Box){half.x + 12, half.y + 4, 120, 20},
               (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, false}, "%s", names[i]);
    paint_text(cr, (Box){half.x, half.y + 22, half.width - 12, 56},
               (TextStyle){44, COLOUR_TEXT, ALIGN_RIGHT, true}, "%.1f s", seconds[i]);
  }
}

void draw_state(cairo_t* cr, const View* view) {
  if (!paint_reaches(cr, STATE_BOX)) return;
  const Status* status = &view->shown;
  const Banner banner = banner_of(view);
  const Box inner = inset(STATE_BOX, 14, 10);
  const Box meter = {inner.x + inner.width - 170, inner.y + 36, 170, 12};
  paint_rounded(cr, STATE_BOX, 10, COLOUR_CARD);
  paint_text(cr, (Box){inner.x, inner.y, inner.width - 180, 54},
             (TextStyle){50, banner.colour, ALIGN_LEFT, true}, "%s", banner.name);
  paint_text(cr, (Box){meter.x, inner.y + 4, 90, 28},
             (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, false}, "Confidence");
  paint_text(cr, (Box){meter.x + 80, inner.y + 2, 90, 28},
             (TextStyle){24, COLOUR_TEXT, ALIGN_RIGHT, true}, "%.0f %%", 100 * status->confidence);
  paint_rectangle(cr, meter, COLOUR_FIELD);
  paint_rectangle(cr, (Box){meter.x, meter.y, meter.width * status->confidence, meter.height},
                  banner.colour);

  const Box row = {inner.x, inner.y + 64, inner.width, inner.height - 66};
  if (view_in_beat_mode(view)) {
    draw_beats(cr, view, row, banner.colour);
  } else {
    draw_times(cr, status, row);
  }
}

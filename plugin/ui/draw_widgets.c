#include <stdio.h>

#include "base/digits.h"
#include "ui/destination.h"
#include "ui/draw.h"
#include "ui/layout.h"

enum { LABEL_SIZE = 48 };

static void format_value(const Control* control, float value, char text[LABEL_SIZE]) {
  static const char* const NOTES[] = {"C",  "C♯", "D",  "E♭", "E",  "F",
                                      "F♯", "G",  "A♭", "A",  "B♭", "B"};
  static const char* const UNITS[] = {
      [UNIT_NONE] = "",      [UNIT_MS] = " ms", [UNIT_S] = " s",  [UNIT_BPM] = " BPM",
      [UNIT_BARS] = " bars", [UNIT_BEATS] = "", [UNIT_DB] = " dB"};
  const char* label = control_label(control, value);
  if (control->kind == KIND_TOGGLE) label = value > 0 ? "On" : "Off";
  if (control->kind == KIND_TRIGGER) label = "Now";
  if (label) {
    (void)snprintf(text, LABEL_SIZE, "%s", label);
  } else if (control->unit == UNIT_NOTE) {
    (void)snprintf(text, LABEL_SIZE, "%.0f  %s%d", value, NOTES[(int)value % 12],
                   (int)value / 12 - 1);
  } else {
    (void)snprintf(
        text, LABEL_SIZE,
        control->max - control->min <= 1 || control->unit == UNIT_S ? "%.2f%s" : "%.0f%s", value,
        control->unit == UNIT_BARS && value == 1 ? " bar" : UNITS[control->unit]);
  }
}

static void draw_control(cairo_t* cr, const View* view, Widget widget, Colour ground) {
  const Control* control = &CONTROLS[widget.index];
  const float value = view->values[widget.index];
  const Box inner = inset(widget.box, 8, 3);
  const Box line = {inner.x, inner.y + 14, inner.width, 19};
  char text[LABEL_SIZE];
  format_value(control, value, text);
  paint_rounded(cr, widget.box, 6, ground);
  paint_text(cr, (Box){inner.x, inner.y, inner.width, 15},
             (TextStyle){11, COLOUR_DIM, ALIGN_LEFT, false}, "%s", control->name);
  paint_text(cr, line, (TextStyle){15, COLOUR_TEXT, ALIGN_LEFT, false}, "%s", text);
  if (control->kind == KIND_TOGGLE) {
    const Box track = {line.x + line.width - 28, line.y + 3, 28, 14};
    paint_rounded(cr, track, 7, value > 0 ? COLOUR_OURS : COLOUR_LINE);
    paint_rounded(cr, (Box){track.x + 2 + 14 * value, track.y + 2, 10, 10}, 5,
                  value > 0 ? COLOUR_PAGE : COLOUR_DIM);
  } else if (control->kind == KIND_CHOICE) {
    paint_text(cr, line, (TextStyle){13, COLOUR_DIM, ALIGN_RIGHT, false}, "▾");
  } else if (control->kind != KIND_TRIGGER) {
    const double share = (value - control->min) / (control->max - control->min);
    paint_rectangle(cr, (Box){inner.x, inner.y + 34, inner.width, 2}, COLOUR_LINE);
    paint_rectangle(cr, (Box){inner.x, inner.y + 34, inner.width * share, 2}, COLOUR_OURS);
  }
}

static void draw_command(cairo_t* cr, const View* view, Widget widget, Colour ground) {
  const int control = command_control((Role)widget.index);
  const bool holding = view_is_latched(view, (Role)widget.index);
  const bool armed = widget.index == ROLE_ARM && view->shown.armed;
  const bool lit =
      CONTROLS[control].kind == KIND_TOGGLE ? holding : armed || view->values[control] > 0;
  paint_rounded(cr, widget.box, 8, lit ? COLOUR_COOL : ground);
  paint_text(cr, inset(widget.box, 6, 0),
             (TextStyle){widget.box.width > 140 ? 24 : 21, lit ? COLOUR_PAGE : COLOUR_TEXT,
                         ALIGN_CENTRE, true},
             "%s", holding ? "Release" : CONTROLS[control].name);
}

static void draw_learn(cairo_t* cr, const View* view, Widget widget, Colour ground) {
  static const char* const KINDS[PAD_KINDS] = {[PAD_NOTE] = "Pad", [PAD_PROGRAM] = "Program"};
  static const char* const SWITCHES[SWITCH_KINDS] = {"Switch CC", "Latching CC", "Inverted CC"};
  const bool learning = view->display.learning == widget.index;
  char text[LABEL_SIZE] = "Learn a pad";
  for (PadKind kind = 0; kind < PAD_KINDS; kind++) {
    for (int number = 0; number < MIDI_NOTES; number++) {
      if (view->display.pads.roles[kind][number] == widget.index) {
        const int switch_kind = view->display.pads.switch_kinds[number] % SWITCH_KINDS;
        (void)snprintf(text, sizeof text, "%s %d",
                       kind == PAD_CONTROLLER ? SWITCHES[switch_kind] : KINDS[kind], number);
      }
    }
  }
  paint_rounded(cr, widget.box, 6,
                learning                 ? COLOUR_DRUMMER
                : ground == COLOUR_FIELD ? COLOUR_CARD
                                         : ground);
  paint_text(cr, widget.box,
             (TextStyle){12, learning ? COLOUR_PAGE : COLOUR_DIM, ALIGN_CENTRE, learning}, "%s",
             learning ? "Hit it now…" : text);
}

static void draw_text(cairo_t* cr, const View* view, Widget widget, Colour ground) {
  const bool is_clip = widget.index == TEXT_CLIP;
  const bool editing = (int)view->editing == widget.index;
  const Box inner = inset(widget.box, 10, 0);
  const Box field = {inner.x + 58, inner.y, inner.width - 58, inner.height};
  const char* slash = strrchr(view->texts[TEXT_CLIP], '/');
  char destination[TEXT_SIZE];
  destination_format(view, destination);
  if (editing) paint_rounded(cr, widget.box, 6, COLOUR_OURS);
  paint_rounded(cr, editing ? inset(widget.box, 2, 2) : widget.box, 6,
                editing ? COLOUR_PAGE : ground);
  paint_text(cr, inner, (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, false},
             !is_clip                   ? "OSC to"
             : view->display.song.count ? "Set list"
                                        : "Clip");
  if (editing) {
    const size_t hidden = (size_t)max_int((int)strlen(view->draft) - (int)(field.width / 9), 0);
    paint_text(cr, field,
               (TextStyle){15, view->draft_selected ? COLOUR_OURS : COLOUR_TEXT, ALIGN_LEFT, false},
               "%s|", view->draft + hidden);
  } else if (is_clip) {
    paint_text(cr, field, (TextStyle){15, COLOUR_TEXT, ALIGN_LEFT, false}, "%s",
               slash ? slash + 1 : view->texts[TEXT_CLIP]);
  } else {
    paint_text(cr, field, (TextStyle){15, COLOUR_TEXT, ALIGN_LEFT, false}, "%s%s", destination,
               view_value(view, "osc") > 0 ? "" : "  (off)");
  }
}

static bool plays_drums(const View* view) {
  const SongReadout* song = &view->display.song;
  return (song->channels & ~song->mutes) & 1U << MIDI_DRUM_CHANNEL;
}

static void draw_mute(cairo_t* cr, const View* view, Widget widget, Colour ground) {
  const Box inner = inset(widget.box, 10, 0);
  char text[LABEL_SIZE + 16] = "Mute";
  char* end = text + strlen(text);
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    if (view->display.song.mutes & 1U << channel) {
      end = put_digits(stpcpy(end, " "), (uint8_t)(channel + 1));
    }
  }
  const bool offer = plays_drums(view);
  paint_rounded(cr, widget.box, 6, ground);
  paint_text(cr, (Box){inner.x, inner.y, inner.width - 12, inner.height},
             (TextStyle){15, offer ? COLOUR_DRUMMER : COLOUR_TEXT, ALIGN_LEFT, offer}, "%s",
             offer ? "Mute its drums?" : text);
  paint_text(cr, inner, (TextStyle){13, COLOUR_DIM, ALIGN_RIGHT, false}, "▾");
}

static void draw_option(cairo_t* cr, const View* view, Widget widget, bool hovered) {
  const bool mute = view->menu == control_find("mute");
  const bool chosen = mute ? view->display.song.mutes & 1U << widget.index
                           : view->values[view->menu] == (float)widget.index;
  char channel[LABEL_SIZE];
  (void)snprintf(channel, sizeof channel, "%s %d%s", chosen ? "Muted:" : "Channel",
                 widget.index + 1, widget.index == MIDI_DRUM_CHANNEL ? ", drums" : "");
  paint_rectangle(cr, widget.box, hovered ? COLOUR_OURS : COLOUR_LINE);
  paint_text(cr, inset(widget.box, 8, 0),
             (TextStyle){14, hovered ? COLOUR_PAGE : COLOUR_TEXT, ALIGN_LEFT, chosen}, "%s",
             mute ? channel : control_label(&CONTROLS[view->menu], (float)widget.index));
}

static void draw_widget(cairo_t* cr, const View* view, Widget widget, bool hovered) {
  const Colour ground = hovered ? COLOUR_HOVER : COLOUR_FIELD;
  switch (widget.kind) {
    case WIDGET_CONTROL:
      draw_control(cr, view, widget, ground);
      break;
    case WIDGET_COMMAND:
      draw_command(cr, view, widget, ground);
      break;
    case WIDGET_LEARN:
      draw_learn(cr, view, widget, ground);
      break;
    case WIDGET_TEXT:
      draw_text(cr, view, widget, ground);
      break;
    case WIDGET_OPTION:
      draw_option(cr, view, widget, hovered);
      break;
    case WIDGET_MUTE:
      draw_mute(cr, view, widget, ground);
      break;
    case WIDGET_MORE:
      paint_rounded(cr, widget.box, 6, ground);
      paint_text(cr, widget.box, (TextStyle){15, COLOUR_TEXT, ALIGN_CENTRE, false},
                 view->show_all ? "Back to stage" : "All controls");
      break;
    case WIDGET_HEADING:
      paint_text(cr, widget.box, (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, true}, "%s",
                 GROUPS[widget.index].name);
  }
}

void draw_widgets(cairo_t* cr, const View* view) {
  for (int i = 0; i < view->widget_count; i++) {
    if (paint_reaches(cr, view->widgets[i].box)) {
      draw_widget(cr, view, view->widgets[i], i == view->hovered);
    }
  }
}

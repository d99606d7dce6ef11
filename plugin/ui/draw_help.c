#include "osc/problem.h"
#include "ui/destination.h"
#include "ui/draw.h"
#include "ui/layout.h"

static const char* general_help(const View* view) {
  if (view->show_all || !view_shows_song(view)) {
    return "Drag a control or turn the wheel; Shift is finer. Double-click for its default.";
  }
  return (Player)view_value(view, "player") == PLAYER_BACKING
             ? "A pad or footswitch can work each button, and a program change picks a song."
             : "To hear the set list's clips, choose Backing as the Player, under All controls.";
}

static const char* help_for(const View* view) {
  if (view->editing != TEXTS) return "Type, then press Enter. Escape keeps what was there.";
  if (view->hovered < 0) return general_help(view);
  const Widget widget = view->widgets[view->hovered];
  switch (widget.kind) {
    case WIDGET_CONTROL:
      return CONTROLS[widget.index].comment;
    case WIDGET_OPTION:
      if (view->menu != control_find("mute")) return CONTROLS[view->menu].comment;
      // fall through
    case WIDGET_MUTE:
      return "Leaves out channels of the clip, such as its own drums on channel 10.";
    case WIDGET_COMMAND:
      return CONTROLS[command_control((Role)widget.index)].comment;
    case WIDGET_LEARN:
      return "Click, then hit the pad or footswitch that is to work this button.";
    case WIDGET_TEXT:
      return widget.index == TEXT_CLIP
                 ? "Click to choose a MIDI file, an audio file or a set list."
                 : "Click to type where OSC goes: a name or an address, and :port if you like.";
    default:
      return "Switches between the controls that matter now and all of them.";
  }
}

static void draw_notice(cairo_t* cr, const View* view) {
  const TextStyle alarm = {15, COLOUR_ALARM, ALIGN_LEFT, true};
  const char* role = control_label(&CONTROLS[control_find("learn")], view->display.learning);
  if (view->display.learning && role) {
    paint_text(cr, ERROR_BOX, (TextStyle){15, COLOUR_DRUMMER, ALIGN_LEFT, true},
               "Hit the pad, or briefly press the footswitch, for: %s", role);
  } else if (*view->texts[TEXT_ERROR]) {
    paint_text(cr, ERROR_BOX, alarm, "⚠ %s", view->texts[TEXT_ERROR]);
  } else if (port_layout_has_sound(view->layout) && view->traced &&
             view_value(view, "outputs") > (float)view->display.outputs) {
    paint_text(cr, ERROR_BOX, alarm, "⚠ There are only %d outputs: %s",
               outputs_count((Outputs)view->display.outputs),
               view->layout->outputs < MOST_OUTPUTS ? "load Forebeat Stage (8 outputs) for more"
                                                    : "start again with --outputs for more");
  } else if (view->display.osc_problem) {
    char destination[TEXT_SIZE];
    destination_format(view, destination);
    paint_text(cr, ERROR_BOX, alarm, "⚠ Cannot send OSC to %s: %s", destination,
               osc_problem_text((OscProblem)view->display.osc_problem));
  }
}

void draw_help(cairo_t* cr, const View* view) {
  if (paint_reaches(cr, ERROR_BOX)) draw_notice(cr, view);
  paint_text(cr, HELP_BOX, (TextStyle){13, COLOUR_DIM, ALIGN_LEFT, false}, "%s", help_for(view));
}

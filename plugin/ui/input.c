#include "ui/input.h"

#include <stdio.h>
#include <stdlib.h>

#include "ui/destination.h"
#include "ui/layout.h"
#include "ui/plugin_messages.h"

static const double DOUBLE_CLICK_S = 0.35;
static const double DRAG_SPAN = 260;  // a drag this long crosses a control's whole range
static const double FINE = 0.1;

static double step_of(const Control* control) {
  const bool fine = control->max - control->min <= 2 || control->unit == UNIT_S;
  return control->kind == KIND_REAL && fine ? 0.01 : 1;
}

static void set_stepped(View* view, int control, double value) {
  const double step = step_of(&CONTROLS[control]);
  plugin_set(view, control, (float)(step * round(value / step)));
}

static void hover(View* view, int widget) {
  if (widget != view->hovered) view->stale = PART_ALL;
  view->hovered = widget;
}

void input_move(View* view, double x, double y, bool fine) {
  if (view->dragged < 0) {
    hover(view, layout_widget_at(view, x, y));
    return;
  }
  const Control* control = &CONTROLS[view->dragged];
  const double distance = (x - view->drag_x) - (y - view->drag_y);
  const double change = distance / DRAG_SPAN * (control->max - control->min) * (fine ? FINE : 1);
  view->drag_value = clamp(view->drag_value + change, control->min, control->max);
  view->drag_x = x;
  view->drag_y = y;
  view->clicked = -1;
  set_stepped(view, view->dragged, view->drag_value);
}

static void press_control(View* view, int control, double x, double y) {
  const bool twice = view->clicked == control && view->now_s - view->clicked_s < DOUBLE_CLICK_S;
  const ControlKind kind = CONTROLS[control].kind;
  view->clicked = twice ? -1 : control;
  view->clicked_s = view->now_s;
  if (kind == KIND_TRIGGER) {
    plugin_trigger(view, control);
  } else if (twice) {
    plugin_set(view, control, CONTROLS[control].initial);
  } else if (kind == KIND_TOGGLE) {
    plugin_set(view, control, 1 - view->values[control]);
  } else if (kind == KIND_CHOICE) {
    view->menu = control;
  } else {
    view->dragged = control;
    view->drag_x = x;
    view->drag_y = y;
    view->drag_value = view->values[control];
  }
}

static void press_text(View* view, Text text) {
  // A host without a file dialog leaves the path to be typed.
  const LV2UI_Request_Value* request = view->request;
  if (text == TEXT_CLIP) view->chose_clip = true;
  if (text == TEXT_CLIP && request &&
      request->request(request->handle, view->uris.texts[text], view->forge.Path, NULL) <=
          LV2UI_REQUEST_VALUE_BUSY) {
    return;
  }
  view->editing = text;
  view->draft_selected = true;
  memcpy(view->draft, view->texts[text], TEXT_SIZE);
  if (text == TEXT_OSC_HOST) destination_format(view, view->draft);
}

// No shell stands between the user and this path, so "~/" is read here.
static void open_typed_path(View* view, const char* typed) {
  const char* home = strncmp(typed, "~/", 2) ? NULL : getenv("HOME");
  char path[TEXT_SIZE];
  const bool fits = home && snprintf(path, sizeof path, "%s%s", home, typed + 1) < TEXT_SIZE;
  plugin_set_text(view, TEXT_CLIP, fits ? path : typed);
}

static void end_editing(View* view, bool keep) {
  if (keep && !view->draft_selected) {
    if (view->editing == TEXT_OSC_HOST) destination_apply(view, view->draft);
    if (view->editing == TEXT_CLIP) open_typed_path(view, view->draft);
  }
  view->editing = TEXTS;
}

static void choose_option(View* view, int menu, int option) {
  view->clicked = -1;
  if (menu == control_find("mute")) {
    plugin_set(view, menu, (float)((int)view->values[menu] ^ 1 << option));
  } else {
    (menu == control_find("learn") && option ? plugin_move : plugin_set)(view, menu, (float)option);
  }
}

static void press_command(View* view, Role role) {
  const int control = command_control(role);
  if (CONTROLS[control].kind == KIND_TRIGGER) {
    plugin_trigger(view, control);
  } else {
    plugin_move(view, control, view_is_latched(view, role) ? 0 : 1);
  }
}

static void press_widget(View* view, Widget widget, int menu, double x, double y) {
  const Role role = (Role)widget.index;
  switch (widget.kind) {
    case WIDGET_CONTROL:
      press_control(view, widget.index, x, y);
      if (view->menu == menu) view->menu = -1;
      break;
    case WIDGET_OPTION:
      choose_option(view, menu, widget.index);
      break;
    case WIDGET_MUTE:
      if (menu != widget.index) view->menu = widget.index;
      break;
    case WIDGET_COMMAND:
      press_command(view, role);
      break;
    case WIDGET_LEARN:
      plugin_move(view, control_find("learn"),
                  (float)(view->display.learning == role ? ROLE_NONE : role));
      break;
    case WIDGET_TEXT:
      press_text(view, (Text)widget.index);
      break;
    default:
      view->show_all = !view->show_all;
  }
}

void input_press(View* view, double x, double y) {
  const int index = layout_widget_at(view, x, y);
  const int menu = view->menu;
  const Widget widget = view->widgets[max_int(index, 0)];
  view->menu = -1;
  end_editing(view, true);
  if (index >= 0) press_widget(view, widget, menu, x, y);
  layout_update(view);
  hover(view, layout_widget_at(view, x, y));
}

void input_release(View* view) { view->dragged = -1; }

void input_wheel(View* view, double x, double y, int steps) {
  const int index = layout_widget_at(view, x, y);
  if (index < 0 || view->widgets[index].kind != WIDGET_CONTROL) return;
  const int control = view->widgets[index].index;
  if (CONTROLS[control].kind == KIND_TRIGGER) return;
  set_stepped(view, control, view->values[control] + steps * step_of(&CONTROLS[control]));
}

void input_key(View* view, char key) {
  if (view->editing == TEXTS) return;
  view->stale = PART_ALL;
  if (key == KEY_ENTER || key == KEY_ESCAPE) {
    end_editing(view, key == KEY_ENTER);
    return;
  }
  if (key != KEY_BACKSPACE && (key < ' ' || key > '~')) return;
  size_t length = view->draft_selected ? 0 : strlen(view->draft);
  view->draft_selected = false;
  if (key == KEY_BACKSPACE) {
    length -= length > 0;
  } else if (length + 1 < TEXT_SIZE) {
    view->draft[length++] = key;
  }
  view->draft[length] = '\0';
}

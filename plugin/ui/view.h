// All that the window knows: what the plugin has said, and what the user is doing.
#pragma once

#include <lv2/ui/ui.h>

#include "engine/controls.h"
#include "lv2/port_layout.h"
#include "lv2/uris.h"
#include "session/readout.h"

/// Everything is laid out in these units, and scaled to the window as a whole.
#define VIEW_WIDTH 960
#define VIEW_HEIGHT 660
enum { TRACE_POINTS = 256, TRACE_MARKS = 512, MOST_WIDGETS = 112, TEXT_SIZE = 4096 };

typedef struct {
  double x, y, width, height;
} Box;

typedef enum {
  WIDGET_CONTROL,  ///< index: the control
  WIDGET_COMMAND,  ///< index: the Role
  WIDGET_LEARN,    ///< index: the Role
  WIDGET_TEXT,     ///< index: the Text
  WIDGET_MUTE,     ///< index: its control
  WIDGET_MORE,
  WIDGET_HEADING,  ///< index: the Group
  WIDGET_OPTION,  ///< index: the value that it gives the open menu's control; for `mute`, a channel
} WidgetKind;

typedef struct {
  WidgetKind kind;
  int index;
  Box box;
} Widget;

/// The parts that are redrawn apart from each other, as bits.
typedef enum {
  PART_TEMPO = 1,
  PART_STATE = 2,
  PART_RAMP = 4,
  PART_PLAYHEAD = 8,
  PART_BAR = 16,
  PART_SONG = 32,
  PART_LEVEL = 64,
  PART_ALL = 255
} ViewPart;

typedef struct {
  double time_s;
  float phase;
} TracePoint;

typedef struct {
  const PortLayout* layout;
  LV2UI_Write_Function write;
  LV2UI_Controller controller;
  const LV2UI_Request_Value* request;  ///< may be NULL
  Uris uris;
  LV2_Atom_Forge forge;

  float values[CONTROL_COUNT];
  char texts[TEXTS][TEXT_SIZE];
  Readout display;
  Status shown;  ///< the status with its numbers steadied, so that they can be read
  double shown_s;
  TracePoint trace[TRACE_POINTS];  ///< rings, with their counts so far
  Mark marks[TRACE_MARKS];
  unsigned traced, marked;

  Widget widgets[MOST_WIDGETS];  ///< later ones lie on top
  int widget_count;
  bool show_all;
  bool chose_clip;  ///< the user has, at some time
  bool mic_heard;   ///< at any time since the window opened
  int menu;         ///< the control whose menu is open, or -1
  int hovered;      ///< a widget, or -1
  int dragged;      ///< a control, or -1
  double drag_x, drag_y, drag_value;
  int clicked;  ///< the control that was clicked last, or -1
  double clicked_s;
  Text editing;  ///< TEXTS if none
  char draft[TEXT_SIZE];
  bool draft_selected;  ///< the next key replaces it all

  double now_s, watch_s;
  struct {
    double at_s;  ///< 0 if none is pending
    float value;
  } later[CONTROL_COUNT];

  unsigned stale;  ///< the ViewParts to redraw
  double playhead_x;
} View;

static inline float view_value(const View* view, const char* symbol) {
  return view->values[control_find(symbol)];
}

static inline bool view_in_beat_mode(const View* view) {
  return (Mode)view_value(view, "mode") == MODE_BEAT;
}

/// The control that a command's button works: the roles are named after their ports.
static inline int command_control(Role role) { return control_find(role_name(role)); }

/// With a set list or sections, they take the place of the scopes and the controls.
static inline bool view_shows_song(const View* view) {
  const SongReadout* song = &view->display.song;
  return view_in_beat_mode(view) && (song->count || song->sections > 1);
}

static inline bool view_has_microphone(const View* view) {
  const Source source = (Source)view_value(view, "source");
  return port_layout_has_sound(view->layout) &&
         (source == SOURCE_MIC || (source == SOURCE_BOTH && view->mic_heard));
}

/// The beats in the present bar, counting a part of one.
static inline int view_bar_beats(const View* view) {
  const float beats =
      view->shown.bar_beats > 0 ? view->shown.bar_beats : view_value(view, "beats_per_bar");
  return (int)ceilf(clampf(beats, 1, 2 * LONGEST_BAR));
}

/// Whether a command that stays on is on.
static inline bool view_is_latched(const View* view, Role role) {
  return role == ROLE_HOLD ? view->display.hold : role == ROLE_REPEAT && view->display.repeat;
}

#include "ui/layout.h"

#include "song/follower.h"

#define MARGIN 16
#define GAP 8
#define INNER_WIDTH (VIEW_WIDTH - 2 * MARGIN)
#define COLUMNS 6
#define ALL_COLUMNS 8
#define SCOPES_Y 192
enum { COMMANDS_Y = 372, CONTROLS_Y = 472, TEXTS_Y = 572, ROW_HEIGHT = 42 };
enum { HEADING_WIDTH = 66, OPTION_HEIGHT = 24, ALL_ROW_HEIGHT = 40 };

const Box TEMPO_BOX = {MARGIN, 16, 382, 168};
const Box STATE_BOX = {406, 16, 538, 168};
const Box BAR_BOX = {484, SCOPES_Y, 460, 172};
const Box ERROR_BOX = {MARGIN, 610, INNER_WIDTH, 24};
const Box HELP_BOX = {MARGIN, 634, INNER_WIDTH, 22};

static const Role BEAT_COMMANDS[] = {ROLE_GO,   ROLE_TAP,  ROLE_BEAT_ONE, ROLE_HALF, ROLE_DOUBLE,
                                     ROLE_HOLD, ROLE_STOP, ROLE_ARM,      ROLE_NONE};
static const Role SET_COMMANDS[] = {ROLE_REPEAT,        ROLE_NEXT_SECTION, ROLE_LAST_SECTION,
                                    ROLE_PREVIOUS_SONG, ROLE_NEXT_SONG,    ROLE_NONE};

// The controls that matter most: for Interval mode; for Beat mode; and for each of its players.
static const char* const FOR_INTERVAL[] = {"mode", "lead_ms",   "alpha",    "beta",     "theta",
                                           "note", "forgiving", "generate", "per_note", "freeze",
                                           "gate", "osc",       NULL};
static const char* const FOR_BEAT[] = {
    "mode", "player", "lead_ms", "beats_per_bar", "start", "learn", "clock", "osc", NULL};
static const char* const FOR_PLAYER[][5] = {
    [PLAYER_NONE] = {"osc_profile", "osc_lead_ms", "coast_bars", "anchor"},
    [PLAYER_CLICK] = {"subdivision", "velocity", "out_channel", "coast_bars"},
    [PLAYER_SHADOW] = {"sureness", "freeze", "out_channel", "coast_bars"},
    [PLAYER_BASS] = {"root", "chord_channel", "sureness", "out_channel"},
    [PLAYER_BACKING] = {"loop", "coast_bars", "anchor", "count_beats"},
};
static const char* const FOR_SOUNDED_CLICK[] = {"subdivision", "click_db", "count_beats",
                                                "coast_bars", NULL};
static const char* const FOR_RECORDING[] = {"loop", "clip_db", "clip_bpm", "clip_start_s", NULL};

Box layout_ramp_box(const View* view) {
  return (Box){MARGIN, SCOPES_Y, view_in_beat_mode(view) ? BAR_BOX.width : INNER_WIDTH,
               BAR_BOX.height};
}

static void add(View* view, WidgetKind kind, int index, Box box) {
  if (view->widget_count < MOST_WIDGETS) {
    view->widgets[view->widget_count++] = (Widget){kind, index, box};
  }
}

static Box cell(int column, int span, double y, double height) {
  const double pitch = (double)(INNER_WIDTH + GAP) / COLUMNS;
  return (Box){MARGIN + column * pitch, y, span * pitch - GAP, height};
}

static void add_controls(View* view, const char* const* symbols, int* place) {
  for (; *symbols; symbols++, ++*place) {
    const int row = *place / COLUMNS;
    add(view, WIDGET_CONTROL, control_find(*symbols),
        cell(*place % COLUMNS, 1, CONTROLS_Y + row * (ROW_HEIGHT + GAP), ROW_HEIGHT));
  }
}

static bool has_button(const View* view, Role role) {
  if (!view_in_beat_mode(view)) return role == ROLE_TAP || role == ROLE_STOP;
  if (role == ROLE_ARM) return view->shown.start_rule == START_ARMED;
  return (role != ROLE_PREVIOUS_SONG && role != ROLE_NEXT_SONG) || view->display.song.count;
}

static void add_buttons(View* view, const Role* roles, double y) {
  int count = 0;
  for (const Role* role = roles; *role; role++) count += has_button(view, *role);
  const double pitch = (double)(INNER_WIDTH + GAP) / count;
  double x = MARGIN;
  for (const Role* role = roles; *role; role++) {
    if (!has_button(view, *role)) continue;
    add(view, WIDGET_COMMAND, (int)*role, (Box){x, y, pitch - GAP, 66});
    add(view, WIDGET_LEARN, (int)*role, (Box){x, y + 68, pitch - GAP, 24});
    x += pitch;
  }
}

static const char* const* player_controls(const View* view) {
  const Player player = (Player)view_value(view, "player");
  if (player == PLAYER_CLICK && port_layout_has_sound(view->layout)) return FOR_SOUNDED_CLICK;
  return view->display.song.recordings ? FOR_RECORDING : FOR_PLAYER[player];
}

static void add_stage_page(View* view) {
  add_buttons(view, BEAT_COMMANDS, COMMANDS_Y);
  if (view_shows_song(view)) {
    add_buttons(view, SET_COMMANDS, CONTROLS_Y);
    return;
  }
  int place = 0;
  add_controls(view, view_in_beat_mode(view) ? FOR_BEAT : FOR_INTERVAL, &place);
  if (view_in_beat_mode(view)) add_controls(view, player_controls(view), &place);
}

// The commands have buttons on the stage page, which leaves only `learn`, and that goes with
// Main. `mute` is beside the clip.
static bool is_listed_under(int control, Group group) {
  if (control == control_find("learn")) return group == GROUP_MAIN;
  return CONTROLS[control].group == group && control != control_find("freewheel") &&
         control != control_find("mute");
}

static bool has_rows(const View* view, Group group) {
  if (group == GROUP_INTERVAL) return !view_in_beat_mode(view);
  if (group == GROUP_SOUND) return port_layout_has_sound(view->layout);
  return group != GROUP_COMMANDS && (group != GROUP_FOLLOW || view_in_beat_mode(view));
}

static void add_all_page(View* view) {
  const double pitch = (double)(INNER_WIDTH - HEADING_WIDTH + 4) / ALL_COLUMNS;
  const double row_pitch = ALL_ROW_HEIGHT + 2;
  double y = SCOPES_Y - row_pitch;
  for (Group group = 0; group < GROUP_STATUS; group++) {
    if (!has_rows(view, group)) continue;
    add(view, WIDGET_HEADING, (int)group,
        (Box){MARGIN, y + row_pitch, HEADING_WIDTH, ALL_ROW_HEIGHT});
    for (int i = 0, place = 0; i < CONTROL_COUNT; i++) {
      if (!is_listed_under(i, group)) continue;
      const int column = place++ % ALL_COLUMNS;
      if (column == 0) y += row_pitch;
      add(view, WIDGET_CONTROL, i,
          (Box){MARGIN + HEADING_WIDTH + column * pitch, y, pitch - 4, ALL_ROW_HEIGHT});
    }
  }
}

// No menu is longer than that of the roles.
static int list_options(const View* view, int values[ROLES]) {
  const Control* control = &CONTROLS[view->menu];
  const SongReadout* song = &view->display.song;
  int count = 0;
  if (view->menu != control_find("mute")) {
    for (int value = (int)control->min; value <= (int)control->max; value++) {
      if (control_limit(control, (float)value) == (float)value) values[count++] = value;
    }
    return count;
  }
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    if ((song->channels | song->mutes) & 1U << channel) values[count++] = channel;
  }
  return count;
}

static void add_menu(View* view) {
  int values[ROLES];
  const int options = list_options(view, values);
  for (int i = view->widget_count - 1; i >= 0; i--) {
    const WidgetKind kind = view->widgets[i].kind;
    if ((kind != WIDGET_CONTROL && kind != WIDGET_MUTE) || view->widgets[i].index != view->menu) {
      continue;
    }
    const Box box = view->widgets[i].box;
    const double height = options * OPTION_HEIGHT;
    const bool fits_below = box.y + box.height + height < VIEW_HEIGHT;
    const double top = fits_below ? box.y + box.height : fmax(box.y - height, 0);
    for (int n = 0; n < options; n++) {
      add(view, WIDGET_OPTION, values[n],
          (Box){box.x, top + n * OPTION_HEIGHT, box.width, OPTION_HEIGHT});
    }
  }
}

void layout_update(View* view) {
  view->widget_count = 0;
  add(view, WIDGET_TEXT, TEXT_CLIP, cell(0, 2, TEXTS_Y, 34));
  const int has_mute = view->display.song.channels != 0;
  if (has_mute) add(view, WIDGET_MUTE, control_find("mute"), cell(2, 1, TEXTS_Y, 34));
  add(view, WIDGET_TEXT, TEXT_OSC_HOST, cell(2 + has_mute, 3 - has_mute, TEXTS_Y, 34));
  add(view, WIDGET_MORE, 0, cell(5, 1, TEXTS_Y, 34));
  (view->show_all ? add_all_page : add_stage_page)(view);
  if (view->menu >= 0) add_menu(view);
  if (view->hovered >= view->widget_count) view->hovered = -1;
  view->stale = PART_ALL;
}

int layout_widget_at(const View* view, double x, double y) {
  for (int i = view->widget_count - 1; i >= 0; i--) {
    const Box box = view->widgets[i].box;
    const bool inside = x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
    if (inside && view->widgets[i].kind != WIDGET_HEADING) return i;
  }
  return -1;
}

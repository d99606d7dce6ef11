// The one table of controls. The plugin, its Turtle, the window and the docs all read it.
#pragma once

#include "engine/settings.h"

enum { CONTROL_COUNT = 95 };

typedef enum {
  GROUP_MAIN,
  GROUP_FOLLOW,
  GROUP_COMMANDS,
  GROUP_PLAY,
  GROUP_OSC,
  GROUP_LISTEN,
  GROUP_INTERVAL,
  GROUP_SOUND,  ///< these do nothing in the MIDI plugin
  GROUP_STATUS,
  GROUP_COUNT
} Group;

typedef enum {
  KIND_TOGGLE,
  KIND_TRIGGER,
  KIND_CHOICE,
  KIND_INTEGER,
  KIND_REAL,
} ControlKind;

typedef enum {
  UNIT_NONE,
  UNIT_MS,
  UNIT_S,
  UNIT_BPM,
  UNIT_NOTE,
  UNIT_BARS,
  UNIT_BEATS,
  UNIT_DB
} Unit;

typedef struct {
  const char* symbol;
  const char* name;
  Group group;
  ControlKind kind;
  size_t offset;  ///< of its field in Settings, or for an output in Status
  float min, max, initial;
  Unit unit;
  const char* comment;
  /// Names of the values from `min` up, ending in NULL; or NULL. A choice lacks any that is empty.
  const char* const* labels;
} Control;

typedef struct {
  const char* symbol;
  const char* name;
} GroupName;

/// A command that the app's stage shows.
typedef struct {
  Role role;
  const char* keys[2];  ///< that press it, as a browser names them
} StageButton;

extern const Control CONTROLS[];
extern const StageButton STAGE_BUTTONS[];  ///< the last has no role
extern const GroupName GROUPS[GROUP_COUNT];

static inline bool control_is_input(int control) { return CONTROLS[control].group != GROUP_STATUS; }

/// Whether it acts on the song, and is no setting.
static inline bool control_is_command(int control) {
  return CONTROLS[control].group == GROUP_COMMANDS || CONTROLS[control].kind == KIND_TRIGGER;
}

/// The place in the table, or -1.
int control_find(const char* symbol);

/// The command that has the control's symbol as its name, or ROLE_NONE.
Role control_role(int control);

/// The nearest value that the control can have. NaN gives its default.
float control_limit(const Control* control, float value);

/// The name of a value, or NULL.
const char* control_label(const Control* control, float value);

void controls_default(float values[CONTROL_COUNT]);
Settings settings_default(void);
void settings_set(Settings* settings, int control, float value);
float status_get(const Status* status, int control);

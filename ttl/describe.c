// Writes what follows from the tables of controls and presets:
//
//   describe ports | manifest | presets    Turtle, to follow the files beside this one
//   describe reference                     docs/ports.md
//   describe qlcplus                       an input profile for QLC+
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/controls.h"
#include "lv2/port_layout.h"
#include "lv2/uris.h"
#include "lv2/version.h"
#include "presets/presets.h"
#include "qlcplus.h"

static const struct {
  const char *turtle, *text;
} UNITS[] = {
    [UNIT_NONE] = {NULL, ""},
    [UNIT_MS] = {"ms", " ms"},
    [UNIT_S] = {"s", " s"},
    [UNIT_BPM] = {"bpm", " BPM"},
    [UNIT_NOTE] = {"midiNote", ""},
    [UNIT_BARS] = {"bar", " bars"},
    [UNIT_BEATS] = {"beat", " beats"},
    [UNIT_DB] = {"db", " dB"},
};

static const char* const PROPERTIES[] = {
    [KIND_TOGGLE] = "lv2:toggled",
    [KIND_TRIGGER] = "lv2:toggled , pprops:trigger",
    [KIND_CHOICE] = "lv2:integer , lv2:enumeration",
    [KIND_INTEGER] = "lv2:integer",
    [KIND_REAL] = NULL,
};

// Whoever loads the plugin with eight outputs wants them.
static float default_of(const PortLayout* layout, int index) {
  const bool all_outputs = index == control_find("outputs") && layout->outputs == MOST_OUTPUTS;
  return all_outputs ? (float)OUTPUTS_8 : CONTROLS[index].initial;
}

static void write_port(const PortLayout* layout, int index) {
  const Control* control = &CONTROLS[index];
  printf("<%s> lv2:port [\n  a lv2:%sPort , lv2:ControlPort ;\n", layout->uri,
         control_is_input(index) ? "Input" : "Output");
  printf("  lv2:index %d ;\n  lv2:symbol \"%s\" ;\n  lv2:name \"%s\" ;\n  rdfs:comment \"%s\" ;\n",
         (int)layout->first_control + index, control->symbol, control->name, control->comment);
  printf("  pg:group <urn:forebeat:group:%s> ;\n", GROUPS[control->group].symbol);
  if (PROPERTIES[control->kind]) printf("  lv2:portProperty %s ;\n", PROPERTIES[control->kind]);
  if (control->unit) printf("  units:unit units:%s ;\n", UNITS[control->unit].turtle);
  if (index == control_find("enabled")) puts("  lv2:designation lv2:enabled ;");
  const bool freewheel = index == control_find("freewheel");
  if (freewheel) puts("  lv2:designation lv2:freeWheeling ;");
  if (freewheel || (control->group == GROUP_SOUND && !port_layout_has_sound(layout))) {
    puts("  lv2:portProperty pprops:notOnGUI ;");
  }
  for (int i = 0; control->labels && control->labels[i]; i++) {
    if (!*control->labels[i]) continue;
    printf("  lv2:scalePoint [ rdfs:label \"%s\" ; rdf:value %d ] ;\n", control->labels[i],
           (int)control->min + i);
  }
  printf("  lv2:default %.7g ;\n  lv2:minimum %.7g ;\n  lv2:maximum %.7g\n] .\n\n",
         default_of(layout, index), control->min, control->max);
}

static void write_output(const PortLayout* layout, int output) {
  static const char* const PORTS[MOST_OUTPUTS][3] = {
      {"out_l", "Left", "out"},        {"out_r", "Right", "out"}, {"out_3", "Ears left", "ears"},
      {"out_4", "Ears right", "ears"}, {"out_5", "Out 5", NULL},  {"out_6", "Out 6", NULL},
      {"out_7", "Out 7", NULL},        {"out_8", "Out 8", NULL}};
  const char* group = PORTS[output][2];
  printf("<%s> lv2:port [\n  a lv2:OutputPort , lv2:AudioPort ;\n", layout->uri);
  if (group) {
    printf("  pg:group <urn:forebeat:group:%s> ;\n  lv2:designation pg:%s ;\n", group,
           output % 2 ? "right" : "left");
  }
  if (output >= outputs_count(OUTPUTS_STEREO)) puts("  lv2:portProperty lv2:connectionOptional ;");
  printf("  lv2:index %d ;\n  lv2:symbol \"%s\" ;\n  lv2:name \"%s\"\n] .\n\n",
         PORT_FIRST_OUT + output, PORTS[output][0], PORTS[output][1]);
}

static void write_ports(void) {
  for (Group group = 0; group < GROUP_COUNT; group++) {
    printf("<urn:forebeat:group:%s>\n  a pg:%sGroup ;\n  lv2:symbol \"%s\" ;\n",
           GROUPS[group].symbol, group == GROUP_STATUS ? "Output" : "Input", GROUPS[group].symbol);
    printf("  lv2:name \"%s\" ;\n  rdfs:label \"%s\" .\n\n", GROUPS[group].name,
           GROUPS[group].name);
  }
  for (const PortLayout* layout = PORT_LAYOUTS; layout < PORT_LAYOUTS + PLUGIN_KINDS; layout++) {
    printf("<%s> doap:name \"%s\" ; lv2:minorVersion %d ; lv2:microVersion %d .\n\n", layout->uri,
           layout->name, LV2_MINOR, LV2_MICRO);
    for (int i = 0; i < layout->outputs; i++) write_output(layout, i);
    for (int i = 0; i < CONTROL_COUNT; i++) write_port(layout, i);
  }
}

static void begin_preset(const Preset* preset) {
  printf("<%s%s>\n  a pset:Preset ;\n", FOREBEAT_PRESET_PREFIX, preset->name);
  for (int i = 0; i < PLUGIN_KINDS; i++) printf("  lv2:appliesTo <%s> ;\n", PORT_LAYOUTS[i].uri);
}

static void write_manifest(void) {
  for (const Preset* preset = PRESETS; preset < PRESETS + PRESET_COUNT; preset++) {
    begin_preset(preset);
    printf("  rdfs:label \"%s\" ;\n  rdfs:comment \"%s\" ;\n  rdfs:seeAlso <presets.ttl> .\n\n",
           preset->name, preset->comment);
  }
}

static void write_presets(void) {
  for (const Preset* preset = PRESETS; preset < PRESETS + PRESET_COUNT; preset++) {
    begin_preset(preset);
    float value = 0;
    for (int i = 0; i < CONTROL_COUNT; i++) {
      if (!preset_value(preset, i, &value)) continue;
      printf("  lv2:port [ lv2:symbol \"%s\" ; pset:value %.2f ] ;\n", CONTROLS[i].symbol, value);
    }
    printf("  rdfs:label \"%s\" .\n\n", preset->name);
  }
}

static void write_row(int index) {
  const Control* control = &CONTROLS[index];
  printf("| %d | `%s` | %s | ", (int)PORT_LAYOUTS[PLUGIN_MIDI].first_control + index,
         control->symbol, control->name);
  if (control->kind == KIND_TOGGLE || control->kind == KIND_TRIGGER) {
    printf("%s", control->kind == KIND_TOGGLE ? "0 or 1" : "acts on going to 1");
  } else if (control->kind != KIND_CHOICE) {
    printf("%.7g to %.7g%s%s", control->min, control->max, UNITS[control->unit].text,
           control->labels ? "; " : "");
  }
  for (int i = 0; control->labels && control->labels[i]; i++) {
    if (!*control->labels[i]) continue;
    printf("%s%d %s", i ? ", " : "", (int)control->min + i, control->labels[i]);
  }
  if (control_is_input(index)) printf(" | %.7g", control->initial);
  printf(" | %s |\n", control->comment);
}

static void write_reference(void) {
  puts(
      "# Ports\n\n<!-- Made from plugin/engine/control_table.c by `make docs`: do not edit. -->\n\n"
      "| Plugin | Its first ports | Controls |\n| --- | --- | --- |\n"
      "| Forebeat, `" FOREBEAT_URI
      "` | `midi_in`, `midi_out`, and `notify` for the host and the "
      "window | At the indices below |\n"
      "| Forebeat Stage, `" FOREBEAT_STAGE_URI
      "` | `midi_in`, `midi_out` for both jobs, `mic_in`, "
      "`out_l`, `out_r` | The same, two further on |\n"
      "| Forebeat Stage (8 outputs), `" FOREBEAT_STAGE8_URI
      "` | Stage's, and `out_3` to `out_8` | The same, eight further on. `outputs` begins at 8 "
      "|\n\n"
      "The clip, the OSC host and the pads are text, so they are [parameters](state.md).");
  for (Group group = 0; group < GROUP_COUNT; group++) {
    const bool inputs = group != GROUP_STATUS;
    printf("\n## %s\n\n| Index | Symbol | Name | Values |%s Meaning |\n", GROUPS[group].name,
           inputs ? " Default |" : "");
    printf("| --- | --- | --- | --- |%s --- |\n", inputs ? " --- |" : "");
    for (int i = 0; i < CONTROL_COUNT; i++) {
      if (CONTROLS[i].group == group) write_row(i);
    }
  }
}

int main(int argc, char** argv) {
  static const struct {
    const char* name;
    void (*write)(void);
  } PARTS[] = {{"ports", write_ports},
               {"manifest", write_manifest},
               {"presets", write_presets},
               {"reference", write_reference},
               {"qlcplus", write_qlcplus_profile}};
  for (int i = 0; argc == 2 && i < COUNT_OF(PARTS); i++) {
    if (strcmp(argv[1], PARTS[i].name) != 0) continue;
    PARTS[i].write();
    return fflush(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
  }
  (void)fputs("usage: describe ports | manifest | presets | reference | qlcplus\n", stderr);
  return EXIT_FAILURE;
}

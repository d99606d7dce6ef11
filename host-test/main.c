// forebeat: a small host for the plugin.
#include <stdlib.h>

#include "commands.h"
#include "complain.h"
#include "lv2/version.h"
#include "midi/smf.h"

static void list_group(Group group) {
  printf("%s%s\n", group ? "\n" : "", GROUPS[group].name);
  for (int i = 0; i < CONTROL_COUNT; i++) {
    const Control* control = &CONTROLS[i];
    if (control->group != group) continue;
    printf("  %-14s %.7g to %.7g", control->symbol, control->min, control->max);
    printf(control_is_input(i) ? ", default %.7g" : ", output", control->initial);
    for (int n = 0; control->labels && control->labels[n]; n++) {
      printf("%s %d %s", n ? "," : ";", (int)control->min + n, control->labels[n]);
    }
    printf("\n  %-14s %s\n", "", control->comment);
  }
}

static bool list_presets(void) {
  Bundle bundle;
  if (!bundle_open(&bundle, EDITION_MIDI)) return false;
  bundle_list_presets(&bundle);
  bundle_close(&bundle);
  return true;
}

static bool play(int argc, char** argv) {
  Options options;
  if (!options_parse(&options, argc, argv)) return false;
  if (options.help) {
    options_help();
    return true;
  }
  Sequence input = {0};
  const char* error = options.input ? smf_read(options.input, &input, NULL) : NULL;
  if (error) return complain("cannot read %s: %s", options.input, error);
  Bundle bundle;
  const bool done = bundle_open(&bundle, EDITION_STAGE) &&
                    (strcmp(argv[0], "run") ? render : run_live)(&options, &bundle, &input);
  bundle_close(&bundle);
  sequence_free(&input);
  return done;
}

static bool dispatch(int argc, char** argv) {
  const char* command = argc > 1 ? argv[1] : "";
  if (!strcmp(command, "run") || !strcmp(command, "render")) return play(argc - 1, argv + 1);
  if (!strcmp(command, "presets")) return list_presets();
  if (!strcmp(command, "ports")) {
    for (Group group = 0; group < GROUP_COUNT; group++) list_group(group);
  } else if (!strcmp(command, "--version")) {
    puts("forebeat " FOREBEAT_VERSION);
  } else if (!strcmp(command, "--help") || !strcmp(command, "-h") || !strcmp(command, "help")) {
    options_help();
  } else if (*command) {
    return complain("unknown command \"%s\"; see `forebeat --help`", command);
  } else {
    return complain("a command is needed: run, render, presets or ports; see `forebeat --help`");
  }
  return true;
}

int main(int argc, char** argv) { return dispatch(argc, argv) ? EXIT_SUCCESS : EXIT_FAILURE; }

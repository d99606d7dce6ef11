// The `forebeat` program: picks the command, and opens what it reads.
#include <stdlib.h>
#include <unistd.h>

#include "app/card/messages.h"
#include "app/cli/app_command.h"
#include "app/cli/apply_options.h"
#include "app/cli/overwrite_check.h"
#include "app/cli/rehearse.h"
#include "app/cli/run.h"
#include "app/cli/tracks.h"
#include "app/player/messages.h"
#include "app/render/render.h"
#include "host-test/complain.h"
#include "lv2/version.h"
#include "midi/smf.h"
#include "setlist/clip_files.h"

enum { MOST_HOURS = 100 };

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
  if (!bundle_open(&bundle, PLUGIN_MIDI)) return false;
  bundle_list_presets(&bundle);
  bundle_close(&bundle);
  return true;
}

// A file that is not MIDI may be sound, whatever its name. That only chooses which cause to give.
static bool open_input(const Options* options, bool live, Sequence* input, MicFile* mic) {
  const char* path = options->input;
  const char* as_midi = path ? smf_read(path, input, NULL) : NULL;
  if (!as_midi) return true;
  const bool is_audio = file_kind(path) == FILE_AUDIO && !access(path, R_OK);
  if (live && is_audio) return complain("--play takes only MIDI; for sound, use --mic PORT");
  LoadError as_sound = {""};
  if (live || !mic_file_open(mic, path, &as_sound)) {
    return complain("cannot read %s: %s", path, is_audio ? as_sound.text : as_midi);
  }
  input->end_s = mic->length_s;
  return true;
}

static bool choose_rate(Options* options, const MicFile* mic) {
  if (options->rate_hz == 0) options->rate_hz = mic->file ? mic->rate_hz : USUAL_RATE_HZ;
  return !mic->file || options->rate_hz == mic->rate_hz ||
         complain("%s is at %.0f Hz, and --rate cannot change that", mic->path, mic->rate_hz);
}

static bool render_file(const Options* options, const Bundle* bundle, const Sequence* input,
                        MicFile* mic) {
  if (!overwrite_check(options)) return false;
  if (input->end_s > MOST_HOURS * 3600) {
    return complain("%s lasts longer than the limit of %d hours", options->input, MOST_HOURS);
  }
  const RenderJob job = {.input_path = options->input,
                         .input = input,
                         .mic = mic,
                         .tail_s = options->tail_s,
                         .block = (uint32_t)options->block,
                         .output = options->output,
                         .events = options->events,
                         .audio = options->audio,
                         .save_state = options->save_state};
  Host* host = host_from_options(options, bundle, options->rate_hz, true);
  const bool done = host && render(host, &job);
  host_free(host);
  return done;
}

// The systemd unit once ran `run`, and its users' options must go on working.
static bool turn_into_run(Options* options) {
  printf("The app has no --%s, so this is `forebeat run --auto`, with no page.\n",
         app_option_of_run(options));
  options->rig.automatic = true;
  return !fflush(stdout) && options_choose_clip(options);
}

static bool play(int argc, char** argv) {
  Options options;
  if (!options_parse(&options, argc, argv)) return false;
  if (options.help) {
    options_help();
    return true;
  }
  if (!strcmp(argv[0], "app")) {
    if (!app_option_of_run(&options)) return app_command(&options);
    if (!turn_into_run(&options)) return false;
  }
  const bool live = strcmp(argv[0], "render") != 0;
  Sequence input = {0};
  MicFile mic = {0};
  Bundle bundle = {0};
  const bool done =
      open_input(&options, live, &input, &mic) && choose_rate(&options, &mic) &&
      bundle_open(&bundle, PLUGIN_STAGE8) &&
      (live ? run_live(&options, &bundle, &input) : render_file(&options, &bundle, &input, &mic));
  bundle_close(&bundle);
  mic_file_close(&mic);
  sequence_free(&input);
  return done;
}

static bool dispatch(int argc, char** argv) {
  const char* command = argc > 1 ? argv[1] : "";
  if (!strcmp(command, "app") || !strcmp(command, "run") || !strcmp(command, "render")) {
    return play(argc - 1, argv + 1);
  }
  if (!strcmp(command, PLAYER_COMMAND) || !strcmp(command, SERVER_COMMAND)) {
    return app_process_command(argv + 1);
  }
  if (!strcmp(command, "add") || !strcmp(command, "grid") || !strcmp(command, "beats")) {
    return tracks_command(argc - 1, argv + 1);
  }
  if (!strcmp(command, "rehearse")) return rehearse_command(argc - 1, argv + 1);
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
    return complain("a command is needed, such as app, run or render; see `forebeat --help`");
  }
  return true;
}

int main(int argc, char** argv) { return dispatch(argc, argv) ? EXIT_SUCCESS : EXIT_FAILURE; }

// The `forebeat` program: picks the command, and opens what it reads.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/card/messages.h"
#include "app/cli/app_command.h"
#include "app/cli/apply_options.h"
#include "app/cli/console.h"
#include "app/cli/overwrite_check.h"
#include "app/cli/rehearse.h"
#include "app/cli/run.h"
#include "app/cli/tracks.h"
#include "app/player/messages.h"
#include "app/render/render.h"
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
      if (!*control->labels[n]) continue;
      printf("%s %d %s", n ? "," : ";", (int)control->min + n, control->labels[n]);
    }
    printf("\n  %-14s %s\n", "", control->comment);
  }
}

static bool list_presets(Error* error) {
  Bundle bundle;
  if (!bundle_open(&bundle, PLUGIN_MIDI, error)) return false;
  bundle_list_presets(&bundle);
  bundle_close(&bundle);
  return true;
}

// A file that is not MIDI may be sound, whatever its name. That only chooses which cause to give.
static bool open_input(const Options* options, bool live, Sequence* input, MicFile* mic,
                       Error* error) {
  const char* path = options->input;
  const char* as_midi = path ? smf_read(path, input, NULL) : NULL;
  if (!as_midi) return true;
  const bool is_audio = file_kind(path) == FILE_AUDIO && !access(path, R_OK);
  if (live && is_audio) return fail(error, "--play takes only MIDI; for sound, use --mic PORT");
  Error as_sound = {0};
  if (live || !mic_file_open(mic, path, &as_sound)) {
    return fail(error, "cannot read %s: %s", path, is_audio ? as_sound.text : as_midi);
  }
  input->end_s = mic->length_s;
  return true;
}

static bool choose_rate(Options* options, const MicFile* mic, Error* error) {
  if (options->rate_hz == 0) options->rate_hz = mic->file ? mic->rate_hz : USUAL_RATE_HZ;
  return !mic->file || options->rate_hz == mic->rate_hz ||
         fail(error, "%s is at %.0f Hz, and --rate cannot change that", mic->path, mic->rate_hz);
}

typedef struct {
  const Bundle* bundle;
  const char* folder;
} StatePlace;

static bool save_state(const void* context, Processor* processor, Error* error) {
  const StatePlace* place = context;
  return states_save(place->bundle, processor, place->folder, error);
}

static bool render_file(const Options* options, const Bundle* bundle, const Sequence* input,
                        MicFile* mic, Error* error) {
  if (!overwrite_check(options, error)) return false;
  if (input->end_s > MOST_HOURS * 3600) {
    return fail(error, "%s lasts longer than the limit of %d hours", options->input, MOST_HOURS);
  }
  const RenderJob job = {.input_path = options->input,
                         .input = input,
                         .mic = mic,
                         .tail_s = options->tail_s,
                         .block = (uint32_t)options->block,
                         .output = options->output,
                         .events = options->events,
                         .audio = options->audio,
                         .save = options->save_state ? save_state : NULL,
                         .context = &(StatePlace){bundle, options->save_state}};
  Playback* playback = playback_from_options(options, bundle, options->rate_hz, error);
  const bool done = playback && render(playback, &job, error);
  playback_free(playback);
  return done;
}

// The systemd unit once ran `run`, and its users' options must go on working.
static bool turn_into_run(Options* options, Error* error) {
  printf("The app has no --%s, so this is `forebeat run --auto`, with no page.\n",
         app_option_of_run(options));
  options->rig.automatic = true;
  return !fflush(stdout) && options_choose_clip(options, error);
}

static bool play(int argc, char** argv, Error* error) {
  Options options;
  if (!options_parse(&options, argc, argv, error)) return false;
  if (options.help) {
    options_help();
    return true;
  }
  if (!strcmp(argv[0], "app")) {
    if (!app_option_of_run(&options)) return app_command(&options, error);
    if (!turn_into_run(&options, error)) return false;
  }
  const bool live = strcmp(argv[0], "render") != 0;
  Sequence input = {0};
  MicFile mic = {0};
  Bundle bundle = {0};
  const bool done = open_input(&options, live, &input, &mic, error) &&
                    choose_rate(&options, &mic, error) &&
                    bundle_open(&bundle, PLUGIN_STAGE8, error) &&
                    (live ? run_live(&options, &bundle, &input, error)
                          : render_file(&options, &bundle, &input, &mic, error));
  bundle_close(&bundle);
  mic_file_close(&mic);
  sequence_free(&input);
  return done;
}

static bool dispatch(int argc, char** argv, Error* error) {
  const char* command = argc > 1 ? argv[1] : "";
  if (!strcmp(command, "app") || !strcmp(command, "run") || !strcmp(command, "render")) {
    return play(argc - 1, argv + 1, error);
  }
  if (!strcmp(command, PLAYER_COMMAND) || !strcmp(command, SERVER_COMMAND)) {
    return app_process_command(argv + 1, error);
  }
  if (!strcmp(command, "add") || !strcmp(command, "grid") || !strcmp(command, "beats") ||
      !strcmp(command, "lyrics")) {
    return tracks_command(argc - 1, argv + 1, error);
  }
  if (!strcmp(command, "rehearse") || !strcmp(command, "undo")) {
    return rehearse_command(argc - 1, argv + 1, error);
  }
  if (!strcmp(command, "presets")) return list_presets(error);
  if (!strcmp(command, "ports")) {
    for (Group group = 0; group < GROUP_COUNT; group++) list_group(group);
  } else if (!strcmp(command, "--version")) {
    puts("forebeat " FOREBEAT_VERSION);
  } else if (!strcmp(command, "--help") || !strcmp(command, "-h") || !strcmp(command, "help")) {
    options_help();
  } else if (*command) {
    return fail(error, "unknown command \"%s\"; see `forebeat --help`", command);
  } else {
    return fail(error, "a command is needed, such as app, run or render; see `forebeat --help`");
  }
  return true;
}

// The error is empty if the log has had the cause already.
int main(int argc, char** argv) {
  Error error = {0};
  const bool done = dispatch(argc, argv, &error);
  if (!done && *error.text) log_write(CONSOLE, LOG_ERROR, "%s", error.text);
  console_flush();
  return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

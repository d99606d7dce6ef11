#include "app/cli/options.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char HELP[] =
    "Forebeat follows a drummer, by MIDI or microphone, and plays on the coming beat.\n"
    "\n"
    "  forebeat app [SET_LIST] [OPTION]...            prepare and play a gig, from a browser\n"
    "  forebeat add SET_LIST FILE_OR_FOLDER...        add tracks, with their tempo and level\n"
    "  forebeat grid SET_LIST SONG [OPTION]...        hear or mend the grid of a song\n"
    "  forebeat lyrics SET_LIST SONG                  print its lines, with their bars\n"
    "  forebeat rehearse TAKE [OPTION]...             learn a song's drum part from one playing\n"
    "  forebeat undo SET_LIST                         take back the last change to a list\n"
    "  forebeat beats FILE                            print the time and number of each beat\n"
    "  forebeat run [OPTION]...                       live, under JACK\n"
    "  forebeat render IN.mid -o OUT.mid [OPTION]...  offline, with a summary\n"
    "  forebeat render IN.wav -o OUT.mid [OPTION]...  the same, from a recording of the drums\n"
    "  forebeat presets                               list the presets\n"
    "  forebeat ports                                 list what --set can set\n"
    "  forebeat --help | --version\n"
    "\n"
    "For app, which also takes those of run, and remembers them:\n"
    "      --lan               let phones on this network in, by a QR code\n"
    "      --port N            serve the page on this port (default: 8470); 0 for any\n"
    "      --no-browser        do not open the page\n"
    "      --demo              play the demo song, with a generated drummer\n"
    "      --osc-in PORT       take commands by OSC on this UDP port; 0 for none\n"
    "For grid, where SONG is a number or a title:\n"
    "      --audio FILE        write it with a click, as WAV; to hear it: --audio - | aplay\n"
    "      --half, --double    halve or double the tempo\n"
    "      --move BEATS        move bar 1 later, or if negative earlier; 0.5 for the off-beats\n"
    "      --meter METER       put this many beats in every bar; or 6/8, 9/8 or 12/8\n"
    "      --one-tempo         the recording keeps one tempo: fit that exactly\n"
    "For rehearse, where TAKE is a MIDI file or a recording of the drums:\n"
    "      --set-list FILE     the set list, beside which the part is saved\n"
    "      --song SONG         its number from 1, or its title\n"
    "      --along             it was played along with the song's recording: mend its grid too\n"
    "      --undo              with no TAKE: take back the last change, if it was a rehearsal\n"
    "For run and render:\n"
    "  -p, --preset NAME       start from a preset (default: click, or with a clip, backing)\n"
    "  -s, --set SYMBOL=VALUE  set a port; may be repeated\n"
    "      --clip FILE         a MIDI or audio file, or rock, funk, blues or waltz\n"
    "      --set-list FILE     a set list of songs, with their clips and stems\n"
    "      --mute CHANNELS     channels of the clip to leave out: 10, or 2,10-12\n"
    "      --outputs WHICH     stereo; split, with the click on 1 and the hall on 2; or 4, 6 or "
    "8,\n"
    "                          with the hall on 1 and 2, the ears on 3 and 4, and stems from 5\n"
    "      --osc-host HOST     where OSC goes: a name, or an IPv4 or IPv6 address\n"
    "      --pads TEXT         roles of pads and footswitches: \"tap=note48 stop=cc64\"\n"
    "      --state FOLDER      start from a saved state; the options above go on top\n"
    "      --save-state FOLDER save the settings, the learned song and the clip at the end\n"
    "      --tail SECONDS      go on this long after the input file ends (default: 2)\n"
    "For run:\n"
    "      --auto              find the kit or microphone, and the sound card\n"
    "      --window            show the plugin's window\n"
    "      --link              lead the network's Ableton Link session\n"
    "  -i, --in PORT           connect a JACK port to the input; may be repeated\n"
    "      --mic PORT          connect a JACK audio port to the microphone input\n"
    "  -o, --out PORT          connect an output to a JACK port, MIDI or audio; may be repeated\n"
    "      --play FILE         play a MIDI file as the input, then exit\n"
    "      --timebase          be the JACK timebase master, and start and stop the transport\n"
    "      --no-latency        do not add JACK's capture and playback latency to the lead\n"
    "      --name NAME         the JACK client's name (default: forebeat)\n"
    "      --server NAME       the JACK server's name\n"
    "For render:\n"
    "  -o, --out FILE          the MIDI file to write\n"
    "      --events FILE       also write all input and output as TSV; - is standard output\n"
    "      --audio FILE        also write the sound as a WAV file, with a channel an output\n"
    "      --rate HZ           the sample rate (default: 48000, or a recording's own)\n"
    "      --block FRAMES      the block size (default: 1024)";

void options_help(void) { puts(HELP); }

// The first few are only for `app`. Of the rest, capital letters stand for options that `render`
// does not have, and digits for those that only it has.
enum { ONLY_FOR_APP = 5 };
static const struct option KNOWN[] = {
    {"port", required_argument, NULL, 'r'},
    {"osc-in", required_argument, NULL, 'x'},
    {"lan", no_argument, NULL, 'n'},
    {"no-browser", no_argument, NULL, 'b'},
    {"demo", no_argument, NULL, 'g'},
    {"preset", required_argument, NULL, 'p'},
    {"set", required_argument, NULL, 's'},
    {"clip", required_argument, NULL, 'c'},
    {"set-list", required_argument, NULL, 'e'},
    {"mute", required_argument, NULL, 'm'},
    {"outputs", required_argument, NULL, 'u'},
    {"osc-host", required_argument, NULL, 'd'},
    {"pads", required_argument, NULL, 'a'},
    {"state", required_argument, NULL, 'l'},
    {"save-state", required_argument, NULL, 'w'},
    {"tail", required_argument, NULL, 't'},
    {"out", required_argument, NULL, 'o'},
    {"help", no_argument, NULL, 'h'},
    {"in", required_argument, NULL, 'I'},
    {"mic", required_argument, NULL, 'M'},
    {"play", required_argument, NULL, 'P'},
    {"timebase", no_argument, NULL, 'T'},
    {"no-latency", no_argument, NULL, 'L'},
    {"name", required_argument, NULL, 'N'},
    {"server", required_argument, NULL, 'S'},
    {"events", required_argument, NULL, '1'},
    {"rate", required_argument, NULL, '2'},
    {"block", required_argument, NULL, '3'},
    {"audio", required_argument, NULL, '4'},
    {"auto", no_argument, NULL, 'A'},
    {"window", no_argument, NULL, 'W'},
    {"link", no_argument, NULL, 'K'},
    {0},
};

bool options_number(const char* name, const char* text, double low, double high, bool whole,
                    double* number, Error* error) {
  char* end = NULL;
  *number = strtod(text, &end);
  if (end != text && !*end && (float)*number >= low && (float)*number <= high &&
      (!whole || *number == floor(*number))) {
    return true;
  }
  return fail(error, "%s must be a %snumber from %.7g to %.7g, not \"%s\"", name,
              whole ? "whole " : "", low, high, text);
}

bool options_is_known(int letter, char* const* argv, Error* error) {
  if (letter == '?') {
    return fail(error, "unknown option %s; see `forebeat --help`", argv[optind - 1]);
  }
  return letter != ':' || fail(error, "%s needs a value", argv[optind - 1]);
}

static bool append(List* list, const char* item, Error* error) {
  if (list->count == MOST_REPEATS) {
    return fail(error, "an option is given more than %d times", MOST_REPEATS);
  }
  list->items[list->count++] = item;
  return true;
}

static bool take_option(Options* options, int letter, bool live, Error* error) {
  const struct {
    int letter;
    const char** field;
  } TEXT_OPTIONS[] = {
      {'p', &options->preset},
      {'l', &options->state},
      {'w', &options->save_state},
      {'c', &options->texts[TEXT_CLIP]},
      {'a', &options->texts[TEXT_PADS]},
      {'d', &options->texts[TEXT_OSC_HOST]},
      {'P', &options->input},
      {'N', &options->rig.name},
      {'S', &options->rig.server},
      {'1', &options->events},
      {'4', &options->audio},
      {'e', &options->set_list},
      {'m', &options->mute},
      {'u', &options->outputs},
      {'o', &options->output},
  };
  for (int i = 0; i < COUNT_OF(TEXT_OPTIONS); i++) {
    if (TEXT_OPTIONS[i].letter == letter) *TEXT_OPTIONS[i].field = optarg;
  }
  options->rig.automatic |= letter == 'A';
  options->window |= letter == 'W';
  options->rig.link |= letter == 'K';
  options->rig.timebase |= letter == 'T';
  options->rig.no_latency |= letter == 'L';
  options->lan |= letter == 'n';
  options->no_browser |= letter == 'b';
  options->demo |= letter == 'g';
  options->help |= letter == 'h';
  if (letter == 's') return append(&options->settings, optarg, error);
  if (letter == 'I') return append(&options->rig.sources, optarg, error);
  if (letter == 'M') return append(&options->rig.microphones, optarg, error);
  if (letter == 'o' && live) return append(&options->rig.destinations, optarg, error);
  if (letter == 'r') {
    return options_number("--port", optarg, 0, UINT16_MAX, true, &options->port, error);
  }
  if (letter == 'x') {
    return options_number("--osc-in", optarg, 0, UINT16_MAX, true, &options->osc_in_port, error);
  }
  if (letter == 't') {
    return options_number("--tail", optarg, 0, 3600, false, &options->tail_s, error);
  }
  if (letter == '2') {
    return options_number("--rate", optarg, 8000, 768000, true, &options->rate_hz, error);
  }
  return letter != '3' ||
         options_number("--block", optarg, 1, LONGEST_BLOCK, true, &options->block, error);
}

static const char* option_name(int letter) {
  const struct option* option = KNOWN;
  while (option->val != letter) option++;
  return option->name;
}

// The processor takes a set list as its clip.
static bool take_set_list(Options* options, Error* error) {
  if (options->texts[TEXT_CLIP]) return fail(error, "give either --clip or --set-list");
  if (access(options->set_list, R_OK)) {
    return fail(error, "cannot read the set list %s: %s", options->set_list, strerror(errno));
  }
  options->texts[TEXT_CLIP] = options->set_list;
  return true;
}

// Whoever gives a clip wants to hear it, unless they have said what is to play.
static void choose_preset(Options* options) {
  bool said = options->preset || options->state;
  for (int i = 0; !options->set_list && i < options->settings.count; i++) {
    said = said || !strncmp(options->settings.items[i], "player=", strlen("player="));
  }
  if (!said && options->texts[TEXT_CLIP]) options->preset = "backing";
}

bool options_choose_clip(Options* options, Error* error) {
  if (options->set_list && !take_set_list(options, error)) return false;
  choose_preset(options);
  return true;
}

bool options_parse(Options* options, int argc, char** argv, Error* error) {
  const bool live = strcmp(argv[0], "render") != 0;
  const bool is_app = !strcmp(argv[0], "app");
  const struct option* known = is_app ? KNOWN : KNOWN + ONLY_FOR_APP;
  *options = (Options){.tail_s = 2,
                       .block = 1024,
                       .port = USUAL_PORT,
                       .osc_in_port = -1,
                       .rig = {.name = "forebeat", .words = argv, .word_count = argc}};
  for (int letter = 0; (letter = getopt_long(argc, argv, ":p:s:o:i:h", known, NULL)) != -1;) {
    if (!options_is_known(letter, argv, error)) return false;
    if (letter == 'i') letter = 'I';
    if (letter < 'a' && live != (letter >= 'A')) {
      return fail(error, "%s has no option --%s", argv[0], option_name(letter));
    }
    if (!take_option(options, letter, live, error)) return false;
  }
  if (!live && optind < argc) options->input = argv[optind++];
  if (is_app && optind < argc && !options->set_list) options->set_list = argv[optind++];
  if (optind < argc) {
    return fail(error, "unexpected argument \"%s\"; see `forebeat --help`", argv[optind]);
  }
  if (is_app) return true;
  if (!options_choose_clip(options, error)) return false;
  if (live || options->help || (options->input && (options->output || options->audio))) return true;
  return fail(error, "render needs %s: forebeat render IN.mid -o OUT.mid",
              options->input ? "an output file" : "an input file");
}

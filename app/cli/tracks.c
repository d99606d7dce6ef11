#include "app/cli/tracks.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/options.h"

#if FOREBEAT_SOUND

#include "app/cli/console.h"
#include "app/cli/overwrite_check.h"
#include "app/cli/show_lyrics.h"
#include "app/import/add_command.h"
#include "app/import/song_search.h"
#include "app/import/song_summary.h"
#include "app/regrid/regrid.h"

static bool print_beats(SongFiles* files, Error* error) {
  SongReport report = {0};
  const bool made = song_report_make(files, 0, &report, error) ||
                    fail(error, "%s: %s", song_path(files), error->text);
  for (int i = 0; made && i < report.beats.count; i++) {
    printf("%.3f\t%d\n", fmax(report.beats.beats[i].time_s, 0), report.beats.beats[i].place + 1);
  }
  const bool printed = !fflush(stdout) || fail(error, "cannot write the beats");
  if (made) song_summary_write(stderr, files, &report, 0);
  song_report_free(&report);
  return made && printed;
}

static bool beats(char* path, Error* error) {
  SongSearch search = {.songs.log = CONSOLE};
  const bool done = song_search(&search, &path, 1) &&
                    (search.songs.count == 1 || fail(error, "%s holds more than one song", path)) &&
                    print_beats(search.songs.at, error);
  song_search_free(&search);
  return done;
}

static bool take_option(RegridJob* job, int letter, Error* error) {
  job->edit.doublings += (letter == 'D') - (letter == 'H');
  job->has_one_tempo |= letter == 'O';
  if (letter == 'A') job->audio = optarg;
  if (letter == 'M') {
    return options_number("--move", optarg, -FARTHEST_MOVE, FARTHEST_MOVE, false,
                          &job->edit.move_beats, error);
  }
  return letter != 'B' || timing_read_meter(optarg, &job->edit, error);
}

static bool grid(RegridJob* job, char* const* words, Error* error) {
  job->list_path = words[0];
  job->song = words[1];
  if (job->audio && !strcmp(job->audio, "-") && isatty(STDOUT_FILENO)) {
    return fail(error, "--audio - is for a player: add \"| aplay\"");
  }
  return overwrite_check(&(Options){.audio = job->audio, .texts[TEXT_CLIP] = job->list_path},
                         error) &&
         regrid(job, error);
}

bool tracks_command(int argc, char** argv, Error* error) {
  static const struct option KNOWN[] = {
      {"half", no_argument, NULL, 'H'},       {"double", no_argument, NULL, 'D'},
      {"move", required_argument, NULL, 'M'}, {"meter", required_argument, NULL, 'B'},
      {"one-tempo", no_argument, NULL, 'O'},  {"audio", required_argument, NULL, 'A'},
      {"help", no_argument, NULL, 'h'},       {0}};
  const bool is_grid = !strcmp(argv[0], "grid");
  RegridJob job = {0};
  for (int letter = 0, index = 0; (letter = getopt_long(argc, argv, ":h", KNOWN, &index)) != -1;) {
    if (letter == 'h') {
      options_help();
      return true;
    }
    if (!options_is_known(letter, argv, error)) return false;
    if (!is_grid) return fail(error, "%s has no option --%s", argv[0], KNOWN[index].name);
    if (!take_option(&job, letter, error)) return false;
  }
  char** words = argv + optind;
  const int count = argc - optind;
  if (is_grid) {
    return count == 2 ? grid(&job, words, error)
                      : fail(error, "grid needs a set list and a song: forebeat grid gig.txt 3");
  }
  if (!strcmp(argv[0], "lyrics")) {
    return count == 2
               ? show_lyrics(words[0], words[1], error)
               : fail(error, "lyrics needs a set list and a song: forebeat lyrics gig.txt 3");
  }
  if (!strcmp(argv[0], "beats")) {
    return count == 1 ? beats(*words, error)
                      : fail(error, "beats needs one file: forebeat beats song.mp3");
  }
  return count >= 2 ? add_songs(*words, words + 1, count - 1, CONSOLE, error)
                    : fail(error, "add needs a set list and tracks: forebeat add gig.txt FOLDER");
}

#else

bool tracks_command(int argc, char** argv, Error* error) {
  (void)argc;
  return fail(error, "%s needs audio files, and this forebeat was built with SOUND=0", argv[0]);
}

#endif

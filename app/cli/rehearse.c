#include "app/cli/rehearse.h"

#include <getopt.h>
#include <stdlib.h>

#include "app/cli/options.h"
#include "host-test/complain.h"

#if FOREBEAT_SOUND

#include "app/edit/undo_file.h"
#include "app/rehearse/rehearsal.h"

#define EXAMPLE "forebeat rehearse take.mid --set-list gig.txt --song 3"

typedef struct {
  const char *take, *list, *song;
  bool is_along, undoes;
} RehearseOptions;

static bool learn(const RehearseOptions* words, ListText* text, int song, Undo* undo) {
  DrumTake take;
  drum_take_init(&take);
  Bundle bundle = {0};
  char* built_in = bundle_open(&bundle, PLUGIN_MIDI) ? bundle_clip(&bundle, "rock") : NULL;
  bundle_close(&bundle);
  Rehearsal rehearsal = {&take, song, words->is_along, built_in, ""};
  ListText before = {0};
  rehearsal_label(&text->list.songs[song], undo->label);
  const bool done = drum_take_read(&take, words->take) && list_text_open(&before, words->list) &&
                    rehearsal_apply(&rehearsal, text) && undo_prepare(undo, before.text, text) &&
                    undo_file_write(text, undo);
  if (done) printf("%s\nIt is in %s.\n", rehearsal.learned, text->files[LIST_FILE_PART].path);
  free(built_in);
  list_text_free(&before);
  drum_take_free(&take);
  return done;
}

static bool unlearn(ListText* text, int song, Undo* undo) {
  char meant[LABEL_SIZE] = "";
  if (song >= 0) rehearsal_label(&text->list.songs[song], meant);
  if (!undo_file_read(text, undo)) return false;
  if (*meant && strcmp(meant, undo->label) != 0) {
    return complain("only the last can be undone, which is %s", undo->label);
  }
  if (!undo_apply(undo, text) || !list_text_write(text)) return false;
  undo_file_remove(text);
  printf("Undid %s.\n", undo->label);
  return true;
}

static bool rehearse(const RehearseOptions* words) {
  ListText text = {0};
  Undo undo = {0};
  bool done = list_text_open(&text, words->list);
  const char* wanted = words->song || words->undoes || text.list.count != 1 ? words->song : "1";
  const int song = done && wanted ? list_text_find_song(&text, wanted) : -1;
  done = done &&
         (wanted ? song >= 0 : words->undoes || complain("rehearse needs a song: " EXAMPLE)) &&
         (words->undoes ? unlearn(&text, song, &undo) : learn(words, &text, song, &undo));
  undo_free(&undo);
  list_text_free(&text);
  return done;
}

bool rehearse_command(int argc, char** argv) {
  static const struct option KNOWN[] = {
      {"set-list", required_argument, NULL, 'L'}, {"song", required_argument, NULL, 'S'},
      {"along", no_argument, NULL, 'A'},          {"undo", no_argument, NULL, 'U'},
      {"help", no_argument, NULL, 'h'},           {0}};
  RehearseOptions words = {0};
  for (int letter = 0; (letter = getopt_long(argc, argv, ":h", KNOWN, NULL)) != -1;) {
    if (letter == 'h') {
      options_help();
      return true;
    }
    if (!options_is_known(letter, argv)) return false;
    if (letter == 'L') words.list = optarg;
    if (letter == 'S') words.song = optarg;
    words.is_along |= letter == 'A';
    words.undoes |= letter == 'U';
  }
  words.take = argv[optind];
  if (words.undoes && words.take) return complain("--undo takes no take");
  return words.list && argc - optind == !words.undoes
             ? rehearse(&words)
             : complain("rehearse needs one take and a set list: " EXAMPLE);
}

#else

bool rehearse_command(int argc, char** argv) {
  (void)argc;
  return complain("%s needs Forebeat Stage, and this forebeat was built with SOUND=0", argv[0]);
}

#endif

#include "app/cli/rehearse.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/options.h"

#if FOREBEAT_SOUND

#include "app/edit/transaction.h"
#include "app/rehearse/rehearsal.h"
#include "host-test/bundle.h"

#define EXAMPLE "forebeat rehearse take.mid --set-list gig.txt --song 3"

typedef struct {
  const char *take, *list, *song;
  bool is_along, undoes;
} RehearseOptions;

// The take is read first, so that the list is not locked for as long as that takes.
static bool learn(const RehearseOptions* words, Transaction* transaction, Error* error) {
  ListText* text = &transaction->text;
  Bundle bundle = {0};
  char* built_in =
      bundle_open(&bundle, PLUGIN_MIDI, &(Error){0}) ? bundle_clip(&bundle, "rock") : NULL;
  bundle_close(&bundle);
  DrumTake take;
  drum_take_init(&take);
  Rehearsal rehearsal = {.take = &take, .is_along = words->is_along, .built_in = built_in};
  char label[LABEL_SIZE];
  bool done =
      drum_take_read(&take, words->take, error) &&
      transaction_open(transaction, words->list, error) &&
      (words->song || text->list.count == 1 || fail(error, "rehearse needs a song: " EXAMPLE)) &&
      (rehearsal.song = list_text_find_song(text, words->song ? words->song : "1", error)) >= 0;
  if (done) rehearsal_label(&text->list.songs[rehearsal.song], label);
  done = done && rehearsal_apply(&rehearsal, text, error) &&
         transaction_commit(transaction, label, error);
  if (done) printf("%s\nIt is in %s.\n", rehearsal.learned, rehearsal.part);
  free(built_in);
  drum_take_free(&take);
  return done;
}

// `rehearse --undo` takes back only a rehearsal, and only of any song that it names.
static bool is_meant(const RehearseOptions* words, const Transaction* transaction, Error* error) {
  const ListText* text = &transaction->text;
  const char* last = transaction->last.label;
  char meant[LABEL_SIZE] = REHEARSAL_OF;
  if (words->song) {
    const int song = list_text_find_song(text, words->song, error);
    if (song < 0) return false;
    rehearsal_label(&text->list.songs[song], meant);
  }
  return !*last || !strncmp(last, meant, words->song ? LABEL_SIZE : strlen(meant)) ||
         fail(error, "only the last change can be undone, which is %s: use `forebeat undo`", last);
}

static bool undo(const RehearseOptions* words, Transaction* transaction, Error* error) {
  const bool done = transaction_open(transaction, words->list, error) &&
                    (!words->undoes || is_meant(words, transaction, error)) &&
                    transaction_undo(transaction, error);
  if (done) printf("Undid %s.\n", transaction->last.label);
  return done;
}

static bool edit(const RehearseOptions* words, Error* error) {
  Transaction transaction = {0};
  const bool done = (words->take ? learn : undo)(words, &transaction, error);
  transaction_end(&transaction);
  return done;
}

bool rehearse_command(int argc, char** argv, Error* error) {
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
    if (!options_is_known(letter, argv, error)) return false;
    if (letter == 'L') words.list = optarg;
    if (letter == 'S') words.song = optarg;
    words.is_along |= letter == 'A';
    words.undoes |= letter == 'U';
  }
  if (!strcmp(argv[0], "undo")) {
    return argc == 2 ? edit(&(RehearseOptions){.list = argv[1]}, error)
                     : fail(error, "undo needs one set list: forebeat undo gig.txt");
  }
  words.take = argv[optind];
  if (words.undoes && words.take) return fail(error, "--undo takes no take");
  return words.list && argc - optind == !words.undoes
             ? edit(&words, error)
             : fail(error, "rehearse needs one take and a set list: " EXAMPLE);
}

#else

bool rehearse_command(int argc, char** argv, Error* error) {
  (void)argc;
  return fail(error, "%s needs Forebeat Stage, and this forebeat was built with SOUND=0", argv[0]);
}

#endif

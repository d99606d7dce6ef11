#include "app/import/add_command.h"

#include <unistd.h>

#include "app/edit/transaction.h"
#include "app/import/add.h"
#include "app/import/song_summary.h"

// On a terminal, each line takes the place of the last.
static void print_progress(void* context, int number, int count, const char* title) {
  (void)fprintf(context, "Listening to %d of %d: %.50s%s", number, count, title,
                isatty(STDERR_FILENO) ? "\033[K\r" : "\n");
}

static void sum_up(const Addition* addition, const ListText* text) {
  int unsure = 0;
  for (int i = 0; i < addition->count; i++) {
    const NewSong* song = &addition->candidates[i];
    if (song->is_good && song->update.into) addition_remark(addition, song, stdout);
    if (!song->number) continue;
    printf("%3d  ", song->number);
    if (song->update.into) printf("%s, from the library\n", song->files->title);
    if (song->update.into) continue;
    song_summary_write(stdout, song->files, &song->report, addition->live);
    if (!unsure && song->report.doubt.is_unsure) unsure = song->number;
  }
  printf("Added %d song%s to %s", addition->added, addition->added == 1 ? "" : "s", text->path);
  const int known = addition->known + addition->updated;
  printf(known ? ", which had %d of them already.\n" : ".\n", known);
  if (addition->lyrics) {
    printf("Found the lyrics of %d song%s.\n", addition->lyrics, addition->lyrics == 1 ? "" : "s");
  }
  if (!text->stamp) printf("It begins with \"live = drums\", so recorded drums are left out.\n");
  if (unsure) {
    printf("To hear a grid: forebeat grid '%s' %d --audio - | aplay\n", text->path, unsure);
  }
}

bool add_songs(const char* list_path, char* const* paths, int count, Log log, Error* error) {
  Addition addition = {.search.songs.log = log};
  Transaction transaction = {0};
  char label[LABEL_SIZE];
  bool good = addition_listen(&addition, list_path, paths, count,
                              (Progress){print_progress, stderr}, error);
  if (isatty(STDERR_FILENO)) (void)fputs("\033[K", stderr);
  good = good &&
         (transaction_begin(&transaction, list_path, error) ||
          fail(error, "%s: %s", list_path, error->text)) &&
         addition_append(&addition, &transaction.text, label, error) &&
         transaction_commit(&transaction, label, error);
  if (good) addition_clear_copies(&addition);
  if (good && addition.added + addition.known + addition.updated + addition.lyrics) {
    sum_up(&addition, &transaction.text);
  }
  good = good && !addition.has_failure;
  addition_free(&addition);
  transaction_end(&transaction);
  return good;
}

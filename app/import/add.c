#include "app/import/add.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/edit/transaction.h"
#include "app/import/loudness.h"
#include "app/import/song_entry.h"
#include "app/system/parallel.h"

typedef struct {
  Addition* addition;
  Progress progress;
  atomic_int begun;
} Listening;

static bool list_files(const ListText* text, Paths* listed, Error* error) {
  bool whole = paths_add(listed, text->path);
  for (int i = 0; i < text->list.count; i++) {
    const ListedSong* song = &text->list.songs[i];
    for (int file = 0; whole && file < song_file_count(song); file++) {
      char path[PATH_SIZE];
      const char* typed = song_file(song, file);
      if (!*typed || !file_find(text->path, typed, path)) continue;
      char midi[PATH_SIZE];
      whole =
          paths_add(listed, path) && (!file_find_companion(path, midi) || paths_add(listed, midi));
    }
  }
  return whole || fail_for_memory(error);
}

static bool is_listed(const Paths* listed, const SongFiles* files) {
  for (int i = 0; i < listed->count; i++) {
    if (file_is_same(listed->at[i], song_path(files))) return true;
    for (int n = 1; n < files->count; n++) {
      if (file_is_same(listed->at[i], files->audio[n].path)) return true;
    }
  }
  return false;
}

static bool choose_new(Addition* addition, const ListText* text, Error* error) {
  const Songs* songs = &addition->search.songs;
  addition->candidates = calloc((size_t)songs->count + 1, sizeof(NewSong));
  if (!addition->candidates) return fail_for_memory(error);
  Paths listed = {0};
  bool chosen = list_files(text, &listed, error);
  for (int i = 0; chosen && i < songs->count; i++) {
    if (is_listed(&listed, &songs->at[i])) {
      addition->known += !file_is_same(text->path, song_path(&songs->at[i]));
    } else {
      addition->candidates[addition->count++].files = &songs->at[i];
      chosen = paths_add(&listed, song_path(&songs->at[i])) || fail_for_memory(error);
    }
  }
  paths_free(&listed);
  return chosen && (text->list.count + addition->count <= MOST_SONGS ||
                    fail(error, "that would make %d songs, and a list can have %d",
                         text->list.count + addition->count, MOST_SONGS));
}

static void listen_to(void* context, int number) {
  Listening* listening = context;
  NewSong* song = &listening->addition->candidates[number];
  listening->progress.tell(listening->progress.context, ++listening->begun,
                           listening->addition->count, song->files->title);
  song->is_good = song_report_make(song->files, &song->report, &song->error);
}

static bool read_list(ListText* text, const char* path, Error* error) {
  char folder[PATH_SIZE];
  if (!file_real_folder(path, folder)) return fail(error, "%s: its folder is not there", path);
  return list_text_read(text, path, error) || fail(error, "%s: %s", path, error->text);
}

bool addition_listen(Addition* addition, const char* list_path, char* const* paths, int count,
                     Progress progress, Error* error) {
  ListText text = {0};
  bool good = read_list(&text, list_path, error);
  addition->has_failure = good && !song_search(&addition->search, paths, count);
  good = good && choose_new(addition, &text, error);
  if (good && addition->count) {
    addition->target_lufs = loudness_target(&text.list, list_path);
    parallel_for(addition->count, listen_to, &(Listening){addition, progress, 0});
  }
  list_text_free(&text);
  return good;
}

bool addition_append(Addition* addition, ListText* text, char label[LABEL_SIZE], Error* error) {
  const Log log = addition->search.log;
  Paths listed = {0};
  const bool is_listed_whole = list_files(text, &listed, error);
  for (int i = 0; is_listed_whole && i < addition->count; i++) {
    NewSong* song = &addition->candidates[i];
    if (song->is_good && is_listed(&listed, song->files)) {
      song->is_good = false;
      addition->known++;
      continue;
    }
    const char* name = song->files->count > 1 ? song->files->title : song_path(song->files);
    song->is_good = song->is_good ? song_entry_add(text, song->files, &song->report,
                                                   addition->target_lufs, log, &song->error)
                                  : fail(&song->error, "%s: %s", name, song->error.text);
    if (!song->is_good) log_write(log, LOG_ERROR, "%s", song->error.text);
    addition->added += song->is_good;
    addition->has_failure |= !song->is_good;
  }
  paths_free(&listed);
  (void)snprintf(label, LABEL_SIZE, "adding %d song%s", addition->added,
                 addition->added == 1 ? "" : "s");
  return is_listed_whole;
}

void addition_free(Addition* addition) {
  for (int i = 0; i < addition->count; i++) song_report_free(&addition->candidates[i].report);
  free(addition->candidates);
  song_search_free(&addition->search);
}

// On a terminal, each line takes the place of the last.
static void print_progress(void* context, int number, int count, const char* title) {
  (void)fprintf(context, "Listening to %d of %d: %.50s%s", number, count, title,
                isatty(STDERR_FILENO) ? "\033[K\r" : "\n");
}

static void sum_up(const Addition* addition, const ListText* text) {
  int number = text->list.count - addition->added;
  int unsure = 0;
  for (int i = 0; i < addition->count; i++) {
    const NewSong* song = &addition->candidates[i];
    if (!song->is_good) continue;
    printf("%3d  ", ++number);
    song_entry_describe(stdout, song->files, &song->report);
    if (!unsure && song->report.certainty != BEAT_SURE) unsure = number;
  }
  printf("Added %d song%s to %s", addition->added, addition->added == 1 ? "" : "s", text->path);
  printf(addition->known ? ", which had %d of them already.\n" : ".\n", addition->known);
  if (unsure) {
    printf("To hear a grid: forebeat grid '%s' %d --audio - | aplay\n", text->path, unsure);
  }
}

bool add_songs(const char* list_path, char* const* paths, int count, Log log, Error* error) {
  Addition addition = {.search.log = log};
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
  if (good && (addition.added || addition.known)) sum_up(&addition, &transaction.text);
  good = good && !addition.has_failure;
  addition_free(&addition);
  transaction_end(&transaction);
  return good;
}

#include "app/sets/importer.h"

#include <stdio.h>
#include <string.h>

#include "app/arrange/attachments.h"
#include "app/import/tracks_folder.h"
#include "app/library/list_files.h"
#include "app/system/event_loop.h"
#include "base/text.h"
#include "setlist/library.h"

static void tell_progress(void* context, int number, int count, const char* title) {
  Importer* importer = context;
  mutex_lock(&importer->lock);
  importer->news.begun = number;
  importer->news.count = count;
  text_copy(importer->news.title, NAME_SIZE, title);
  importer->has_news = true;
  mutex_unlock(&importer->lock);
  event_loop_wake();
}

// People know their files by the names that they dropped.
static void note_problem(void* context, LogLevel level, const char* line) {
  (void)level;
  Importer* importer = context;
  char folder[PATH_SIZE];
  char* problems = importer->news.problems;
  file_place_beside(importer->drop->list, TRACKS_FOLDER "/", folder);
  mutex_lock(&importer->lock);
  const size_t length = strlen(problems);
  (void)snprintf(problems + length, PROBLEMS_SIZE - length, "%s%s", length ? "\n" : "", line);
  for (char* at = problems + length; (at = strstr(at, folder));) {
    memmove(at, at + strlen(folder), strlen(at) - strlen(folder) + 1);
  }
  mutex_unlock(&importer->lock);
}

static void listen_to_drop(void* context) {
  Importer* importer = context;
  Drop* drop = importer->drop;
  SongSearch* search = &importer->addition.search;
  Error* error = &importer->change.error;
  if (importer->step == IMPORT_LISTENING) track_zips_open_all(drop->folder, search->songs.log);
  const bool is_placed = importer->step == IMPORT_LISTENING &&
                         tracks_folder_take(drop->list, drop->folder, &search->placed, error);
  drop_clear(drop);
  Paths top = {0};  // the search may add to its own
  for (int i = 0; i < search->placed.count; i++) paths_add(&top, search->placed.at[i]);
  if (is_placed && !*drop->song) {
    addition_listen(&importer->addition, drop->list, top.at, top.count,
                    (Progress){tell_progress, importer}, error);
  }
  paths_free(&top);
}

static bool append(void* addition, ListText* text, char label[LABEL_SIZE], Error* error) {
  const bool is_appended = addition_append(addition, text, label, error);
  addition_clear_copies(addition);
  return is_appended;
}

static bool attach(void* context, ListText* text, char label[LABEL_SIZE], Error* error) {
  Importer* importer = context;
  const Paths* files = &importer->addition.search.placed;
  const char* title = importer->drop->song;
  const int song = library_find_song(&text->list, title);
  bool done = song >= 0 || fail(error, "%s has been taken away meanwhile", title);
  for (int i = 0; done && i < files->count; i++) {
    done = attachment_add(text, song, files->at[i], error);
  }
  importer->addition.updated = done;
  (void)snprintf(label, LABEL_SIZE, "the new files of %s", title);
  return done;
}

static void begin(Importer* importer, Drop* drop) {
  importer->drop = drop;
  importer->step = drop->state == DROP_COMPLETE ? IMPORT_LISTENING : IMPORT_CLEARING;
  importer->addition = (Addition){.search.songs.log = {note_problem, importer}};
  importer->change = (ListChange){LIST_EDIT, ANY_VERSION, append, .context = &importer->addition};
  if (*drop->song) {
    importer->change = (ListChange){LIST_EDIT, ANY_VERSION, attach, .context = importer};
  }
  importer->news = (ImportNews){.drop = drop->number};
  importer->has_news = importer->step == IMPORT_LISTENING;
  drop->state = DROP_TAKEN;
  job_start(&importer->job, &importer->queue, listen_to_drop, importer);
}

static void sum_up(Importer* importer) {
  const Addition* addition = &importer->addition;
  ImportNews* news = &importer->news;
  tell_progress(importer, 0, 0, "");
  news->is_done = true;
  if (*importer->change.error.text) {
    note_problem(importer, LOG_ERROR, importer->change.error.text);
    return;
  }
  news->added = addition->added;
  news->updated =
      addition->added ? addition->updated : max_int(addition->updated, addition->lyrics);
  news->known = addition->known;
  FILE* remarks = fmemopen(news->remarks, PROBLEMS_SIZE - 1, "w");
  for (int i = 0; i < addition->count; i++) {
    const NewSong* song = &addition->candidates[i];
    news->unsure += song->is_good && !song->update.into && song->report.doubt.is_unsure;
    if (song->is_good && remarks) addition_remark(addition, song, remarks);
  }
  if (remarks) (void)fclose(remarks);
}

static void end_drop(Importer* importer) {
  addition_free(&importer->addition);
  drop_give_back(importer->drop, DROP_UNUSED);
  importer->drop = NULL;
}

bool importer_start(Importer* importer, Error* error) {
  mutex_init(&importer->lock);
  return job_queue_start(&importer->queue, error);
}

bool importer_update(Importer* importer, Drops* drops, OpenList* list, ImportNews* news) {
  const bool step_has_ended = !importer->job.is_busy && !importer->change.is_waiting;
  if (!importer->drop) {
    Drop* drop = drops_oldest(drops);
    if (drop) begin(importer, drop);
  } else if (step_has_ended && importer->step == IMPORT_LISTENING &&
             !*importer->change.error.text) {
    importer->step = IMPORT_APPENDING;
    open_list_change(list, &importer->change);
  } else if (step_has_ended) {
    if (importer->step != IMPORT_CLEARING) sum_up(importer);
    end_drop(importer);
  }
  mutex_lock(&importer->lock);
  const bool has_news = importer->has_news;
  if (has_news) *news = importer->news;
  importer->has_news = false;
  mutex_unlock(&importer->lock);
  return has_news;
}

void importer_end(Importer* importer) {
  if (importer->job.is_busy) return;
  job_queue_end(&importer->queue);
  if (importer->drop) end_drop(importer);
}

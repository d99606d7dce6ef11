#include "app/sets/open_list.h"

#include <stdlib.h>
#include <time.h>

#include "app/edit/transaction.h"
#include "app/library/list_files.h"
#include "app/library/moving_in.h"
#include "app/sets/last_good.h"
#include "app/system/disk.h"
#include "app/system/event_loop.h"
#include "base/hash.h"
#include "base/text.h"
#include "system/file.h"
#include "system/wall_clock.h"

enum { MOST_EDITS_A_SECOND = 10000 };
static const double LOOK_S = 0.5;

SharedList* shared_list_share(SharedList* shared) {
  shared->shares++;
  return shared;
}

void shared_list_release(SharedList* shared) {
  if (!shared || --shared->shares) return;
  list_text_free(&shared->text);
  free(shared);
}

static uint64_t stamp_of(uint64_t list, uint64_t library) {
  return hash_bytes(list, &library, sizeof library);
}

static void note_files(const ListText* text, ListReading* reading) {
  const ListText* library = text->library;
  *reading = (ListReading){.stamp = stamp_of(text->stamp, library ? library->stamp : 0)};
  if (library) {
    text_copy(reading->library, PATH_SIZE, library->path);
  } else if (*text->list.library) {
    file_place_beside(text->path, text->list.library, reading->library);
  }
}

// Says in the reading why it cannot be read.
static bool begin(Transaction* transaction, const char* path, bool has_had_songs,
                  ListReading* reading) {
  Error cause = {.text = "it is no longer there"};
  const bool is_read =
      (!has_had_songs || file_is_there(path)) && transaction_begin(transaction, path, &cause);
  note_files(&transaction->text, reading);
  if (is_read) return true;
  const ListText* text = &transaction->text;
  const char* library_cause = text->library ? strstr(cause.text, ": line ") : NULL;
  if (library_cause) text = text->library;
  const int number = text->text ? error_line(library_cause ? library_cause + 2 : cause.text) : 0;
  char* line = number ? list_text_copy(text, number, 1, &(Error){0}) : NULL;
  text_copy(reading->line_at_fault, sizeof reading->line_at_fault, line ? line : "");
  free(line);
  return fail_as(&reading->error, FAILED_CONFLICT, "%.100s cannot be read: %s", file_name(path),
                 cause.text);
}

// It has no shared list only if memory runs out.
static void read_list(OpenList* list, const char* given, bool has_had_songs) {
  ListReading* reading = &list->next;
  Transaction transaction = {0};
  char path[PATH_SIZE];
  text_copy(path, sizeof path, given);
  file_follow_links(path);  // as the player does
  const bool is_read = begin(&transaction, path, has_had_songs, reading);
  SharedList* shared = reading->shared = calloc(1, sizeof *shared);
  last_good_path(list->copies, path, reading->last_good);
  if (shared && is_read) {
    const Undo* last = &transaction.last;
    text_copy(reading->undo, LABEL_SIZE, undo_fits(last, &transaction.text) ? last->label : "");
    reading->revision = transaction_revision(&transaction);
    *shared = (SharedList){1, transaction.text};
    transaction.text = (ListText){0};
    last_good_write(reading->last_good, &shared->text);
  } else if (shared) {
    shared->shares = 1;
    text_copy(shared->text.path, PATH_SIZE, path);
    last_good_read(reading->last_good, &shared->text);
  }
  transaction_end(&transaction);
}

bool open_list_move_in(const char* path, Error* error) {
  Transaction transaction = {0};
  const bool is_moved = (transaction_begin(&transaction, path, error) ||
                         fail_as(error, FAILED_CONFLICT, "%s: %s", file_name(path), error->text)) &&
                        library_move_in(&transaction.text, error) &&
                        transaction_commit(&transaction, MOVING_IN_LABEL, error);
  transaction_end(&transaction);
  return is_moved;
}

// A list that is by itself in a folder of the user's is left as it is, until the library is needed.
static bool should_have_library(const OpenList* list, const char* path) {
  if (files_are_side_by_side(path, list->own_list)) return true;
  Paths lists = {0};
  list_files_find(path, &lists);
  const bool has_others = lists.count > file_is_there(path);
  paths_free(&lists);
  return has_others;
}

// One that cannot be moved in, as on a disk that is only to be read, plays as it is.
static void open_another(OpenList* list, const char* path, bool has_had_songs) {
  read_list(list, path, has_had_songs);
  const ListText* text = list->next.shared ? &list->next.shared->text : NULL;
  if (!text || *list->next.error.text || text->library || !text->list.count ||
      !should_have_library(list, text->path) || !open_list_move_in(text->path, &(Error){0})) {
    return;
  }
  shared_list_release(list->next.shared);
  read_list(list, path, has_had_songs);
}

static bool apply(const OpenList* list, const ListChange* change, Transaction* transaction,
                  Error* error) {
  if (change->version != ANY_VERSION && (change->version != list->version ||
                                         transaction_revision(transaction) != list->now.revision)) {
    return fail_as(error, FAILED_CONFLICT, CHANGED_MEANWHILE);
  }
  if (change->kind == LIST_UNDO) return transaction_undo(transaction, error);
  char label[LABEL_SIZE] = "";
  ListText* text = &transaction->text;
  const bool is_new = !text->library && !text->list.count && should_have_library(list, text->path);
  return (!is_new || library_move_in(text, error)) &&
         change->editor(change->context, text, label, error) &&
         transaction_commit(transaction, label, error);
}

static void edit(OpenList* list, ListChange* change) {
  const char* path = open_list_text(list)->path;
  Transaction transaction = {0};
  Error error = {0};
  if (!list->has_had_songs && !disk_make_folder_of(path, &change->error)) return;
  if (!begin(&transaction, path, list->has_had_songs, &list->next)) {
    change->error = list->next.error;
  } else if (!apply(list, change, &transaction, &error)) {
    change->error = error;
  }
  transaction_end(&transaction);
}

static bool is_opening(const ListChange* change) { return change && change->kind == LIST_OPEN; }

static void take_turn(void* context) {
  OpenList* list = context;
  ListChange* change = list->in_hand;
  Error error = {0};
  const char* path = open_list_text(list)->path;
  if (is_opening(change) && (!change->prepare || change->prepare(change->context, &error))) {
    open_another(list, change->path, false);
  } else if (change ||
             stamp_of(file_stamp(path), file_stamp(list->now.library)) != list->now.stamp) {
    if (is_opening(change)) change->error = error;
    if (change && !is_opening(change)) edit(list, change);
    read_list(list, path, list->has_had_songs);
  }
}

// A list that cannot be read stays as it was.
static void take_reading(OpenList* list) {
  ListReading* now = &list->now;
  ListReading* next = &list->next;
  const bool is_other = !now->shared || (is_opening(list->in_hand) && !*list->in_hand->error.text);
  const bool is_read = !*next->error.text;
  if (!is_other && !is_read && now->shared->text.text) {
    shared_list_release(next->shared);
    next->shared = shared_list_share(now->shared);
  }
  list->version += is_other || (is_read && (next->revision != now->revision || *now->error.text));
  const bool was_missed = list->has_had_songs && !is_read && !(is_other && now->shared);
  list->has_had_songs = next->shared->text.list.count > 0 || was_missed;
  shared_list_release(now->shared);
  *now = *next;
  next->shared = NULL;
}

bool open_list_start(OpenList* list, const char* path, bool has_had_songs, Error* error) {
  list->version = (int64_t)time(NULL) * MOST_EDITS_A_SECOND;
  list->has_had_songs = has_had_songs;
  open_another(list, path, has_had_songs);
  if (!list->next.shared) return fail_for_memory(error);
  take_reading(list);
  return job_queue_start(&list->queue, error);
}

void open_list_end(OpenList* list) {
  job_queue_end(&list->queue);
  shared_list_release(list->next.shared);
  shared_list_release(list->now.shared);
}

void open_list_change(OpenList* list, ListChange* change) {
  ListChange** last = &list->waiting;
  while (*last) last = &(*last)->next;
  *last = change;
  change->is_waiting = true;
  event_loop_wake();
}

bool open_list_update(OpenList* list) {
  if (list->job.is_busy) return false;
  const bool has_news = list->next.shared != NULL;
  if (has_news) take_reading(list);
  if (list->in_hand) list->in_hand->is_waiting = false;
  list->in_hand = list->waiting;
  if (list->in_hand) list->waiting = list->in_hand->next;
  if (list->in_hand || wall_now_s() >= list->look_s) {
    list->look_s = wall_now_s() + LOOK_S;
    job_start(&list->job, &list->queue, take_turn, list);
  }
  return has_news;
}

bool open_list_is_opening(const OpenList* list) {
  for (const ListChange* change = list->waiting; change; change = change->next) {
    if (is_opening(change)) return true;
  }
  return is_opening(list->in_hand);
}

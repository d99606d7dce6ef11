#include "app/sets/open_list.h"

#include <stdlib.h>
#include <time.h>

#include "app/edit/transaction.h"
#include "app/sets/last_good.h"
#include "app/system/disk.h"
#include "app/system/event_loop.h"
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

// Says in the reading why it cannot be read.
static bool begin(Transaction* transaction, const char* path, bool has_had_songs,
                  ListReading* reading) {
  Error cause = {.text = "it is no longer there"};
  const bool is_read =
      (!has_had_songs || file_is_there(path)) && transaction_begin(transaction, path, &cause);
  *reading = (ListReading){.stamp = transaction->stamp};
  if (is_read) return true;
  const int number = transaction->text.text ? error_line(cause.text) : 0;
  char* line = number ? list_text_copy(&transaction->text, number, 1, &(Error){0}) : NULL;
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

static bool apply(const OpenList* list, const ListChange* change, Transaction* transaction,
                  Error* error) {
  if (change->version != ANY_VERSION && (change->version != list->version ||
                                         transaction_revision(transaction) != list->now.revision)) {
    return fail_as(error, FAILED_CONFLICT, CHANGED_MEANWHILE);
  }
  if (change->kind == LIST_UNDO) return transaction_undo(transaction, error);
  char label[LABEL_SIZE] = "";
  return change->editor(change->context, &transaction->text, label, error) &&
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

static void take_turn(void* context) {
  OpenList* list = context;
  ListChange* change = list->in_hand;
  const char* path = open_list_text(list)->path;
  if (change && change->kind == LIST_OPEN) {
    read_list(list, change->path, false);
  } else if (change || file_stamp(path) != list->now.stamp) {
    if (change) edit(list, change);
    read_list(list, path, list->has_had_songs);
  }
}

// A list that cannot be read stays as it was.
static void take_reading(OpenList* list) {
  ListReading* now = &list->now;
  ListReading* next = &list->next;
  const bool is_other = !now->shared || (list->in_hand && list->in_hand->kind == LIST_OPEN);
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
  read_list(list, path, has_had_songs);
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
    if (change->kind == LIST_OPEN) return true;
  }
  return list->in_hand && list->in_hand->kind == LIST_OPEN;
}

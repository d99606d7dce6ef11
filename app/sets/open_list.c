#include "app/sets/open_list.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "app/sets/last_good.h"
#include "app/system/disk.h"
#include "base/text.h"

enum { MOST_EDITS_A_SECOND = 10000 };

void open_list_init(OpenList* list, void (*tell)(void* context), void* context) {
  pthread_mutex_init(&list->lock, NULL);
  list->version = (int64_t)time(NULL) * MOST_EDITS_A_SECOND;
  list->tell = tell;
  list->context = context;
}

void open_list_free(OpenList* list) {
  history_cut(&list->history, 0);
  list_text_free(&list->text);
  pthread_mutex_destroy(&list->lock);
}

// Takes ownership.
static void adopt(OpenList* list, ListText* text) {
  list_text_free(&list->text);
  list->text = *text;
  *text = (ListText){0};
  *list->error.text = *list->line_at_fault = '\0';
  last_good_write(list->last_good, &list->text);
  list->has_had_songs = list->text.list.count > 0;
  list->version++;
  list->tell(list->context);
}

static void note_error(OpenList* list, const ListText* text, const char* cause) {
  const int number = load_error_line(cause);
  char* line = number && text->text ? list_text_copy(text, number, 1) : NULL;
  text_copy(list->line_at_fault, sizeof list->line_at_fault, line ? line : "");
  free(line);
  fail_with(&list->error, "%.100s cannot be read: %s", file_name(list->text.path), cause);
  if (!list->text.text) last_good_read(list->last_good, &list->text);
  list->has_had_songs |= list->text.list.count > 0;
  list->tell(list->context);
}

// Returns whether `text` is left as a copy of the list's own.
static bool read_again(OpenList* list, ListText* text) {
  const char* path = list->text.path;
  LoadError error = {"it is no longer there"};
  list->stamp = disk_stamp(path);
  if ((!list->stamp && list->has_had_songs) || !list_text_read(text, path, &error)) {
    note_error(list, text, error.text);
    return false;
  }
  if (list->text.text && !strcmp(text->text, list->text.text) && !*list->error.text) return true;
  if (!list->text.text || strcmp(text->text, list->text.text) != 0) history_cut(&list->history, 0);
  adopt(list, text);
  return false;
}

static void take_file(OpenList* list) {
  ListText text = {0};
  read_again(list, &text);
  list_text_free(&text);
}

void open_list_open(OpenList* list, const char* path, bool has_had_songs) {
  pthread_mutex_lock(&list->lock);
  history_cut(&list->history, 0);
  list_text_free(&list->text);
  text_copy(list->text.path, PATH_SIZE, path);
  file_follow_links(list->text.path);  // as the plugin does
  last_good_path(list->copies, list->text.path, list->last_good);
  list->has_had_songs = has_had_songs;
  list->version++;
  take_file(list);
  pthread_mutex_unlock(&list->lock);
}

void open_list_refresh(OpenList* list) {
  pthread_mutex_lock(&list->lock);
  if (disk_stamp(list->text.path) != list->stamp) take_file(list);
  pthread_mutex_unlock(&list->lock);
}

static Outcome refuse_as_outdated(void) {
  return REFUSE(OUTCOME_CONFLICT,
                "the list has just been changed by someone else: look at it, and try again");
}

static Outcome begin_edit(OpenList* list, int64_t version, ListText* text) {
  const bool is_current = read_again(list, text) || (!*list->error.text && read_again(list, text));
  if (*list->error.text) return REFUSE(OUTCOME_CONFLICT, "%s", list->error.text);
  return is_current && (version == ANY_VERSION || version == list->version) ? OUTCOME_DONE
                                                                            : refuse_as_outdated();
}

// An edit may take seconds, in which someone may have saved the file.
static Outcome write_edit(OpenList* list, ListText* text) {
  if (!list_text_parse(text)) return OUTCOME_WRONG;
  if (disk_stamp(text->path) != list->stamp) return refuse_as_outdated();
  return disk_make_folder_of(text->path) && list_text_write(text) ? OUTCOME_DONE
                                                                  : OUTCOME_UNWRITTEN;
}

static Outcome edit(OpenList* list, ListText* text, ListEditor editor, void* context) {
  Undo undo = {0};
  if (!editor(context, text, undo.label)) return OUTCOME_WRONG;
  if (!list_text_has_files(text) && !strcmp(text->text, list->text.text)) return OUTCOME_DONE;
  const Outcome outcome =
      undo_prepare(&undo, list->text.text, text) ? write_edit(list, text) : OUTCOME_UNWRITTEN;
  if (outcome == OUTCOME_DONE) {
    history_push(&list->history, &undo);
    adopt(list, text);
  } else {
    undo_free(&undo);
  }
  return outcome;
}

static Outcome undo_last(OpenList* list, ListText* text) {
  History* history = &list->history;
  if (!history->count) return REFUSE(OUTCOME_WRONG, "there is nothing to undo");
  const Outcome outcome = undo_apply(&history->at[history->count - 1], text)
                              ? write_edit(list, text)
                              : OUTCOME_CONFLICT;
  if (outcome != OUTCOME_DONE) return outcome;
  history_cut(history, history->count - 1);
  adopt(list, text);
  return outcome;
}

Outcome open_list_edit(OpenList* list, int64_t* version, ListEditor editor, void* context) {
  ListText text = {0};
  pthread_mutex_lock(&list->lock);
  Outcome outcome = begin_edit(list, *version, &text);
  if (outcome == OUTCOME_DONE) {
    outcome = editor ? edit(list, &text, editor, context) : undo_last(list, &text);
  }
  *version = list->version;
  pthread_mutex_unlock(&list->lock);
  list_text_free(&text);
  return outcome;
}

void open_list_path(OpenList* list, char path[PATH_SIZE]) {
  pthread_mutex_lock(&list->lock);
  text_copy(path, PATH_SIZE, list->text.path);
  pthread_mutex_unlock(&list->lock);
}

int64_t open_list_song(OpenList* list, int number, ListedSong* song, char path[PATH_SIZE]) {
  pthread_mutex_lock(&list->lock);
  const int64_t version = number >= 0 && number < list->text.list.count ? list->version : 0;
  if (version) *song = list->text.list.songs[number];
  text_copy(path, PATH_SIZE, list->text.path);
  pthread_mutex_unlock(&list->lock);
  return version;
}

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/answers/set_json.h"
#include "app/api/handlers.h"
#include "app/import/unused_tracks.h"
#include "app/library/library_edit.h"
#include "app/library/list_files.h"
#include "base/text.h"
#include "setlist/library.h"

enum { MOST_FOUND = 100 };

typedef struct {
  SharedList* shared;
  const SetList* library;
  cJSON* lists[MOST_LIBRARY_SONGS];  // the names of those that have each song that was found
} LibrarySearch;

static bool has_word(const char* text, const char* word) {
  char folded[NOTES_SIZE];
  text_fold(folded, sizeof folded, text);
  return strstr(folded, word) != NULL;
}

static bool matches(const ListedSong* song, const NameWords* words) {
  bool has_all = true;
  for (const Word* word = words->at; has_all && word < words->at + words->count; word++) {
    has_all = has_word(song->name, word->text) || has_word(song->notes, word->text);
  }
  return has_all;
}

static void note_users(LibrarySearch* search, const ListText* list) {
  bool is_noted[MOST_LIBRARY_SONGS] = {false};
  for (int i = 0; i < list->list.count; i++) {
    const int song = library_song_of(search->library, &list->list.songs[i]);
    if (song < 0 || !search->lists[song] || is_noted[song]) continue;
    is_noted[song] = true;
    set_describe_file(list->path, json_append_object(search->lists[song]));
  }
}

static bool note_other_users(void* context, ListText* other, Error* error) {
  (void)error;
  LibrarySearch* search = context;
  if (library_is_shared(&search->shared->text, other)) note_users(search, other);
  return true;
}

static int by_title(const void* a, const void* b) {
  return paths_compare((*(const ListedSong* const*)a)->name, (*(const ListedSong* const*)b)->name);
}

// A list that has no library yet stands for its own.
static bool search_library(App* app, Request* request, Error* error) {
  (void)app;
  LibrarySearch* search = request->context;
  const ListText* text = &search->shared->text;
  const SetList* library = search->library = text->library ? &text->library->list : &text->list;
  const NameWords words = name_words(request->name, strlen(request->name));
  const ListedSong* found[MOST_LIBRARY_SONGS];
  int count = 0;
  for (int i = 0; i < library->count; i++) {
    if (matches(&library->songs[i], &words)) found[count++] = &library->songs[i];
  }
  qsort((void*)found, (size_t)count, sizeof(const ListedSong*), by_title);
  cJSON_AddNumberToObject(request->answer, "count", library->count);
  cJSON_AddNumberToObject(request->answer, "found", count);
  cJSON* songs = cJSON_AddArrayToObject(request->answer, "songs");
  for (int i = 0; i < min_int(count, MOST_FOUND); i++) {
    cJSON* song = json_append_object(songs);
    cJSON_AddStringToObject(song, "title", found[i]->name);
    json_add_number(song, "bpm", fmax(found[i]->options.bpm, 0), 3);
    search->lists[found[i] - library->songs] = cJSON_AddArrayToObject(song, "lists");
  }
  note_users(search, text);
  return !text->library || list_files_visit_others(text, note_other_users, search, NULL, error);
}

static void end_search(App* app, Request* request) {
  (void)app;
  shared_list_release(((LibrarySearch*)request->context)->shared);
}

bool api_library(App* app, Request* request, Error* error) {
  LibrarySearch* search = request_make_context(request, sizeof *search, error);
  if (!search) return false;
  search->shared = shared_list_share(app->list.now.shared);
  request->clean_up = end_search;
  cJSON_AddNumberToObject(request->answer, "version", (double)app->list.version);
  return request_after_work(request, &app->reading, search_library, NULL);
}

static bool delete_song(void* context, ListText* text, char label[LABEL_SIZE], Error* error) {
  const Request* request = context;
  char title[NAME_SIZE];
  if (!json_read_text(json_get(request->body, "delete"), "delete", title, sizeof title, error)) {
    return false;
  }
  (void)snprintf(label, LABEL_SIZE, "deleting %s", title);
  return library_delete(text, title, error);
}

static bool delete_tracks(void* context, ListText* text, char label[LABEL_SIZE], Error* error) {
  const Request* request = context;
  UnusedTracks unused = {0};
  const bool is_meant = cJSON_IsTrue(json_get(request->body, "unused_tracks"));
  const bool is_found = unused_tracks_find(text, &unused, error);
  *label = '\0';
  cJSON* files = cJSON_AddArrayToObject(request->answer, "files");
  for (int i = 0; is_found && i < unused.paths.count; i++) {
    cJSON_AddItemToArray(files, cJSON_CreateString(file_name(unused.paths.at[i])));
    if (is_meant) (void)remove(unused.paths.at[i]);
  }
  cJSON_AddNumberToObject(request->answer, "bytes", (double)unused.bytes);
  paths_free(&unused.paths);
  return is_found;
}

// Files that are being added belong to no song yet.
bool api_change_library(App* app, Request* request, Error* error) {
  const bool is_of_tracks = json_get(request->body, "unused_tracks") != NULL;
  if (is_of_tracks && drops_are_busy(&app->drops)) {
    return fail_as(error, FAILED_CONFLICT, "songs are being added: wait for them first");
  }
  return api_edit(
      app, request,
      (ListChange){.editor = is_of_tracks ? delete_tracks : delete_song, .context = request},
      error);
}

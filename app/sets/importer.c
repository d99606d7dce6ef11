#include "app/sets/importer.h"

#include <math.h>
#include <string.h>

#include "app/import/add.h"
#include "app/sets/list_files.h"
#include "app/sets/tracks_folder.h"
#include "app/system/program.h"

static void tell_progress(void* context, int number, int count, const char* title) {
  const Importer* importer = context;
  importer->tell(importer->context,
                 &(ImportNews){importer->drop, .begun = number, .count = count, .title = title});
}

static bool append(void* context, ListText* text, char label[LABEL_SIZE]) {
  Addition* addition = context;
  addition_append(addition, text);
  (void)snprintf(label, LABEL_SIZE, "adding %d song%s", addition->added,
                 addition->added == 1 ? "" : "s");
  return true;
}

// People know their files by the names that they dropped.
static void drop_folder_names(char* problems, const char* list_path) {
  char folder[PATH_SIZE];
  if (!path_beside(list_path, TRACKS_FOLDER "/", folder)) return;
  for (char* at = problems; (at = strstr(at, folder));) {
    memmove(at, at + strlen(folder), strlen(at) - strlen(folder) + 1);
  }
}

static void import(Importer* importer, Drop* drop) {
  char list_path[PATH_SIZE];
  Complaints problems = {0};
  Paths placed = {0};
  Addition addition = {0};
  ImportNews news = {
      .drop = importer->drop = drop->number, .is_done = true, .problems = problems.text};
  tell_progress(importer, 0, 0, "");
  open_list_path(importer->list, list_path);
  complain_into(&problems);
  if (tracks_folder_take(list_path, drop->folder, &placed) &&
      addition_listen(&addition, list_path, placed.at, placed.count,
                      (Progress){tell_progress, importer}) &&
      open_list_edit(importer->list, &(int64_t){ANY_VERSION}, append, &addition) == OUTCOME_DONE) {
    news.added = addition.added;
    news.known = addition.known;
    for (const NewSong* song = addition.candidates; song < addition.candidates + addition.count;
         song++) {
      news.unsure += song->is_good && song->report.certainty != BEAT_SURE;
    }
  }
  drop_folder_names(problems.text, list_path);
  complain_into(NULL);
  drops_give_back(importer->drops, drop);
  importer->tell(importer->context, &news);
  addition_free(&addition);
  paths_free(&placed);
}

static double import_all(void* context) {
  Importer* importer = context;
  program_lower_priority();
  for (Drop* drop = NULL; (drop = drops_take(importer->drops));) import(importer, drop);
  return INFINITY;
}

bool importer_start(Importer* importer) {
  return timed_thread_start(&importer->thread, import_all, importer) ||
         complain("cannot start a thread to add songs");
}

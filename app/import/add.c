#include "app/import/add.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "app/arrange/attachments.h"
#include "app/import/loudness.h"
#include "app/import/song_entry.h"
#include "app/import/song_summary.h"
#include "app/import/tracks_folder.h"
#include "app/library/library_edit.h"
#include "app/library/list_files.h"
#include "app/library/moving_in.h"
#include "app/system/disk.h"
#include "app/system/parallel.h"
#include "setlist/clip_files.h"
#include "system/file.h"

typedef struct {
  Addition* addition;
  StemKinds live;
  Progress progress;
  atomic_int begun;
} Listening;

static bool is_given_twice(const Addition* addition, const SongFiles* files) {
  for (int i = 0; i < addition->count; i++) {
    if (file_is_same(song_path(addition->candidates[i].files), song_path(files))) return true;
  }
  return false;
}

static bool choose_candidates(Addition* addition, const ListText* text, Error* error) {
  const Songs* songs = &addition->search.songs;
  addition->count = 0;
  addition->candidates = calloc((size_t)songs->count + 1, sizeof(NewSong));
  if (!addition->candidates) return fail_for_memory(error);
  int count = text->list.count;
  for (int i = 0; i < songs->count; i++) {
    SongFiles* files = &songs->at[i];
    if (file_is_same(text->path, song_path(files)) || is_given_twice(addition, files)) continue;
    addition->candidates[addition->count++].files = files;
    count += !known_files_find(&addition->files, song_path(files));
  }
  return count <= MOST_SONGS ||
         fail(error, "that would make %d songs, and a list can have %d", count, MOST_SONGS);
}

static void listen_to(void* context, int number) {
  Listening* listening = context;
  Addition* addition = listening->addition;
  NewSong* song = &addition->candidates[number];
  listening->progress.tell(listening->progress.context, ++listening->begun, addition->count,
                           song->files->title);
  song->is_good = song_update_find(song->files, &addition->files, &song->update, &song->error) &&
                  (song->update.into ||
                   song_report_make(song->files, listening->live, &song->report, &song->error));
  if (song->is_good && !song->update.into) {
    loudness_remember(song->files, listening->live, song->report.lufs);
  }
}

// A new list takes its songs from any library that is beside it.
static bool join_library(ListText* text, Error* error) {
  char library[PATH_SIZE];
  if (text->stamp) return true;
  list_files_name_library(text->path, library);
  return !file_is_there(library) || library_move_in_alone(text, error);
}

static bool read_list(ListText* text, const char* path, Error* error) {
  char folder[PATH_SIZE];
  if (!file_real_folder(path, folder)) return fail(error, "%s: its folder is not there", path);
  return (list_text_read(text, path, error) && join_library(text, error)) ||
         fail(error, "%s: %s", path, error->text);
}

static bool search(Addition* addition, const char* list_path, char* const* paths, int count) {
  SongSearch* search = &addition->search;
  if (file_real_folder(list_path, addition->tracks)) {
    disk_join(addition->tracks, addition->tracks, TRACKS_FOLDER "/", &(Error){0});
  }
  search->list = list_path;
  search->songs.known = &addition->files;
  search->songs.tracks = addition->tracks;
  return song_search(search, paths, count);
}

bool addition_listen(Addition* addition, const char* list_path, char* const* paths, int count,
                     Progress progress, Error* error) {
  ListText text = {0};
  bool good =
      read_list(&text, list_path, error) && known_files_read(&addition->files, &text, error);
  addition->has_failure = good && !search(addition, list_path, paths, count);
  good = good && choose_candidates(addition, &text, error);
  if (good) {
    parallel_for(addition->count, listen_to,
                 &(Listening){addition, loudness_live(&text), progress, 0});
  }
  for (int i = 0; good && i < addition->count && addition->target_lufs == 0; i++) {
    const NewSong* song = &addition->candidates[i];
    if (song->is_good && !song->update.into && song->files->count) {
      addition->target_lufs = loudness_target(&text);
    }
  }
  list_text_free(&text);
  return good;
}

static bool has_news(const SongUpdate* update) {
  return song_update_count(update, FILE_IS_NEW) || song_update_count(update, FILE_IS_NEW_MIX);
}

static bool has_library_song(const ListText* text, int song) {
  for (int i = 0; i < text->list.count; i++) {
    if (text->list.songs[i].library_number == song + 1) return true;
  }
  return false;
}

// The library may have it though the list has not.
static bool take_known(Addition* addition, NewSong* song, const KnownFile* known, ListText* text) {
  ListText* home = known->is_in_library ? text->library : text;
  Error* error = &song->error;
  const bool is_updated = has_news(&song->update);
  if (is_updated && !(song_update_apply(&song->update, song->files, home, known->song, error) &&
                      list_text_parse(text, error))) {
    return false;
  }
  memcpy(song->files->title, home->list.songs[known->song].name, NAME_SIZE);
  if (known->is_in_library && !has_library_song(text, known->song)) {
    if (!library_choose(text, song->files->title, error)) return false;
    song->number = text->list.count;
  }
  addition->updated += !song->number && is_updated;
  addition->known += !song->number && !is_updated;
  return true;
}

static bool take_song(Addition* addition, NewSong* song, const KnownFiles* known, ListText* text) {
  const SongFiles* files = song->files;
  if (!song->is_good) {
    return fail(&song->error, "%s: %s", files->count > 1 ? files->title : song_path(files),
                song->error.text);
  }
  const KnownFile* file =
      known_files_find(known, song->update.into ? song->update.into : song_path(files));
  if (file) return take_known(addition, song, file, text);
  if (song->update.into) {
    return fail(&song->error, "%s has been taken away meanwhile: add it again", files->title);
  }
  const HeardSong heard = {files, &song->report, addition->target_lufs, addition->search.songs.log};
  if (!song_entry_add(text, heard, &song->error)) return false;
  song->number = text->list.count;
  return true;
}

static bool has_come(const Addition* addition, const char* title) {
  for (int i = 0; i < addition->count; i++) {
    if (addition->candidates[i].is_good && !strcmp(addition->candidates[i].files->title, title)) {
      return true;
    }
  }
  return false;
}

// Lyrics that come again along with their song replace only an older version of themselves, and not
// others that it has been given since.
static bool are_welcome(const Addition* addition, const ListText* text, const ListedSong* song,
                        const char* path) {
  char old[PATH_SIZE];
  return !has_come(addition, song->name) || !*song->lyrics ||
         !file_find(text->path, song->lyrics, old) ||
         (!strcmp(file_name(old), file_name(path)) && !files_have_same_bytes(old, path));
}

// Those with times are taken first.
static void take_lyrics(Addition* addition, ListText* text) {
  const Paths* files = &addition->search.lyrics;
  const Log log = addition->search.songs.log;
  bool is_given[MOST_SONGS] = {false};
  for (int i = 0; i < 2 * files->count; i++) {
    const char* path = files->at[i % files->count];
    if ((i < files->count) == (strcasecmp(file_ending(path), ".lrc") != 0)) continue;
    const int song = attachment_find_song(text, path);
    Error error;
    if (song < 0) {
      log_write(log, LOG_WARNING, "%s is left out: give it the name of its song", path);
      continue;
    }
    if (is_given[song] || !are_welcome(addition, text, &text->list.songs[song], path)) continue;
    is_given[song] = attachment_add(text, song, path, &error);
    addition->has_failure |= !is_given[song];
    addition->lyrics += is_given[song];
    if (!is_given[song]) log_write(log, LOG_ERROR, "%s", error.text);
  }
}

bool addition_append(Addition* addition, ListText* text, char label[LABEL_SIZE], Error* error) {
  KnownFiles known = {0};
  const bool is_ready = join_library(text, error) && known_files_read(&known, text, error);
  addition->live = text->defaults.live;
  for (NewSong* song = addition->candidates;
       is_ready && song < addition->candidates + addition->count; song++) {
    song->is_good = take_song(addition, song, &known, text);
    if (!song->is_good) log_write(addition->search.songs.log, LOG_ERROR, "%s", song->error.text);
    addition->added += song->number > 0;
    addition->has_failure |= !song->is_good;
  }
  known_files_free(&known);
  if (is_ready) take_lyrics(addition, text);
  const int count =
      addition->added ? addition->added : max_int(addition->updated, addition->lyrics);
  (void)snprintf(label, LABEL_SIZE, "%s %d song%s", addition->added ? "adding" : "the new files of",
                 count, count == 1 ? "" : "s");
  return is_ready;
}

void addition_remark(const Addition* addition, const NewSong* song, FILE* output) {
  char remarks[ERROR_SIZE] = "";
  FILE* stream = fmemopen(remarks, sizeof remarks - 1, "w");
  if (!stream) return;
  if (song->update.into) song_summary_update(stream, &song->update);
  if (!song->update.into) song_summary_remark(stream, song->files, &song->report, addition->live);
  (void)fclose(stream);
  if (*remarks) {
    (void)fprintf(output, "%s:%s\n", song_report_title(song->files, &song->report), remarks + 1);
  }
}

static bool has_been_placed(const Addition* addition, const char* path) {
  const Paths* placed = &addition->search.placed;
  for (int i = 0; i < placed->count; i++) {
    const size_t length = strlen(placed->at[i]);
    if (!strncmp(path, placed->at[i], length) && strchr("/", path[length])) return true;
  }
  return false;
}

void addition_clear_copies(const Addition* addition) {
  for (const NewSong* song = addition->candidates; song < addition->candidates + addition->count;
       song++) {
    for (int i = 0; song->is_good && i < song->update.count; i++) {
      const char* path = song->update.files[i].path;
      if (song->update.files[i].novelty == FILE_IS_COPY && has_been_placed(addition, path)) {
        (void)remove(path);
      }
    }
  }
}

void addition_free(Addition* addition) {
  for (int i = 0; i < addition->count; i++) song_report_free(&addition->candidates[i].report);
  free(addition->candidates);
  song_search_free(&addition->search);
  known_files_free(&addition->files);
}

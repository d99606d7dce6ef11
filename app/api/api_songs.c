#include <stdio.h>
#include <stdlib.h>

#include "app/analysis/frames.h"
#include "app/answers/lyrics_json.h"
#include "app/answers/set_json.h"
#include "app/api/handlers.h"
#include "app/api/song_change.h"
#include "app/edit/doubt_text.h"
#include "app/edit/quoting.h"
#include "app/library/library_edit.h"
#include "app/render/wav.h"
#include "base/text.h"

enum { MOST_PREVIEWS = 2, LONGEST_PREVIEW_MINUTES = 30, WAV_HEAD_BYTES = 44 };
enum { PIECE_FRAMES = (PIECE_BYTES - 2 * WAV_HEAD_BYTES) / sizeof(int16_t) };
static const float PREVIEW_GAIN = 0.5F;  // so that stems that add up do not clip

static void close_song(App* app, Request* request) {
  (void)app;
  song_grid_free(&((OpenSong*)request->context)->grid);
}

OpenSong* api_find_song(App* app, Request* request, int number, Error* error) {
  const ListText* text = open_list_text(&app->list);
  if (number < 0 || number >= text->list.count) {
    fail_as(error, FAILED_NOT_FOUND, "the list has no such song");
    return NULL;
  }
  OpenSong* song = request_make_context(request, sizeof *song, error);
  if (!song) return NULL;
  text_copy(song->list, PATH_SIZE, text->path);
  song->number = number;
  song->listed = text->list.songs[number];
  request->clean_up = close_song;
  return song;
}

static bool describe_song(App* app, Request* request, Error* error) {
  (void)error;
  OpenSong* song = request->context;
  song->facts = song_check(&song->grid, song->list, &song->listed, app->built_in);
  set_describe_song(&song->listed, &song->grid, &song->facts, request->answer);
  lyrics_describe_file(song->list, &song->listed,
                       cJSON_AddObjectToObject(request->answer, "lyrics"));
  set_describe_doubt(&song->doubt, &song->grid, request->answer);
  song_grid_free(&song->grid);
  return true;
}

bool api_song(App* app, Request* request, Error* error) {
  OpenSong* song = api_find_song(app, request, request_number(request) - 1, error);
  if (!song) return false;
  song->doubt = doubt_of_song(open_list_text(&app->list), song->number);
  cJSON_AddNumberToObject(request->answer, "version", (double)app->list.version);
  return request_after_work(request, &app->reading, describe_song, NULL);
}

static bool open_recording(App* app, Request* request, Error* error) {
  OpenSong* song = request->context;
  song_check(&song->grid, song->list, &song->listed, app->built_in);
  if (!song->grid.clip || !song->grid.clip->recording) {
    return fail_as(error, FAILED_NOT_FOUND, "the song has no recording that can be played");
  }
  if (song->grid.length_s > 60 * LONGEST_PREVIEW_MINUTES) {
    return fail_as(error, FAILED_TOO_LARGE, "a recording of over %d minutes is not shown",
                   LONGEST_PREVIEW_MINUTES);
  }
  Clip* clip = song->grid.clip;
  clip->recording = clip->recording->decoder->reuse(clip->recording);
  return (request->piece = malloc(PIECE_BYTES)) || fail_for_memory(error);
}

static bool mix_piece(App* app, Request* request, Error* error) {
  OpenSong* song = request->context;
  Recording* recording = song->grid.clip->recording;
  const int64_t frames = recording->frames;
  FILE* piece = fmemopen(request->piece, PIECE_BYTES, "w");
  if (!piece) return fail_for_memory(error);
  Error damage;
  if (!song->frame) wav_begin(piece, ANALYSIS_RATE_HZ, 1, (uint32_t)frames);
  for (int i = 0; i < PIECE_FRAMES && song->frame < frames; i++) {
    float sides[2];
    song_grid_sound(&song->grid, song->frame++, sides, &damage);
    wav_add_sample(piece, PREVIEW_GAIN * (sides[0] + sides[1]) / 2);
  }
  request->piece_size = (size_t)ftell(piece);
  (void)fclose(piece);
  if (song->frame == frames) {
    recording_release(app->previewed);
    app->previewed = recording_share(recording);
  }
  return true;
}

static Step next_piece;

static bool send_piece(App* app, Request* request, Error* error) {
  (void)app, (void)error;
  const OpenSong* song = request->context;
  const int64_t frames = song->grid.clip->recording->frames;
  request->file_type = "audio/wav";
  request->file_bytes = WAV_HEAD_BYTES + (int64_t)sizeof(int16_t) * frames;
  return request_after_writing(request, song->frame < frames ? next_piece : NULL);
}

static bool next_piece(App* app, Request* request, Error* error) {
  (void)error;
  return request->is_abandoned || request_after_work(request, &app->reading, mix_piece, send_piece);
}

static void end_preview(App* app, Request* request) {
  close_song(app, request);
  app->previews--;
}

bool api_song_sound(App* app, Request* request, Error* error) {
  if (app->previews == MOST_PREVIEWS) {
    return fail_as(error, FAILED_UNAVAILABLE, "%d recordings are being sent already",
                   MOST_PREVIEWS);
  }
  if (!api_find_song(app, request, request_number(request) - 1, error)) return false;
  app->previews++;
  request->clean_up = end_preview;
  return request_after_work(request, &app->reading, open_recording, next_piece);
}

static bool give_version(App* app, Request* request, Error* error) {
  cJSON_AddNumberToObject(request->answer, "version", (double)app->list.version);
  return list_change_succeeded(&request->change, error);
}

bool api_edit(App* app, Request* request, ListChange change, Error* error) {
  double seen = 0;
  if (!json_read_number(json_get(request->body, "version"), "version", 0, 0x1p53, &seen, error)) {
    return false;
  }
  cJSON_DeleteItemFromObjectCaseSensitive(request->body, "version");
  change.version = (int64_t)seen;
  return request_after_change(request, &app->list, change, give_version);
}

static bool change_song(void* context, ListText* text, char label[LABEL_SIZE], Error* error) {
  const Request* request = context;
  const SongChange change = {request_number(request) - 1, request->body, request->app->built_in};
  return song_change_apply(&change, text, label, error);
}

bool api_change_song(App* app, Request* request, Error* error) {
  return api_edit(app, request, (ListChange){.editor = change_song, .context = request}, error);
}

static bool append_song(void* body, ListText* text, char label[LABEL_SIZE], Error* error) {
  const cJSON* known = json_get(body, "from_library");
  char title[NAME_SIZE] = "";
  if (!json_read_text(known ? known : json_get(body, "title"), "a title", title, sizeof title,
                      error)) {
    return false;
  }
  quoting_flatten(title);
  (void)snprintf(label, LABEL_SIZE, "adding %s", title);
  return known ? library_choose(text, title, error) : library_add_new(text, title, "", error);
}

bool api_add_song(App* app, Request* request, Error* error) {
  return api_edit(app, request, (ListChange){.editor = append_song, .context = request->body},
                  error);
}

bool api_undo(App* app, Request* request, Error* error) {
  return api_edit(app, request, (ListChange){.kind = LIST_UNDO}, error);
}

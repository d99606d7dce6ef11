#include "app/analysis/frames.h"
#include "app/edit/quoting.h"
#include "app/render/wav.h"
#include "app/server/api.h"
#include "app/server/set_json.h"
#include "app/server/song_change.h"
#include "app/system/program.h"

enum { MOST_PREVIEWS = 2, LONGEST_PREVIEW_MINUTES = 30, WAV_HEAD_BYTES = 44 };
static const float PREVIEW_GAIN = 0.5F;  // so that stems that add up do not clip

typedef struct {
  ListedSong listed;
  SongGrid grid;
  SongFacts facts;
  int64_t version;
} OpenSong;

// Its grid is to be freed.
static Outcome open_song(App* app, const Request* request, OpenSong* song) {
  char path[PATH_SIZE];
  song->grid = (SongGrid){0};
  song->version = open_list_song(&app->list, request_number(request) - 1, &song->listed, path);
  if (!song->version) return REFUSE(OUTCOME_NOT_FOUND, "the list has no such song");
  song->facts = song_check(&song->grid, path, &song->listed, app->checks.built_in);
  return OUTCOME_DONE;
}

Outcome api_song(void* app, Request* request) {
  OpenSong song;
  const Outcome outcome = open_song(app, request, &song);
  if (outcome != OUTCOME_DONE) return outcome;
  cJSON_AddNumberToObject(request->answer, "version", (double)song.version);
  set_describe_song(&song.listed, &song.grid, &song.facts, request->answer);
  song_grid_free(&song.grid);
  return outcome;
}

static Outcome send_sound(Request* request, const SongGrid* grid) {
  const Recording* recording = grid->clip ? grid->clip->recording : NULL;
  if (!recording) return REFUSE(OUTCOME_NOT_FOUND, "the song has no recording that can be played");
  if (grid->length_s > 60 * LONGEST_PREVIEW_MINUTES) {
    return REFUSE(OUTCOME_TOO_LARGE, "a recording of over %d minutes is not shown",
                  LONGEST_PREVIEW_MINUTES);
  }
  FILE* stream = request_stream(request, "audio/wav",
                                WAV_HEAD_BYTES + sizeof(int16_t) * (size_t)recording->frames);
  if (!stream) return REFUSE(OUTCOME_UNAVAILABLE, "out of memory");
  LoadError damage;
  wav_begin(stream, ANALYSIS_RATE_HZ, 1, (uint32_t)recording->frames);
  for (int64_t frame = 0; frame < recording->frames && !ferror_unlocked(stream); frame++) {
    float sides[2];
    song_grid_sound(grid, frame, sides, &damage);
    wav_add_sample(stream, PREVIEW_GAIN * (sides[0] + sides[1]) / 2);
  }
  (void)fclose(stream);
  return OUTCOME_DONE;
}

Outcome api_song_sound(void* context, Request* request) {
  App* app = context;
  OpenSong song = {0};
  program_lower_priority();
  Outcome outcome =
      ++app->previews > MOST_PREVIEWS
          ? REFUSE(OUTCOME_UNAVAILABLE, "%d recordings are being sent already", MOST_PREVIEWS)
          : open_song(app, request, &song);
  if (outcome == OUTCOME_DONE) outcome = send_sound(request, &song.grid);
  song_grid_free(&song.grid);
  app->previews--;
  return outcome;
}

// Takes the version out of the body, and gives the new one in the answer.
static Outcome edit(App* app, Request* request, ListEditor editor, void* context) {
  double seen = 0;
  if (!json_read_number(json_get(request->body, "version"), "version", 0, 0x1p53, &seen)) {
    return OUTCOME_WRONG;
  }
  cJSON_DeleteItemFromObjectCaseSensitive(request->body, "version");
  int64_t version = (int64_t)seen;
  program_lower_priority();
  const Outcome outcome = open_list_edit(&app->list, &version, editor, context);
  cJSON_AddNumberToObject(request->answer, "version", (double)version);
  return outcome;
}

Outcome api_change_song(void* context, Request* request) {
  App* app = context;
  return edit(app, request, song_change_apply,
              &(SongChange){request_number(request) - 1, request->body, app->checks.built_in});
}

static bool append_song(void* body, ListText* text, char label[LABEL_SIZE]) {
  char title[NAME_SIZE] = "";
  char heading[LINE_SIZE];
  if (!json_read_text(json_get(body, "title"), "a title", title, sizeof title)) return false;
  quoting_title(title, heading);
  (void)snprintf(label, LABEL_SIZE, "adding %s", title);
  return list_text_append(text, heading);
}

Outcome api_add_song(void* app, Request* request) {
  return edit(app, request, append_song, request->body);
}

Outcome api_undo(void* app, Request* request) { return edit(app, request, NULL, NULL); }

// The app through its API and its processor alone.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../support/check.h"
#include "app/demo/demo_song.h"
#include "app/system/disk.h"
#include "bare_app.h"
#include "system/file.h"

enum { MOST_TURNS = 30000 };

static const cJSON* post(const char* path, const char* body) {
  return bare_app_ask("POST", path, NULL, body, strlen(body));
}

static double number(const cJSON* object, const char* name) {
  return cJSON_GetNumberValue(json_get(object, name));
}

static const char* text(const cJSON* object, const char* name) {
  const char* value = cJSON_GetStringValue(json_get(object, name));
  return value ? value : "";
}

static const cJSON* stage(const char* part) { return json_get(bare_app_topic("stage"), part); }

static bool is_imported(void) { return number(bare_app_topic("import"), "added") > 0; }
static bool is_ready(void) { return cJSON_IsTrue(json_get(stage("song"), "is_ready")); }

static void await(bool (*has_happened)(void)) {
  for (int turn = 0; turn < MOST_TURNS && !has_happened(); turn++) {
    bare_app_turn();
    usleep(5000);
  }
  CHECK(has_happened());
}

static void drop_demo_song(const App* app) {
  char path[PATH_SIZE];
  FileBytes file;
  file_place_beside(app->autosave.path, "made.wav", path);
  CHECK(disk_make_folder_of(path, &(Error){0}) && demo_song_write(path, &(Error){0}));
  file_read(path, SIZE_MAX - 1, &file);
  CHECK_EQUAL(number(post("/api/drops", "0"), "drop"), 1);
  CHECK(
      !json_get(bare_app_ask("PUT", "/api/drops/1", "Opener.wav", file.bytes, file.size), "error"));
  CHECK(!json_get(post("/api/drops/1", ""), "error"));
  free(file.bytes);
}

// Sends the edit with the version that the list has now, or one before it.
static const cJSON* edit(const char* path, const char* fields, int age) {
  char body[256];
  (void)snprintf(body, sizeof body, "{\"version\": %.0f%s}",
                 number(bare_app_topic("set"), "version") - age, fields);
  return post(path, body);
}

TEST(a_dropped_track_becomes_a_song_that_follows_the_drummer_until_it_is_stopped) {
  drop_demo_song(bare_app_start());
  await(is_imported);
  await(is_ready);
  CHECK(!strcmp(text(stage("song"), "title"), "Opener"));
  const double bpm = 1.06 * number(stage("song"), "bpm");
  CHECK_EQUAL(bare_app_play(1), 0);

  Drummer drummer = drummer_make(bpm, 1);
  drummer_count_in(&drummer, 4, STICKS);
  drummer_play(&drummer, &ROCK, 4);
  bare_app_drum(drummer_finish(&drummer));
  CHECK_BETWEEN(bare_app_play(drummer.now_s - 2 * 60 / bpm), 0.05, 1);
  const cJSON* status = bare_app_ask("GET", "/api/status", NULL, "", 0);
  CHECK_NEAR(number(status, "bpm"), bpm, 2);
  CHECK_EQUAL(number(status, "bar"), 4);
  CHECK(strstr(text(post("/api/test-sound", "1"), "error"), "song is playing"));

  CHECK(!json_get(post("/api/controls/stop", "1"), "error"));
  bare_app_play(0.5);
  CHECK_BETWEEN(bare_app_play(0.5), 0, 1e-4);
  bare_app_end();
  sequence_free(&drummer.midi);
}

TEST(a_rehearsal_has_every_stroke_however_many_come_between_two_readouts) {
  enum { STROKES = 40, DRUMS_A_STROKE = 30 };
  const App* app = bare_app_start();
  edit("/api/songs", ", \"title\": \"Jam\"", 0);
  CHECK(!json_get(post("/api/rehearsal", "{\"song\": 1}"), "error"));
  bare_app_play(0.1);
  Drummer drummer = drummer_make(120, 1);
  for (int i = 0; i < STROKES * DRUMS_A_STROKE; i++) {
    const int stroke = i / DRUMS_A_STROKE;
    drummer_hit(&drummer, 0.5 + 0.25 * stroke, KICK + i % DRUMS_A_STROKE, 100);
  }
  bare_app_drum(drummer_finish(&drummer));
  bare_app_play(0.25 * STROKES + 0.6);
  const DrumTake* take = &app->supervisor.recorder.take;
  CHECK_EQUAL(take->count + take->builder.count, STROKES);
  CHECK_NEAR(take->count > 1 ? take->strokes[1].time_s - take->strokes[0].time_s : 0, 0.25, 1e-3);
  bare_app_end();
  sequence_free(&drummer.midi);
}

TEST(an_edit_of_what_is_no_longer_there_is_refused_and_one_that_is_made_can_be_undone) {
  bare_app_start();
  CHECK(!json_get(edit("/api/songs", ", \"title\": \"One\"", 0), "error"));
  CHECK(strstr(text(edit("/api/songs", ", \"title\": \"Two\"", 1), "error"), "someone else"));
  CHECK(!strcmp(text(bare_app_topic("set"), "undo"), "adding One"));
  CHECK(!json_get(edit("/api/undo", "", 0), "error"));
  CHECK_EQUAL(cJSON_GetArraySize(json_get(bare_app_topic("set"), "songs")), 0);
  CHECK(strstr(text(edit("/api/undo", "", 0), "error"), "nothing to undo"));
  bare_app_end();
}

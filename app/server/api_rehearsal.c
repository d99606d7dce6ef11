#include "app/rehearse/rehearsal.h"
#include "app/server/api.h"
#include "app/supervisor/commands.h"
#include "app/system/program.h"

// It is refused now, and not after the whole song has been played.
static Outcome check_song(App* app, int number, bool is_along) {
  ListedSong song;
  SongGrid grid = {0};
  char path[PATH_SIZE];
  if (!open_list_song(&app->list, number, &song, path)) {
    return REFUSE(OUTCOME_NOT_FOUND, "the list has no such song");
  }
  const SongFacts facts = song_check(&grid, path, &song, app->checks.built_in);
  const bool suits = *facts.fault.text ? complain("the song cannot be played: %s", facts.fault.text)
                                       : rehearsal_suits(&song, grid.clip, is_along);
  song_grid_free(&grid);
  return suits ? OUTCOME_DONE : OUTCOME_WRONG;
}

Outcome api_begin_rehearsal(void* context, Request* request) {
  App* app = context;
  const bool is_along = cJSON_IsTrue(json_get(request->body, "along"));
  int number = 0;
  if (!json_read_whole(json_get(request->body, "song"), "song", 1, MOST_SONGS, &number)) {
    return OUTCOME_WRONG;
  }
  Outcome outcome = refuse_if_late(&app->supervisor, request_sent_s(request));
  if (outcome == OUTCOME_DONE) outcome = check_song(app, number - 1, is_along);
  return outcome != OUTCOME_DONE
             ? outcome
             : command_rehearse(&app->supervisor, number - 1,
                                is_along ? PURPOSE_PLAY_ALONG : PURPOSE_REHEARSE);
}

typedef struct {
  Recorder recorder;
  Rehearsal rehearsal;
} Learning;

// The list may have been edited meanwhile.
static bool learn(void* context, ListText* text, char label[LABEL_SIZE]) {
  Learning* learning = context;
  const Recorder* recorder = &learning->recorder;
  const SetList* list = &text->list;
  int song = recorder->song;
  for (int i = 0; song >= list->count || strcmp(list->songs[song].name, recorder->title) != 0;
       i++) {
    if (i == list->count) return complain("the list no longer has %s", recorder->title);
    song = i;
  }
  learning->rehearsal.song = song;
  rehearsal_label(&list->songs[song], label);
  return rehearsal_apply(&learning->rehearsal, text);
}

// A take that could not be learned is kept, since the cause may be mended: a full disk, a typo in
// the list, or the song's own meter.
Outcome api_end_rehearsal(void* context, Request* request) {
  App* app = context;
  Learning learning = {0};
  Outcome outcome = command_end_rehearsal(&app->supervisor, &learning.recorder);
  if (outcome != OUTCOME_DONE) return outcome;
  learning.rehearsal = (Rehearsal){.take = &learning.recorder.take,
                                   .is_along = learning.recorder.purpose == PURPOSE_PLAY_ALONG,
                                   .built_in = app->checks.built_in};
  int64_t version = ANY_VERSION;
  program_lower_priority();
  outcome = open_list_edit(&app->list, &version, learn, &learning);
  cJSON_AddNumberToObject(request->answer, "song", learning.rehearsal.song + 1);
  cJSON_AddStringToObject(request->answer, "learned", learning.rehearsal.learned);
  if (outcome != OUTCOME_DONE) command_keep_rehearsal(&app->supervisor, &learning.recorder);
  recorder_clear(&learning.recorder);
  return outcome;
}

Outcome api_cancel_rehearsal(void* app, Request* request) {
  (void)request;
  Recorder recorder = {0};
  const Outcome outcome = command_end_rehearsal(&((App*)app)->supervisor, &recorder);
  recorder_clear(&recorder);
  return outcome;
}

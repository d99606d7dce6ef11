#include "app/supervisor/recorder.h"

#include "base/text.h"

void recorder_clear(Recorder* recorder) {
  drum_take_free(&recorder->take);
  *recorder = (Recorder){0};
}

void recorder_start(Recorder* recorder, Purpose purpose, int song, const char* title) {
  static unsigned takes;
  recorder_clear(recorder);
  *recorder = (Recorder){.purpose = purpose, .number = ++takes, .song = song};
  drum_take_init(&recorder->take);
  text_copy(recorder->title, NAME_SIZE, title);
}

static bool is_recording(const Recorder* recorder, unsigned take) {
  return recorder->purpose && !recorder->is_over && take == recorder->number;
}

void recorder_stop(Recorder* recorder) {
  if (!is_recording(recorder, recorder->number)) return;
  drum_take_end(&recorder->take, recorder->take.length_s, &(Error){0});
  recorder->is_over = true;
}

// A take that has grown too long ends there.
void recorder_hear(Recorder* recorder, const TakenHits* hits) {
  for (const TakenHit* taken = hits->at; taken < hits->at + hits->count; taken++) {
    if (is_recording(recorder, taken->take) &&
        !drum_take_add(&recorder->take, taken->hit, &(Error){0})) {
      recorder_stop(recorder);
    }
  }
}

void recorder_follow(Recorder* recorder, const TakeProgress* progress) {
  if (!is_recording(recorder, progress->take)) return;
  recorder->take.length_s = progress->length_s;
  recorder->take.cue = progress->cue;
  if (!progress->is_on) recorder_stop(recorder);
}

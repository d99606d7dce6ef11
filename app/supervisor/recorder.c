#include "app/supervisor/recorder.h"

#include "base/text.h"

static const double CUE_BEATS = 0.5;    // before bar 1
static const double REVISED_BEATS = 8;  // for so long, the song's first bar may yet be renumbered

void recorder_clear(Recorder* recorder) {
  drum_take_free(&recorder->take);
  *recorder = (Recorder){0};
}

void recorder_start(Recorder* recorder, Purpose purpose, int song, const char* title) {
  recorder_clear(recorder);
  drum_take_init(&recorder->take);
  recorder->purpose = purpose;
  recorder->song = song;
  text_copy(recorder->title, NAME_SIZE, title);
}

void recorder_stop(Recorder* recorder) {
  if (recorder->stage != RECORDER_OVER) drum_take_end(&recorder->take, recorder->take.length_s);
  recorder->stage = RECORDER_OVER;
}

// The backing has shown where bar 1 is, which matters most after Go. A recording that is played
// along with may change its tempo on any beat, so its very first is taken.
static void note_cue(Recorder* recorder, const LiveReport* report) {
  const Status* status = &report->display.status;
  const bool has_backing = report->display.song.channels || report->display.song.recordings;
  const bool is_final = recorder->purpose == PURPOSE_PLAY_ALONG
                            ? recorder->take.cue.w > 0 && recorder->cued == report->next_beat.starts
                            : status->position > REVISED_BEATS;
  if (!has_backing || status->bpm <= 0 || status->position < 0 || is_final) return;
  const double w = status->bpm / 60;
  const double time_s = recorder->take.length_s - (status->position + CUE_BEATS) / w;
  recorder->take.cue = (Ramp){time_s, -CUE_BEATS, w};
  recorder->cued = report->next_beat.starts;
}

static bool take_hits(Recorder* recorder, const LiveReport* report) {
  if (report->hits - recorder->hits > RECENT_HITS) recorder->hits = report->hits - RECENT_HITS;
  for (; recorder->hits != report->hits; recorder->hits++) {
    const Mark* mark = &report->recent_hits[recorder->hits % RECENT_HITS];
    const Hit hit = {mark->time_s - recorder->origin_s, (Drum)mark->drum, mark->note,
                     mark->velocity, mark->known};
    if (!drum_take_add(&recorder->take, hit)) return false;
  }
  return true;
}

void recorder_hear(Recorder* recorder, const LiveReport* report) {
  const bool is_on = recorder->purpose && report->display.purpose == recorder->purpose;
  if (recorder->stage == RECORDER_ASKING && is_on) {
    recorder->stage = RECORDER_LISTENING;
    recorder->hits = report->hits;
    recorder->origin_s = report->display.time_s;
  }
  if (recorder->stage != RECORDER_LISTENING) return;
  recorder->take.length_s = report->display.time_s - recorder->origin_s;
  if (is_on) note_cue(recorder, report);
  if (!take_hits(recorder, report) || !is_on) recorder_stop(recorder);
}

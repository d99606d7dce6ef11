#include "engine/beat_status.h"

#include "song/coast.h"
#include "song/navigation.h"

Status beat_mode_status(const BeatMode* mode, double now_s) {
  const Follower* follower = &mode->follower;
  const FollowerReport report = follower_report(follower);
  Status status = {.state = (int)follower_state(follower, now_s),
                   .in_break = follower_song_state(follower) == SONG_BREAK,
                   .is_interrupted = follower_song_state(follower) == SONG_INTERRUPTED,
                   .refusals = mode->refusals,
                   .start_rule = follower_start_rule(follower),
                   .armed = report.armed};
  const SongInfo* info = &mode->clips.info;
  const double position = mode->pulse.running ? pulse_position_at(&mode->pulse, now_s) : 0;
  const ChartBar bar = chart_bar_at(follower_chart(follower), position);
  const double in_bar = position - beats_of(bar.first);
  status.song = info->count ? info->number + 1 : 0;
  if (mode->recount.list == info->list) status.recount = mode->recount;
  status.bar_beats = (float)beats_of(bar.ticks);
  const Form* form = follower_chart(follower)->form;
  if (!mode->pulse.running) {
    status.song_bpm = (float)(60 * report.written_w);
    const int64_t first_bar = follower_first_bar(follower);
    if (first_bar) {
      status.section = form_written_section(form, form_section_at(form, first_bar)) + 1;
    }
    return status;
  }
  status.position = (float)position;
  status.section =
      bar.number < 0
          ? 0
          : form_written_section(form, route_section_place(follower_chart(follower), bar).section) +
                1;
  status.bpm = (float)(60 * follower_w(follower));
  status.song_bpm = (float)(60 * report.anchor_w);
  status.confidence = follower_confidence(follower, now_s);
  status.bar = max_int((int)bar.number + 1, 0);
  status.beat = bar.number < -1 ? 0 : (int)in_bar + 1;
  status.phase = (float)(in_bar - floor(in_bar));
  status.elapsed_s = status.phase / (float)follower_w(follower);
  status.remaining_s = (1 - status.phase) / (float)follower_w(follower);
  status.error_ms = 1000 * report.push_s;
  return status;
}

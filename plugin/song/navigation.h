// The follower's chart, and the bar of the form at which its next song begins. Where a call is
// given a bar, it is the song's present one. Real-time safe.
#pragma once

#include "form/route.h"
#include "song/follower.h"

/// meter_update() must follow.
static inline void follower_set_chart(Follower* follower, const Chart* chart) {
  follower->chart = *chart;
}

/// Whether the whole form loops, and whether the present section does.
static inline void follower_set_loops(Follower* follower, ChartBar bar, bool loop, bool repeat) {
  route_set_loops(&follower->chart, bar, loop, repeat);
}

/// In a song, goes to another section at the end of the bar.
static inline void follower_jump(Follower* follower, ChartBar bar, Jump jump) {
  route_jump(&follower->chart, bar, jump);
}

static inline void follower_jump_after_section(Follower* follower, ChartBar bar, int section) {
  route_jump_after_section(&follower->chart, bar, section);
}

static inline void follower_jump_with_drummer(Follower* follower, ChartBar bar, int64_t form_bar) {
  route_jump_with_drummer(&follower->chart, bar, form_bar);
}

static inline int64_t follower_first_bar(const Follower* follower) { return follower->first_bar; }
static inline void follower_start_at(Follower* follower, int64_t form_bar) {
  follower->first_bar = form_bar;
}

/// Between songs, chooses another section to start at.
static inline void follower_choose_start(Follower* follower, Jump jump) {
  follower->first_bar = route_choose_start(&follower->chart, follower->first_bar, jump);
}

/// After the chart has been recounted: the song's own tempo has so many doublings more.
static inline void follower_recount(Follower* follower, int doublings, int64_t first_bar) {
  follower->written_w = ldexp(follower->written_w, doublings);
  follower->heard_written_w = ldexp(follower->heard_written_w, doublings);
  follower->first_bar = first_bar;
}

/// Forgets the way so far, and goes to that first bar.
static inline void follower_rewind(Follower* follower) {
  route_begin(&follower->chart, (ChartBar){0}, follower->first_bar);
}

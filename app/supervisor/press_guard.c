#include "app/supervisor/press_guard.h"

static const double SHOWN_S = 5;

static const char* const CAUSES[] = {
    [REFUSED_NOT_ARMED] = "Go did nothing, because the song is not armed: press Arm first",
    [REFUSED_NOT_LOADED] = "Go did nothing, because the song was still loading: press it again",
    [REFUSED_LATE] = "a press was held up on its way, so it was not obeyed: press again"};

static const char* refuse(PressGuard* guard, RefusalCause cause) {
  guard->refusal_s = wall_now_s();
  return guard->refusal = CAUSES[cause];
}

bool press_guard_check(PressGuard* guard, const PlayerView* player, double pressed_s,
                       Error* error) {
  const double now_s = wall_now_s();
  const bool is_late =
      now_s > pressed_s + LONGEST_DELAY_S || now_s < guard->steady_s || player_is_stalled(player);
  return !is_late || fail_as(error, FAILED_UNAVAILABLE, "%s", refuse(guard, REFUSED_LATE));
}

void press_guard_follow(PressGuard* guard, const PlayerView* player, const LiveReport* report) {
  const Refusals refusals = report->status.refusals;
  if (player_is_stalled(player)) guard->steady_s = wall_now_s() + BACKLOG_S;
  if (report->late_presses != player->report.late_presses) refuse(guard, REFUSED_LATE);
  if (refusals.count != player->report.status.refusals.count) refuse(guard, refusals.cause);
}

const char* press_guard_refusal(const PressGuard* guard) {
  return guard->refusal && wall_now_s() < guard->refusal_s + SHOWN_S ? guard->refusal : "";
}

#include "app/link/link_session.h"

#include <ableton/Link.hpp>

using std::chrono::microseconds;

struct LinkSession {
  ableton::Link link{120};
};

LinkSession* link_session_join(void) try {
  auto* session = new LinkSession;
  session->link.enableStartStopSync(true);
  session->link.enable(true);
  return session;
} catch (const std::exception&) {
  return nullptr;
}

void link_session_leave(LinkSession* session) { delete session; }

LinkState link_session_state(const LinkSession* session, double bar_beats) {
  const auto state = session->link.captureAppSessionState();
  const microseconds now = session->link.clock().micros();
  return {now.count(), static_cast<int>(session->link.numPeers()), state.tempo(),
          state.phaseAtTime(now, bar_beats), state.isPlaying()};
}

void link_session_change(LinkSession* session, const LinkState* from, LinkChange change) {
  const auto at = [from](double s) { return microseconds(from->clock_us + std::llround(1e6 * s)); };
  const double quantum = 1024;  // Link shifts by half of this at most
  auto state = session->link.captureAppSessionState();
  if (change.bpm > 0) state.setTempo(change.bpm, at(change.bpm_at_s));
  if (change.shift_beats != 0) {
    state.forceBeatAtTime(state.beatAtTime(at(0), quantum) + change.shift_beats, at(0), quantum);
  }
  if (change.transport != TRANSPORT_KEEP) {
    state.setIsPlaying(change.transport == TRANSPORT_START, at(change.transport_at_s));
  }
  session->link.commitAppSessionState(state);
}

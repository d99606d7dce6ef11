// Ableton Link, for C. Only link_session.cpp knows C++. No call is for the audio thread.
//
// A session multicasts on every network interface from the moment that it is joined.
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct LinkSession LinkSession;

/// How the session stands at one moment.
typedef struct {
  long long clock_us;  ///< that moment, on Link's clock
  int peers;
  double bpm;
  double phase;  ///< beats into the bar
  bool playing;
} LinkState;

typedef enum { TRANSPORT_KEEP, TRANSPORT_START, TRANSPORT_STOP } Transport;

/// Times are from the state's moment. Zeroed, it changes nothing.
typedef struct {
  double bpm, bpm_at_s;
  double shift_beats;  ///< forced on every peer
  Transport transport;
  double transport_at_s;
} LinkChange;

/// It takes the tempo of any session that is there. Returns NULL if it cannot start.
LinkSession* link_session_join(void);
void link_session_leave(LinkSession* session);

LinkState link_session_state(const LinkSession* session, double bar_beats);
void link_session_change(LinkSession* session, const LinkState* from, LinkChange change);

#ifdef __cplusplus
}
#endif

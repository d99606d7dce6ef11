// Notices on the monotonic clock that the host has lost time. Real-time safe.
//
// A late call proves nothing, since the host may have a buffer and catch up. Nor does every offline
// host say that it is one. So lateness counts once it has lasted, in a host that has kept time.
#pragma once

/// Starts zeroed, and is zeroed to start again.
typedef struct {
  double origin_s;      ///< the wall time of audio time 0, by the earliest calls
  double trust_s;       ///< for how long the host has kept time, less something for each lapse
  double least_late_s;  ///< since the calls became late; 0 while they are not
  double level_s;       ///< when they last gained on that
} DropoutWatch;

/// How late a block is by the wall clock, as far as has not been counted as lost.
double dropout_lateness_s(const DropoutWatch* watch, double now_s, double start_s, double length_s);

/// To be called as each block begins, with its start and length in seconds of audio. Returns the
/// seconds lost, which the caller must add to its audio time.
double dropout_watch(DropoutWatch* watch, double now_s, double start_s, double length_s);

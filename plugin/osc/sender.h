// Sends OSC from a thread of its own, each message at its time.
#pragma once

#include "osc/problem.h"
#include "osc/profile.h"
#include "system/host_lookup.h"

typedef struct OscSender OscSender;

/// Called on the sender's thread, once for each kind of problem with a destination.
typedef void (*OscReport)(void* context, const Destination* destination, OscProblem problem);

/// These two are not for the audio thread. Freeing never waits for the network.
OscSender* osc_sender_new(OscReport report, void* context);
void osc_sender_free(OscSender* sender);

// The rest are for the audio thread.

void osc_sender_set_destination(OscSender* sender, const Destination* destination);

/// Queues a cue for a time on the wall clock. It is dropped if the queue is full.
void osc_sender_post(OscSender* sender, Profile profile, Cue cue, double at_s);

/// Wakes the thread if it has been given anything. Call it once a block.
void osc_sender_flush(OscSender* sender);

OscProblem osc_sender_problem(const OscSender* sender);

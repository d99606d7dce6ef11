// A second process of this same program, and the messages that the two send each other. Each is a
// kind and a plain struct. Any thread may send, but not the audio thread.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/// Zeroed, it is closed.
typedef struct {
  int socket;
  int process;    ///< the other one
  double kill_s;  ///< once it has been hung up on; or 0
} Channel;

enum { CHANNEL_QUIET = -1, CHANNEL_CLOSED = -2 };

/// Starts the program with this command. What it sends wakes the event loop.
bool channel_spawn(Channel* channel, const char* command, Error* error);

/// The other end, for that process. It is closed if a person gave the command.
Channel channel_to_parent(void);

static inline bool channel_is_open(const Channel* channel) { return channel->process != 0; }

/// It never waits. Returns false if the message has not gone.
bool channel_send(const Channel* channel, int kind, const void* body, size_t size);

// Each returns the next message's kind, or one of the two above.

int channel_receive(const Channel* channel, double wait_s, void* body, size_t room);

/// Leaves it to be received.
int channel_peek(const Channel* channel, double wait_s, void* body, size_t room);

/// For the parent: hangs up, and returns whether the process has noticed and ended. It never waits,
/// and is to be called until then. A process that takes too long is killed.
bool channel_hang_up(Channel* channel);

/// The same, but it waits.
void channel_close(Channel* channel);

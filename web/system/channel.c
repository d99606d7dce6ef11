// app/system/channel.h, between threads.
#include "app/system/channel.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "app/card/messages.h"
#include "app/card/server_process.h"
#include "app/player/player.h"
#include "app/system/event_loop.h"
#include "app/system/program.h"

enum { MOST_PARCELS = 256 };  // as a socket's buffer would, it bounds what a stall can pile up
static const double POLL_S = 0.005;

typedef struct Parcel {
  struct Parcel* next;
  int kind;
  size_t size;
  char body[];
} Parcel;

// One end of a channel. An even one is the parent's, and the next is its child's.
typedef struct {
  Parcel* first;
  int count;
  bool is_closed;
} ChannelEnd;

static const struct {
  const char* command;
  bool (*run)(char** words, Error* error);
} CHILDREN[] = {{PLAYER_COMMAND, player_run}, {SERVER_COMMAND, server_process_run}};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t has_changed = PTHREAD_COND_INITIALIZER;
static ChannelEnd ends[2 * COUNT_OF(CHILDREN)];
static _Thread_local int own_end;

static void announce(int end) {
  pthread_cond_broadcast(&has_changed);
  if (end % 2) event_loop_wake();
}

static void drop_first(ChannelEnd* end) {
  Parcel* first = end->first;
  end->first = first->next;
  end->count--;
  free(first);
}

// Returns whether the other end is closed too.
static bool close_end(int end) {
  pthread_mutex_lock(&lock);
  ends[end].is_closed = true;
  while (ends[end].first) drop_first(&ends[end]);
  const bool are_closed = ends[end ^ 1].is_closed;
  pthread_mutex_unlock(&lock);
  announce(end);
  return are_closed;
}

static void* run_child(void* end) {
  own_end = (int)((ChannelEnd*)end - ends);
  char* words[] = {(char*)CHILDREN[own_end / 2].command, NULL};
  CHILDREN[own_end / 2].run(words, &(Error){0});
  close_end(own_end);
  return NULL;
}

// The last child of its kind has ended.
bool channel_spawn(Channel* channel, const char* command, Error* error) {
  const int end = strcmp(command, CHILDREN[0].command) ? 2 : 0;
  pthread_t thread;
  ends[end] = ends[end + 1] = (ChannelEnd){0};
  if (pthread_create(&thread, NULL, run_child, &ends[end + 1])) {
    return fail(error, "the browser has no thread to spare");
  }
  pthread_detach(thread);
  *channel = (Channel){end, 1, 0};
  return true;
}

Channel channel_to_parent(void) { return (Channel){own_end, 1, 0}; }

bool channel_send(const Channel* channel, int kind, const void* body, size_t size) {
  Parcel* parcel = channel_is_open(channel) ? malloc(sizeof *parcel + size) : NULL;
  if (!parcel) return false;
  *parcel = (Parcel){NULL, kind, size};
  memcpy(parcel->body, body, size);
  ChannelEnd* other = &ends[channel->socket ^ 1];
  pthread_mutex_lock(&lock);
  const bool is_sent =
      !other->is_closed && !ends[channel->socket].is_closed && other->count < MOST_PARCELS;
  Parcel** last = &other->first;
  while (*last) last = &(*last)->next;
  if (is_sent) *last = parcel;
  other->count += is_sent;
  pthread_mutex_unlock(&lock);
  if (!is_sent) free(parcel);
  announce(channel->socket);
  return is_sent;
}

static int receive(const Channel* channel, double wait_s, void* body, size_t room, bool leaves) {
  ChannelEnd* own = &ends[channel->socket];
  const ChannelEnd* other = &ends[channel->socket ^ 1];
  const double until_s = wall_now_s() + wait_s;
  const struct timespec until = {(time_t)until_s, (long)(1e9 * (until_s - floor(until_s)))};
  pthread_mutex_lock(&lock);
  while (!own->first && !other->is_closed && wall_now_s() < until_s) {
    pthread_cond_timedwait(&has_changed, &lock, &until);
  }
  const Parcel* first = own->first;
  const int kind = first ? first->kind : other->is_closed ? CHANNEL_CLOSED : CHANNEL_QUIET;
  if (first) memcpy(body, first->body, first->size < room ? first->size : room);
  if (first && !leaves) drop_first(own);
  pthread_mutex_unlock(&lock);
  return kind;
}

int channel_receive(const Channel* channel, double wait_s, void* body, size_t room) {
  return receive(channel, wait_s, body, room, false);
}

int channel_peek(const Channel* channel, double wait_s, void* body, size_t room) {
  return receive(channel, wait_s, body, room, true);
}

// A thread cannot be killed.
bool channel_hang_up(Channel* channel) {
  if (channel_is_open(channel) && close_end(channel->socket)) *channel = (Channel){0};
  return !channel_is_open(channel);
}

void channel_close(Channel* channel) {
  while (!channel_hang_up(channel)) program_sleep(POLL_S);
}

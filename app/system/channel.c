#include "app/system/channel.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/system/event_loop.h"
#include "system/wall_clock.h"

enum { POLL_US = 10000 };
static const double LONGEST_END_S = 5;

// Its end is its standard input, which outlasts starting again under pw-jack.
bool channel_spawn(Channel* channel, const char* command, Error* error) {
  int ends[2];
  int cause = socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) ? errno : 0;
  if (!cause) {
    const char* const words[] = {program_invocation_name, command, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    *channel = (Channel){.socket = ends[0]};
    cause = posix_spawn(&channel->process, "/proc/self/exe", &actions, NULL, (char* const*)words,
                        environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (cause) close(ends[0]);
  }
  if (cause) *channel = (Channel){0};
  if (!cause) event_loop_watch(channel->socket);
  return !cause || fail(error, "cannot start a process: %s", strerror(cause));
}

Channel channel_to_parent(void) {
  int type = 0;
  getsockopt(STDIN_FILENO, SOL_SOCKET, SO_TYPE, &type, &(socklen_t){sizeof type});
  return type == SOCK_SEQPACKET ? (Channel){STDIN_FILENO, getppid(), 0} : (Channel){0};
}

bool channel_send(const Channel* channel, int kind, const void* body, size_t size) {
  struct iovec parts[] = {{&kind, sizeof kind}, {(void*)body, size}};
  const struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
  return channel_is_open(channel) &&
         sendmsg(channel->socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL) > 0;
}

// A process that ends with messages unread resets the connection, but its own can still be read.
static int receive(const Channel* channel, double wait_s, struct iovec body, int flags) {
  struct pollfd waited = {channel_is_open(channel) ? channel->socket : -1, POLLIN, 0};
  if (poll(&waited, 1, (int)(1000 * wait_s)) <= 0) return CHANNEL_QUIET;
  int kind = CHANNEL_QUIET;
  struct iovec parts[] = {{&kind, sizeof kind}, body};
  struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
  return recvmsg(channel->socket, &message, flags | MSG_DONTWAIT) ? kind : CHANNEL_CLOSED;
}

int channel_receive(const Channel* channel, double wait_s, void* body, size_t room) {
  return receive(channel, wait_s, (struct iovec){body, room}, 0);
}

int channel_peek(const Channel* channel, double wait_s, void* body, size_t room) {
  return receive(channel, wait_s, (struct iovec){body, room}, MSG_PEEK);
}

bool channel_hang_up(Channel* channel) {
  if (!channel_is_open(channel)) return true;
  if (channel->kill_s == 0) {
    close(channel->socket);
    *channel = (Channel){-1, channel->process, wall_now_s() + LONGEST_END_S};
  }
  if (wall_now_s() > channel->kill_s) kill(channel->process, SIGKILL);
  if (waitpid(channel->process, NULL, WNOHANG)) *channel = (Channel){0};
  return !channel_is_open(channel);
}

void channel_close(Channel* channel) {
  while (!channel_hang_up(channel)) usleep(POLL_US);
}

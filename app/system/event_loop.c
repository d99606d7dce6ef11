#include "app/system/event_loop.h"

#include <pthread.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>

enum { MOST_EVENTS = 64 };

static int watched, wakes;

static void watch(int descriptor, uint32_t events) {
  epoll_ctl(watched, EPOLL_CTL_ADD, descriptor, &(struct epoll_event){.events = events | EPOLLET});
}

static void make(void) {
  watched = epoll_create1(EPOLL_CLOEXEC);
  wakes = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  watch(wakes, EPOLLIN);
}

static void make_once(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, make);
}

void event_loop_watch(int descriptor) {
  make_once();
  watch(descriptor, EPOLLIN | EPOLLOUT);
}

void event_loop_wake(void) {
  make_once();
  eventfd_write(wakes, 1);
}

void event_loop_wait(double longest_s) {
  struct epoll_event events[MOST_EVENTS];
  make_once();
  epoll_wait(watched, events, MOST_EVENTS, (int)(1000 * longest_s));
}

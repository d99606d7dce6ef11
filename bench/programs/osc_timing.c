// How far from its place each OSC beat arrives, beside a bare timer thread in the same run.
//
//   osc-timing PORT SECONDS
//
// A beat's place is the time that JACK gives the frame of the click, which arrives at timing:in.
#include <arpa/inet.h>
#include <jack/jack.h>
#include <jack/midiport.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "midi/message.h"

#define TIMER_PERIOD_US 97000
enum { MOST = 8192 };

typedef struct {
  double ms[MOST];
  atomic_int count;
} Series;

static jack_client_t* client;
static jack_port_t* port;
static struct sockaddr_in address = {.sin_family = AF_INET};
static atomic_int xruns;
static Series places, arrivals, timer_errors;

static void add(Series* series, double ms) {
  if (series->count < MOST) series->ms[series->count++] = ms;
}

static double now_ms(void) { return (double)jack_get_time() / 1000; }

static int process(jack_nframes_t frames, void* data) {
  (void)data;
  void* buffer = jack_port_get_buffer(port, frames);
  jack_midi_event_t event;
  for (uint32_t i = 0; i < jack_midi_get_event_count(buffer); i++) {
    if (jack_midi_event_get(&event, buffer, i) ||
        !is_note_on(message_parse(event.buffer, event.size))) {
      continue;
    }
    add(&places,
        (double)jack_frames_to_time(client, jack_last_frame_time(client) + event.time) / 1000);
  }
  return 0;
}

// After one, JACK's own idea of when a frame is due is wrong for a second or two.
static int count_xrun(void* data) {
  (void)data;
  xruns++;
  return 0;
}

// Sleeps, and then sends the time at which it meant to wake.
static void* bare_timer(void* data) {
  (void)data;
  const int out = socket(AF_INET, SOCK_DGRAM, 0);
  for (int i = 0; i < MOST; i++) {
    const double meant_ms = now_ms() + TIMER_PERIOD_US / 1000.0;
    usleep(TIMER_PERIOD_US);
    sendto(out, &meant_ms, sizeof meant_ms, 0, (const struct sockaddr*)&address, sizeof address);
  }
  return NULL;
}

static int by_value(const void* a, const void* b) {
  return *(const double*)a < *(const double*)b ? -1 : 1;
}

static void report(const char* name, Series* errors) {
  qsort(errors->ms, (size_t)errors->count, sizeof(double), by_value);
  printf("%s: %d messages, median %.2f ms, 99th percentile %.2f ms\n", name, errors->count,
         errors->ms[errors->count / 2], errors->ms[errors->count * 99 / 100]);
}

static void receive(int in, double until_ms) {
  while (now_ms() < until_ms) {
    double packet[16] = {0};
    if (poll(&(struct pollfd){in, POLLIN, 0}, 1, 100) <= 0) continue;
    const ssize_t size = recv(in, packet, sizeof packet - 1, 0);
    if (size == sizeof(double)) add(&timer_errors, fabs(now_ms() - packet[0]));
    if (!strcmp((const char*)packet, "/forebeat/beat")) add(&arrivals, now_ms());
  }
}

int main(int argc, char** argv) {
  if (argc != 3) return EXIT_FAILURE;
  address.sin_port = htons((uint16_t)strtol(argv[1], NULL, 10));
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  const int in = socket(AF_INET, SOCK_DGRAM, 0);
  client = jack_client_open("timing", JackNoStartServer, NULL);
  port =
      client ? jack_port_register(client, "in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0) : NULL;
  pthread_t timer;
  if (!port || bind(in, (const struct sockaddr*)&address, sizeof address) ||
      jack_set_process_callback(client, process, NULL) ||
      jack_set_xrun_callback(client, count_xrun, NULL) || jack_activate(client) ||
      pthread_create(&timer, NULL, bare_timer, NULL)) {
    return EXIT_FAILURE;
  }
  receive(in, now_ms() + 1000 * strtod(argv[2], NULL));
  jack_client_close(client);
  if (!places.count || places.count != arrivals.count) {
    printf("%d clicks, but %d OSC beats\n", places.count, arrivals.count);
    return EXIT_FAILURE;
  }
  for (int i = 0; i < arrivals.count; i++) arrivals.ms[i] = fabs(arrivals.ms[i] - places.ms[i]);
  report("OSC beats", &arrivals);
  report("A bare timer", &timer_errors);
  printf("JACK had %d xruns\n", xruns);
  return EXIT_SUCCESS;
}

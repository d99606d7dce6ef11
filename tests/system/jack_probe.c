// A second JACK client, which prints what it sees until its standard input closes:
//
//   midi FRAME BYTE...
//   transport FRAME BAR BEAT PHASE BEATS_A_BAR BPM
#include <jack/jack.h>
#include <jack/midiport.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "osc/handoff.h"

enum { QUEUE_SIZE = 4096 };

static jack_client_t* client;
static jack_port_t* port;
static Ring queue;
static struct {
  size_t size;  ///< 0 for the transport
  jack_nframes_t frame;
  jack_position_t position;
  jack_midi_data_t bytes[3];
} sightings[QUEUE_SIZE];

static int process(jack_nframes_t frames, void* data) {
  (void)data;
  void* buffer = jack_port_get_buffer(port, frames);
  const jack_nframes_t start = jack_last_frame_time(client);
  jack_midi_event_t event;
  int i = ring_back(&queue, QUEUE_SIZE);
  if (i >= 0 && jack_transport_query(client, &sightings[i].position) == JackTransportRolling &&
      sightings[i].position.valid & JackPositionBBT) {
    sightings[i].frame = start;
    sightings[i].size = 0;
    ring_push(&queue);
  }
  for (uint32_t n = 0;
       n < jack_midi_get_event_count(buffer) && (i = ring_back(&queue, QUEUE_SIZE)) >= 0; n++) {
    if (jack_midi_event_get(&event, buffer, n) || event.size > sizeof sightings[i].bytes) continue;
    sightings[i].frame = start + event.time;
    sightings[i].size = event.size;
    memcpy(sightings[i].bytes, event.buffer, event.size);
    ring_push(&queue);
  }
  return 0;
}

static void print_sightings(void) {
  for (int i = 0; (i = ring_front(&queue, QUEUE_SIZE)) >= 0; ring_pop(&queue)) {
    const jack_position_t* at = &sightings[i].position;
    printf("%s %u", sightings[i].size ? "midi" : "transport", sightings[i].frame);
    for (size_t n = 0; n < sightings[i].size; n++) printf(" %d", sightings[i].bytes[n]);
    if (!sightings[i].size) {
      printf(" %d %d %f %f %f", at->bar, at->beat, at->tick / at->ticks_per_beat, at->beats_per_bar,
             at->beats_per_minute);
    }
    putchar('\n');
  }
  (void)fflush(stdout);
}

int main(void) {
  client = jack_client_open("probe", JackNoStartServer, NULL);
  port =
      client ? jack_port_register(client, "in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0) : NULL;
  if (!port || jack_set_process_callback(client, process, NULL) || jack_activate(client)) {
    return EXIT_FAILURE;
  }
  puts("ready");
  do {
    print_sightings();
  } while (!poll(&(struct pollfd){0, POLLIN, 0}, 1, 20));
  jack_client_close(client);
  print_sightings();
  return EXIT_SUCCESS;
}

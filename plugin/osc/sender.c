// liblo encodes the messages, but the socket is ours: a connected one learns that nobody listens,
// and Debian's liblo has no IPv6.
#include "osc/sender.h"

#include <lo/lo.h>
#include <stdlib.h>
#include <string.h>

#include "base/handoff.h"
#include "base/memory.h"
#include "osc/buttons.h"
#include "system/timed_thread.h"
#include "system/udp.h"
#include "system/wall_clock.h"

enum { QUEUE_SIZE = 1024, LONGEST_PACKET = 2 * (ADDRESS_SIZE + NAME_SIZE) };
static const double STALE_S = 0.25;   // a later message would only mislead
static const double POLL_S = 0.002;   // between looks at a name look-up that messages wait for
static const double RETRY_S = 5;      // a receiver may join the network after the show has loaded
static const double RECOVERED_S = 3;  // without an error for this long, a receiver is there

typedef struct {
  Profile profile;
  Cue cue;
  char name[NAME_SIZE];
  double at_s;
} TimedCue;

struct OscSender {
  Ring queue;
  TimedCue cues[QUEUE_SIZE];
  Latest latest;
  Destination destinations[LATEST_SIZE];
  TimedThread thread;
  atomic_int problem;
  bool posted;  ///< the audio thread's own

  // The sender thread's own.
  OscReport report;
  void* context;
  HostLookup* lookup;
  int socket;
  Buttons buttons;
  double retry_s, failed_s;
  unsigned reported;  ///< a bit for each problem
};

static const Destination* destination(const OscSender* sender) {
  return &sender->destinations[sender->latest.reading];
}

static void note_problem(OscSender* sender, OscProblem problem) {
  sender->failed_s = wall_now_s();
  atomic_store(&sender->problem, problem);
  if (!(sender->reported & 1U << problem)) {
    sender->report(sender->context, destination(sender), problem);
  }
  sender->reported |= 1U << problem;
}

// Returns the packet's size, or 0 if memory runs out.
static size_t encode(const OscMessage* message, uint8_t packet[LONGEST_PACKET]) {
  lo_message encoded = lo_message_new();
  if (!encoded) return 0;
  for (const char* type = message->types; *type; type++) {
    if (*type == 'i') lo_message_add_int32(encoded, message->number);
    if (*type == 'f') lo_message_add_float(encoded, message->value);
    if (*type == 's') lo_message_add_string(encoded, message->name);
  }
  size_t size = 0;
  lo_message_serialise(encoded, message->address, packet, &size);
  lo_message_free(encoded);
  return size;
}

static void transmit(OscSender* sender, const OscMessage* message) {
  uint8_t packet[LONGEST_PACKET];
  const size_t size = encode(message, packet);
  if (!size) return;
  const UdpResult result = udp_send(sender->socket, packet, size);
  if (result == UDP_SENT) {
    if (wall_now_s() > sender->failed_s + RECOVERED_S) atomic_store(&sender->problem, OSC_FINE);
    return;
  }
  note_problem(sender, result == UDP_REFUSED ? OSC_NO_RECEIVER : OSC_UNREACHABLE);
  udp_send(sender->socket, packet, size);
}

static void release_buttons(OscSender* sender, double until_s) {
  while (sender->buttons.count && buttons_due_s(&sender->buttons) <= until_s) {
    const OscMessage release = buttons_release(&sender->buttons);
    transmit(sender, &release);
  }
}

static void disconnect(OscSender* sender) {
  release_buttons(sender, INFINITY);
  host_lookup_free(sender->lookup);
  sender->lookup = NULL;
  udp_close(sender->socket);
  sender->socket = NO_SOCKET;
}

static void update_connection(OscSender* sender) {
  if (latest_fetch(&sender->latest)) {
    disconnect(sender);
    sender->reported = 0;
    sender->retry_s = 0;
    atomic_store(&sender->problem, OSC_FINE);
  }
  if (sender->socket == NO_SOCKET && !sender->lookup && wall_now_s() >= sender->retry_s) {
    sender->lookup = host_lookup_start(destination(sender));
    sender->retry_s = wall_now_s() + RETRY_S;
  }
  Address address;
  if (!sender->lookup || !host_lookup_poll(sender->lookup, &address)) return;
  disconnect(sender);
  if (address.size) sender->socket = udp_open(&address);
  if (sender->socket != NO_SOCKET) return;
  note_problem(sender, address.size ? OSC_UNREACHABLE : OSC_UNKNOWN_HOST);
}

static void deliver(OscSender* sender, const TimedCue* timed) {
  OscMessage messages[MOST_MESSAGES];
  const int count = profile_messages(timed->profile, timed->cue, messages);
  for (const OscMessage* message = messages; message < messages + count; message++) {
    OscMessage release;
    if (message->button && buttons_press(&sender->buttons, message, wall_now_s(), &release)) {
      transmit(sender, &release);
    }
    transmit(sender, message);
  }
}

// Sends what is due. Returns when to look again, or infinity.
static double send_due(OscSender* sender) {
  release_buttons(sender, wall_now_s());
  update_connection(sender);
  for (int i = 0; (i = ring_front(&sender->queue, QUEUE_SIZE)) >= 0; ring_pop(&sender->queue)) {
    const TimedCue* timed = &sender->cues[i];
    const double now_s = wall_now_s();
    if (now_s < timed->at_s) return timed->at_s;
    if (now_s > timed->at_s + STALE_S) continue;
    if (sender->lookup) return now_s + POLL_S;
    if (sender->socket != NO_SOCKET) deliver(sender, timed);
  }
  return sender->lookup ? wall_now_s() + 10 * POLL_S : INFINITY;
}

static double work(void* context) {
  OscSender* sender = context;
  const double next_s = send_due(sender);
  return fmin(next_s, buttons_due_s(&sender->buttons));
}

OscSender* osc_sender_new(OscReport report, void* context) {
  OscSender* sender = memory_resident(sizeof *sender);
  if (!sender) return NULL;
  sender->report = report;
  sender->context = context;
  sender->socket = NO_SOCKET;
  sender->retry_s = INFINITY;
  latest_init(&sender->latest);
  if (timed_thread_start(&sender->thread, PRIORITY_PUNCTUAL, work, sender)) return sender;
  free(sender);
  return NULL;
}

void osc_sender_free(OscSender* sender) {
  if (!sender) return;
  timed_thread_end(&sender->thread);
  disconnect(sender);
  free(sender);
}

void osc_sender_set_destination(OscSender* sender, const Destination* destination) {
  sender->destinations[sender->latest.writing] = *destination;
  latest_publish(&sender->latest);
  sender->posted = true;
}

void osc_sender_post(OscSender* sender, Profile profile, Cue cue, double at_s) {
  const int i = ring_back(&sender->queue, QUEUE_SIZE);
  if (i < 0) return;
  TimedCue* timed = &sender->cues[i];
  *timed = (TimedCue){.profile = profile, .cue = cue, .at_s = at_s};
  if (cue.name) memcpy(timed->name, cue.name, strnlen(cue.name, NAME_SIZE - 1));
  timed->cue.name = timed->name;
  ring_push(&sender->queue);
  sender->posted = true;
}

void osc_sender_flush(OscSender* sender) {
  if (sender->posted) timed_thread_wake(&sender->thread);
  sender->posted = false;
}

OscProblem osc_sender_problem(const OscSender* sender) {
  return (OscProblem)atomic_load(&sender->problem);
}

#include "app/rig/window.h"

#include <jack/ringbuffer.h>
#include <lv2/atom/util.h>
#include <lv2/ui/ui.h>
#include <stdlib.h>

#include "host-test/complain.h"

enum { QUEUE_BYTES = 1 << 18 };

typedef struct {
  uint32_t port, format, size;
} Envelope;

typedef struct {
  Envelope envelope;
  _Alignas(8) uint8_t body[PORT_BYTES];
} Letter;

typedef struct {
  jack_ringbuffer_t* ring;
  Letter taken;
} Mailbox;

struct HostedWindow {
  Host* host;
  const LV2UI_Descriptor* descriptor;
  LV2UI_Handle handle;
  Mailbox to_plugin, to_window;
};

static void post(Mailbox* box, Envelope envelope, const void* body) {
  if (envelope.size > PORT_BYTES) return;
  if (jack_ringbuffer_write_space(box->ring) < sizeof envelope + envelope.size) return;
  jack_ringbuffer_write(box->ring, (const char*)&envelope, sizeof envelope);
  jack_ringbuffer_write(box->ring, body, envelope.size);
}

// NULL until one has come whole.
static const Letter* take(Mailbox* box) {
  Envelope* envelope = &box->taken.envelope;
  if (jack_ringbuffer_peek(box->ring, (char*)envelope, sizeof *envelope) < sizeof *envelope ||
      jack_ringbuffer_read_space(box->ring) < sizeof *envelope + envelope->size) {
    return NULL;
  }
  jack_ringbuffer_read_advance(box->ring, sizeof *envelope);
  jack_ringbuffer_read(box->ring, (char*)box->taken.body, envelope->size);
  return &box->taken;
}

static void write_port(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t format,
                       const void* buffer) {
  post(&((HostedWindow*)controller)->to_plugin, (Envelope){port, format, size}, buffer);
}

void window_deliver(HostedWindow* window) {
  Host* host = window->host;
  for (const Letter* letter = NULL; (letter = take(&window->to_plugin));) {
    const uint32_t control = letter->envelope.port - host->bundle->edition->first_control;
    if (letter->envelope.format) {
      host_send_atom(host, (const LV2_Atom*)letter->body);
    } else if (control < CONTROL_COUNT) {
      memcpy(&host->controls[control], letter->body, sizeof(float));
    }
  }
}

void window_collect(HostedWindow* window) {
  const Host* host = window->host;
  LV2_ATOM_SEQUENCE_FOREACH(host->notify, event) {
    if (host_midi_bytes(host, event)) continue;
    const Envelope envelope = {host->bundle->edition->message_port, host->uris.event_transfer,
                               lv2_atom_total_size(&event->body)};
    post(&window->to_window, envelope, &event->body);
  }
}

bool window_update(HostedWindow* window) {
  const LV2UI_Descriptor* descriptor = window->descriptor;
  for (const Letter* letter = NULL; (letter = take(&window->to_window));) {
    const Envelope envelope = letter->envelope;
    descriptor->port_event(window->handle, envelope.port, envelope.size, envelope.format,
                           letter->body);
  }
  const LV2UI_Idle_Interface* idle = descriptor->extension_data(LV2_UI__idleInterface);
  return !idle->idle(window->handle);
}

static bool instantiate(HostedWindow* window) {
  Host* host = window->host;
  const Edition* edition = host->bundle->edition;
  const int errors = host->errors;
  LV2UI_Widget widget = NULL;
  window->handle = window->descriptor->instantiate(window->descriptor, edition->uri, "", write_port,
                                                   window, &widget, host->feature_list);
  if (!window->handle) return host->errors == errors && complain("cannot open the window");
  for (uint32_t i = 0; i < CONTROL_COUNT; i++) {
    window->descriptor->port_event(window->handle, edition->first_control + i, sizeof(float), 0,
                                   &host->controls[i]);
  }
  return true;
}

HostedWindow* window_open(Host* host) {
  const LV2UI_Descriptor* descriptor = bundle_window(host->bundle);
  HostedWindow* window = descriptor ? calloc(1, sizeof *window) : NULL;
  if (!window) return NULL;
  window->host = host;
  window->descriptor = descriptor;
  window->to_plugin.ring = jack_ringbuffer_create(QUEUE_BYTES);
  window->to_window.ring = jack_ringbuffer_create(QUEUE_BYTES);
  const bool has_rings = window->to_plugin.ring && window->to_window.ring;
  if ((has_rings || complain("out of memory")) && instantiate(window)) return window;
  window_close(window);
  return NULL;
}

void window_close(HostedWindow* window) {
  if (!window) return;
  if (window->handle) window->descriptor->cleanup(window->handle);
  if (window->to_plugin.ring) jack_ringbuffer_free(window->to_plugin.ring);
  if (window->to_window.ring) jack_ringbuffer_free(window->to_window.ring);
  free(window);
}

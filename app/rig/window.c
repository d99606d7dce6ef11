#include "app/rig/window.h"

#include <jack/ringbuffer.h>
#include <lv2/atom/util.h>
#include <lv2/ui/ui.h>
#include <stdlib.h>

#include "base/load_error.h"
#include "host-test/complain.h"

enum { QUEUE_BYTES = 1 << 18 };

typedef struct {
  uint32_t port, format, size;
} MessageHeader;

typedef struct {
  MessageHeader header;
  _Alignas(8) uint8_t body[PORT_BYTES];
} PortMessage;

typedef struct {
  jack_ringbuffer_t* ring;
  PortMessage taken;
} MessageQueue;

struct HostedWindow {
  Host* host;
  const LV2UI_Descriptor* descriptor;
  LV2UI_Handle handle;
  MessageQueue to_plugin, to_window;
  LV2_Atom_Forge forge;
  LoadError notice, plugin_error;
};

static void post(MessageQueue* queue, MessageHeader header, const void* body) {
  if (header.size > PORT_BYTES) return;
  if (jack_ringbuffer_write_space(queue->ring) < sizeof header + header.size) return;
  jack_ringbuffer_write(queue->ring, (const char*)&header, sizeof header);
  jack_ringbuffer_write(queue->ring, body, header.size);
}

// NULL until one has come whole.
static const PortMessage* take(MessageQueue* queue) {
  MessageHeader* header = &queue->taken.header;
  if (jack_ringbuffer_peek(queue->ring, (char*)header, sizeof *header) < sizeof *header ||
      jack_ringbuffer_read_space(queue->ring) < sizeof *header + header->size) {
    return NULL;
  }
  jack_ringbuffer_read_advance(queue->ring, sizeof *header);
  jack_ringbuffer_read(queue->ring, (char*)queue->taken.body, header->size);
  return &queue->taken;
}

static void write_port(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t format,
                       const void* buffer) {
  post(&((HostedWindow*)controller)->to_plugin, (MessageHeader){port, format, size}, buffer);
}

void window_deliver(HostedWindow* window) {
  Host* host = window->host;
  for (const PortMessage* message = NULL; (message = take(&window->to_plugin));) {
    const uint32_t control = message->header.port - host->bundle->layout->first_control;
    if (message->header.format) {
      host_send_atom(host, (const LV2_Atom*)message->body);
    } else if (control < CONTROL_COUNT) {
      memcpy(&host->controls[control], message->body, sizeof(float));
    }
  }
}

void window_collect(HostedWindow* window) {
  const Host* host = window->host;
  LV2_ATOM_SEQUENCE_FOREACH(host->notify, event) {
    if (host_midi_bytes(host, event)) continue;
    const MessageHeader header = {host->bundle->layout->message_port, host->uris.event_transfer,
                                  lv2_atom_total_size(&event->body)};
    post(&window->to_window, header, &event->body);
  }
}

static void show_error(HostedWindow* window) {
  const Host* host = window->host;
  LV2_Atom atom[2 * sizeof(LoadError) / sizeof(LV2_Atom)];
  lv2_atom_forge_set_buffer(&window->forge, (uint8_t*)atom, sizeof atom);
  const LoadError* shown = *window->notice.text ? &window->notice : &window->plugin_error;
  forge_text(&window->forge, &host->uris, TEXT_ERROR, shown->text);
  window->descriptor->port_event(window->handle, host->bundle->layout->message_port,
                                 lv2_atom_total_size(atom), host->uris.event_transfer, atom);
}

void window_show_notice(HostedWindow* window, const char* notice) {
  if (!strncmp(notice, window->notice.text, LOAD_ERROR_SIZE - 1)) return;
  fail_with(&window->notice, "%s", notice);
  show_error(window);
}

bool window_update(HostedWindow* window) {
  const LV2UI_Descriptor* descriptor = window->descriptor;
  for (const PortMessage* message = NULL; (message = take(&window->to_window));) {
    const MessageHeader header = message->header;
    Text text = TEXTS;
    const char* value =
        read_text(&window->forge, &window->host->uris, (const LV2_Atom*)message->body, &text);
    if (value && text == TEXT_ERROR) {
      fail_with(&window->plugin_error, "%s", value);
      show_error(window);
    } else {
      descriptor->port_event(window->handle, header.port, header.size, header.format,
                             message->body);
    }
  }
  const LV2UI_Idle_Interface* idle = descriptor->extension_data(LV2_UI__idleInterface);
  return !idle->idle(window->handle);
}

static bool instantiate(HostedWindow* window) {
  Host* host = window->host;
  const PortLayout* layout = host->bundle->layout;
  const int errors = host->errors;
  LV2UI_Widget widget = NULL;
  window->handle = window->descriptor->instantiate(window->descriptor, layout->uri, "", write_port,
                                                   window, &widget, host->feature_list);
  if (!window->handle) return host->errors == errors && complain("cannot open the window");
  for (uint32_t i = 0; i < CONTROL_COUNT; i++) {
    window->descriptor->port_event(window->handle, layout->first_control + i, sizeof(float), 0,
                                   &host->controls[i]);
  }
  return true;
}

HostedWindow* window_open(Host* host) {
  const LV2UI_Descriptor* descriptor = bundle_window(host->bundle);
  HostedWindow* window = descriptor ? calloc(1, sizeof *window) : NULL;
  if (!window) return NULL;
  window->host = host;
  window->forge = host->forge;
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

#include "app/lv2/window.h"

#include <lv2/atom/util.h>
#include <lv2/log/log.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "host-test/urids.h"
#include "lv2/notify.h"

enum { MOST_BATCHES = 16, BATCH_BYTES = 1 << 15 };

// The messages that go with one readout.
typedef struct {
  LV2_Atom_Sequence sequence;
  uint8_t events[BATCH_BYTES];
} Batch;

struct HostedWindow {
  Live* live;
  const PortLayout* layout;
  const LV2UI_Descriptor* descriptor;
  LV2UI_Handle handle;
  Uris uris;
  LV2_Atom_Forge types;
  Ring ring;
  Batch batches[MOST_BATCHES];
  char notice[ERROR_SIZE], error[ERROR_SIZE];
};

static void write_port(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t format,
                       const void* buffer) {
  HostedWindow* window = controller;
  const uint32_t control = port - window->layout->first_control;
  Text text = TEXTS;
  const char* value = format ? read_text(&window->types, &window->uris, buffer, &text) : NULL;
  if (value) {
    Order order = {.kind = ORDER_TEXT, .number = (int)text};
    text_copy(order.text, sizeof order.text, value);
    live_order(window->live, &order);
  } else if (!format && size == sizeof(float) && control < CONTROL_COUNT) {
    const Order order = order_of_control((int)control, *(const float*)buffer);
    live_order(window->live, &order);
  }
}

static void collect(void* context, Session* session, const Readout* readout) {
  HostedWindow* window = context;
  const int i = ring_back(&window->ring, MOST_BATCHES);
  if (i < 0) return;
  Batch* batch = &window->batches[i];
  LV2_Atom_Forge forge = window->types;
  lv2_atom_forge_set_buffer(&forge, batch->events, BATCH_BYTES);
  notify_changes(session, &window->uris, &forge);
  notify_readout(session, &window->uris, &forge, readout);
  batch->sequence.atom.size = (uint32_t)sizeof batch->sequence.body + forge.offset;
  ring_push(&window->ring);
}

static void show(const HostedWindow* window, const LV2_Atom* atom) {
  window->descriptor->port_event(window->handle, window->layout->message_port,
                                 lv2_atom_total_size(atom), window->uris.event_transfer, atom);
}

static void show_error(const HostedWindow* window) {
  LV2_Atom atom[2 * sizeof window->error / sizeof(LV2_Atom)];
  LV2_Atom_Forge forge = window->types;
  lv2_atom_forge_set_buffer(&forge, (uint8_t*)atom, sizeof atom);
  forge_text(&forge, &window->uris, TEXT_ERROR, *window->notice ? window->notice : window->error);
  show(window, atom);
}

static void show_batch(HostedWindow* window, const Batch* batch) {
  LV2_ATOM_SEQUENCE_FOREACH(&batch->sequence, event) {
    Text text = TEXTS;
    const char* value = read_text(&window->types, &window->uris, &event->body, &text);
    if (value && text == TEXT_ERROR) {
      text_copy(window->error, ERROR_SIZE, value);
      show_error(window);
    } else {
      show(window, &event->body);
    }
  }
}

bool window_update(HostedWindow* window, const char* notice) {
  if (strcmp(notice, window->notice) != 0) {
    text_copy(window->notice, ERROR_SIZE, notice);
    show_error(window);
  }
  for (int i = 0; (i = ring_front(&window->ring, MOST_BATCHES)) >= 0; ring_pop(&window->ring)) {
    show_batch(window, &window->batches[i]);
  }
  const LV2UI_Idle_Interface* idle = window->descriptor->extension_data(LV2_UI__idleInterface);
  return !idle->idle(window->handle);
}

__attribute__((format(printf, 3, 0))) static int keep_cause(LV2_Log_Handle handle, LV2_URID type,
                                                            const char* format, va_list arguments) {
  (void)type;
  Error* error = handle;
  const int length = vsnprintf(error->text, ERROR_SIZE, format, arguments);
  error->text[strcspn(error->text, "\n")] = '\0';
  return length;
}

// The window logs only as it opens, and only by the second of a log's two calls.
static bool instantiate(HostedWindow* window, Error* error) {
  const PortLayout* layout = window->layout;
  Error cause = {.text = "cannot open the window"};
  const LV2_Feature* const features[] = {
      &(LV2_Feature){LV2_URID__map, &urid_map},
      &(LV2_Feature){LV2_LOG__log, &(LV2_Log_Log){&cause, NULL, keep_cause}}, NULL};
  window->handle = window->descriptor->instantiate(window->descriptor, layout->uri, "", write_port,
                                                   window, &(LV2UI_Widget){NULL}, features);
  for (uint32_t i = 0; window->handle && i < CONTROL_COUNT; i++) {
    window->descriptor->port_event(window->handle, layout->first_control + i, sizeof(float), 0,
                                   &window->live->playback->processor.values[i]);
  }
  return window->handle || fail(error, "%s", cause.text);
}

HostedWindow* window_open(const Bundle* bundle, Live* live, Error* error) {
  const LV2UI_Descriptor* descriptor = bundle_window(bundle, error);
  HostedWindow* window = descriptor ? memory_resident(sizeof *window) : NULL;
  if (descriptor && !window) fail_for_memory(error);
  if (!window) return NULL;
  window->live = live;
  window->layout = bundle->layout;
  window->descriptor = descriptor;
  window->uris = uris_map(&urid_map);
  lv2_atom_forge_init(&window->types, &urid_map);
  if (!instantiate(window, error)) {
    free(window);
    return NULL;
  }
  live->playback->processor.session.unsent_texts = ALL_TEXTS;
  live->watcher = (LiveWatcher){collect, window};
  return window;
}

void window_close(HostedWindow* window) {
  if (window) window->descriptor->cleanup(window->handle);
  free(window);
}

#include "host-test/host.h"

#include <lv2/atom/util.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host-test/urids.h"

__attribute__((format(printf, 3, 0))) static int log_list(LV2_Log_Handle handle, LV2_URID type,
                                                          const char* format, va_list arguments) {
  Host* host = handle;
  char text[8192];
  const int length = vsnprintf(text, sizeof text, format, arguments);
  text[strcspn(text, "\n")] = '\0';
  if (!host->quiet) (void)fprintf(stderr, "forebeat: %s\n", text);
  atomic_fetch_add(type == urid(LV2_LOG__Error) ? &host->errors : &host->warnings, 1);
  return length;
}

__attribute__((format(printf, 3, 4))) static int log_printf(LV2_Log_Handle handle, LV2_URID type,
                                                            const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int length = log_list(handle, type, format, arguments);
  va_end(arguments);
  return length;
}

static void offer_features(Host* host, bool bare) {
  host->schedule = worker_schedule(&host->worker);
  host->log = (LV2_Log_Log){host, log_printf, log_list};
  host->features[0] = (LV2_Feature){LV2_URID__map, &urid_map};
  host->features[1] = (LV2_Feature){LV2_URID__unmap, &urid_unmap};
  host->features[2] = (LV2_Feature){LV2_WORKER__schedule, &host->schedule};
  host->features[3] = (LV2_Feature){LV2_LOG__log, &host->log};
  for (int i = 0; i < (bare ? 1 : MOST_FEATURES); i++) host->feature_list[i] = &host->features[i];
}

static void clear_input(Host* host) {
  host->midi_in->atom = (LV2_Atom){sizeof host->midi_in->body, host->forge.Sequence};
}

static void connect_ports(Host* host) {
  const PortLayout* layout = host->bundle->layout;
  lilv_instance_connect_port(host->instance, PORT_MIDI_IN, host->midi_in);
  lilv_instance_connect_port(host->instance, PORT_MIDI_OUT, host->midi_out);
  lilv_instance_connect_port(host->instance, layout->message_port, host->notify);
  if (port_layout_has_sound(layout)) {
    lilv_instance_connect_port(host->instance, PORT_MIC_IN, host->mic);
  }
  host->outputs = layout->outputs;
  for (int i = 0; i < layout->outputs; i++) {
    lilv_instance_connect_port(host->instance, PORT_FIRST_OUT + (uint32_t)i, host->out[i]);
  }
  for (uint32_t i = 0; i < CONTROL_COUNT; i++) {
    host->controls[i] = CONTROLS[i].initial;
    lilv_instance_connect_port(host->instance, layout->first_control + i, &host->controls[i]);
  }
}

Host* host_new(const Bundle* bundle, double rate_hz, bool bare, Error* error) {
  Host* host = calloc(1, sizeof *host);
  if (!host) return NULL;
  host->bundle = bundle;
  host->rate_hz = rate_hz;
  host->out_bytes = PORT_BYTES;
  host->uris = uris_map(&urid_map);
  lv2_atom_forge_init(&host->forge, &urid_map);
  offer_features(host, bare);
  host->midi_in = calloc(1, sizeof(LV2_Atom) + INPUT_BYTES);
  host->midi_out = calloc(1, sizeof(LV2_Atom) + PORT_BYTES);
  host->notify = bundle->layout->message_port == PORT_MIDI_OUT
                     ? host->midi_out
                     : calloc(1, sizeof(LV2_Atom) + PORT_BYTES);
  if (lilv_plugin_get_num_ports(bundle->plugin) == bundle->layout->first_control + CONTROL_COUNT) {
    host->instance = lilv_plugin_instantiate(bundle->plugin, rate_hz, host->feature_list);
  }
  if (!host->instance || !host->midi_in || !host->midi_out || !host->notify) {
    fail(error, "cannot start the plugin in %s: it is damaged, or of another version",
         bundle->folder);
    host_free(host);
    return NULL;
  }
  connect_ports(host);
  clear_input(host);
  lilv_instance_activate(host->instance);
  return host;
}

void host_free(Host* host) {
  if (!host) return;
  worker_end_thread(&host->worker);
  if (host->instance) {
    worker_respond(&host->worker, host->instance);  // what it loaded is its own to free
    lilv_instance_deactivate(host->instance);
    lilv_instance_free(host->instance);
  }
  free(host->midi_in);
  if (host->notify != host->midi_out) free(host->notify);
  free(host->midi_out);
  free(host);
}

void host_set_text(Host* host, Text text, const char* value) {
  host_send_text(host, text, value);
  host_run(host, 0);
  host_work(host);
}

void host_work(Host* host) { worker_work(&host->worker, host->instance); }

float* host_control(Host* host, const char* symbol) {
  return &host->controls[control_find(symbol)];
}

static bool add_event(Host* host, uint32_t offset, LV2_URID type, const void* body, size_t size) {
  LV2_Atom_Sequence* in = host->midi_in;
  const size_t needed = sizeof(LV2_Atom_Event) + lv2_atom_pad_size((uint32_t)size);
  if (in->atom.size + needed > INPUT_BYTES) return false;
  LV2_Atom_Event* event = lv2_atom_sequence_end(&in->body, in->atom.size);
  *event = (LV2_Atom_Event){{offset}, {(uint32_t)size, type}};
  memcpy(event + 1, body, size);
  in->atom.size += (uint32_t)needed;
  return true;
}

bool host_send_midi(Host* host, uint32_t offset, const uint8_t* bytes, size_t size) {
  return add_event(host, offset, host->uris.midi_event, bytes, size);
}

bool host_send_atom(Host* host, const LV2_Atom* atom) {
  return add_event(host, 0, atom->type, atom + 1, atom->size);
}

bool host_send_signal(Host* host, LV2_URID type) {
  LV2_Atom buffer[4];
  lv2_atom_forge_set_buffer(&host->forge, (uint8_t*)buffer, sizeof buffer);
  return forge_signal(&host->forge, type) && host_send_atom(host, buffer);
}

bool host_send_text(Host* host, Text text, const char* value) {
  LV2_Atom buffer[PORT_BYTES / sizeof(LV2_Atom)];
  lv2_atom_forge_set_buffer(&host->forge, (uint8_t*)buffer, sizeof buffer);
  return forge_text(&host->forge, &host->uris, text, value) && host_send_atom(host, buffer);
}

bool host_send_tempo(Host* host, float bpm) {
  LV2_Atom buffer[8];
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_set_buffer(&host->forge, (uint8_t*)buffer, sizeof buffer);
  lv2_atom_forge_object(&host->forge, &frame, 0, host->uris.time_position);
  lv2_atom_forge_key(&host->forge, host->uris.time_bpm);
  lv2_atom_forge_float(&host->forge, bpm);
  lv2_atom_forge_pop(&host->forge, &frame);
  return host_send_atom(host, buffer);
}

// An event that finds no room waits for the next block, unless no block could hold it.
void host_send_sequence(Host* host, const Sequence* sequence, size_t* next, int64_t start,
                        int64_t frame) {
  for (; *next < sequence->count; ++*next) {
    const Event* event = &sequence->events[*next];
    const double at = (double)start + round(event->time_s * host->rate_hz);
    if (at >= (double)frame) return;
    const uint32_t offset = (uint32_t)fmax(at - (double)host->frame, 0);
    const bool missed =
        at < (double)host->resume_frame && is_note_on(event_message(sequence, event));
    if (missed || event->size > INPUT_BYTES / 2) continue;
    if (!host_send_midi(host, offset, event_bytes(sequence, event), event->size)) return;
  }
}

void host_run(Host* host, uint32_t frames) {
  host->notify->atom = (LV2_Atom){PORT_BYTES, host->forge.Chunk};
  host->midi_out->atom = (LV2_Atom){host->out_bytes, host->forge.Chunk};
  worker_respond(&host->worker, host->instance);
  lilv_instance_run(host->instance, frames);
  clear_input(host);
  host->frame += frames;
}

const uint8_t* host_midi_bytes(const Host* host, const LV2_Atom_Event* event) {
  return event->body.type == host->uris.midi_event ? (const uint8_t*)(event + 1) : NULL;
}

bool host_display(const Host* host, Readout* display) {
  LV2_ATOM_SEQUENCE_FOREACH(host->notify, event) {
    if (event->body.type != host->uris.display || event->body.size != sizeof *display) continue;
    memcpy(display, event + 1, sizeof *display);
    return true;
  }
  return false;
}

const char* host_text(const Host* host, Text text) {
  LV2_ATOM_SEQUENCE_FOREACH(host->notify, event) {
    Text given = TEXTS;
    const char* value = read_text(&host->forge, &host->uris, &event->body, &given);
    if (value && given == text) return value;
  }
  return NULL;
}

void host_silence(Host* host, int block) {
  *host_control(host, "enabled") = block ? 1 : 0;
  *host_control(host, "thru") = 0;
}

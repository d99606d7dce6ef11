// libFuzzer target: any state can be restored, played from and saved.
//
// The input has a property a line: a letter for the key, a letter for the type, then the value.
// Paths are mapped into the bundle's clips, so that no other file of this machine is opened.
#include <lv2/log/log.h>
#include <lv2/state/state.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "engine/controls.h"
#include "host-test/urids.h"
#include "lv2/port_layout.h"
#include "lv2/uris.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

enum { RATE_HZ = 1000, BEAT_FRAMES = 500, STATE_KEYS = 8 };
static const char* const KEY_URIS[STATE_KEYS] = {
    "urn:forebeat:version",  "urn:forebeat:tempo", "urn:forebeat:groove", "urn:forebeat:pads",
    "urn:forebeat:osc_host", "urn:forebeat:clip",  "urn:forebeat:song",   "urn:forebeat:clip_midi"};
static const char* const TYPE_URIS[] = {LV2_ATOM__Int, LV2_ATOM__Float, LV2_ATOM__String,
                                        LV2_ATOM__Path};

typedef struct {
  void* value;  ///< a heap block of just its size, so that ASan sees any over-read
  size_t size;
  LV2_URID type;
} Property;

static void parse(const uint8_t* data, size_t size, Property properties[STATE_KEYS]) {
  for (size_t at = 0; at + 2 <= size;) {
    const uint8_t* end = memchr(data + at + 2, '\n', size - at - 2);
    const size_t length = end ? (size_t)(end - data) - at - 2 : size - at - 2;
    Property* property = &properties[(uint8_t)(data[at] - 'a') % STATE_KEYS];
    free(property->value);
    *property = (Property){malloc(length + !length), length,
                           urid(TYPE_URIS[(uint8_t)(data[at + 1] - 'a') % COUNT_OF(TYPE_URIS)])};
    memcpy(property->value, data + at + 2, length);
    at += length + 3;
  }
}

static const void* retrieve(LV2_State_Handle handle, uint32_t key, size_t* size, uint32_t* type,
                            uint32_t* flags) {
  const Property* property = handle;
  for (int i = 0; i < STATE_KEYS && key != urid(KEY_URIS[i]); i++) property++;
  *size = property->size;
  *type = property->type;
  *flags = 0;
  return property->value;
}

static LV2_State_Status store(LV2_State_Handle handle, uint32_t key, const void* value, size_t size,
                              uint32_t type, uint32_t flags) {
  (void)handle, (void)key, (void)flags;
  if (type == urid(LV2_ATOM__String) && strlen(value) + 1 != size) abort();
  return LV2_STATE_SUCCESS;
}

static char* map_path(LV2_State_Map_Path_Handle handle, const char* path) {
  (void)handle;
  const char* slash = strrchr(path, '/');
  char* mapped = NULL;
  return asprintf(&mapped, "%s/clips/%s", getenv("FOREBEAT_BUNDLE"), slash ? slash + 1 : path) < 0
             ? NULL
             : mapped;
}

static int discard(LV2_Log_Handle handle, LV2_URID type, const char* format, va_list arguments) {
  (void)handle, (void)type, (void)format, (void)arguments;
  return 0;
}

// A count-in and a silent bar, in which the shadow plays the restored groove.
static void play(const LV2_Descriptor* descriptor, LV2_Handle plugin) {
  float player = PLAYER_SHADOW;
  float bpm = 0;
  struct {
    LV2_Atom_Sequence sequence;
    LV2_Atom_Event event;
    uint8_t bytes[4096];
  } in = {{{0, urid(LV2_ATOM__Sequence)}, {0, 0}},
          {{0}, {3, uris_map(&urid_map).midi_event}},
          {0x99, 37, 90}},
    out;
  descriptor->connect_port(plugin, PORT_MIDI_IN, &in);
  descriptor->connect_port(plugin, PORT_MIDI_OUT, &out);
  const uint32_t first = PORT_LAYOUTS[PLUGIN_MIDI].first_control;
  descriptor->connect_port(plugin, first + (uint32_t)control_find("player"), &player);
  descriptor->connect_port(plugin, first + (uint32_t)control_find("bpm"), &bpm);
  for (int beat = 0; beat < 8; beat++) {
    in.sequence.atom.size =
        (uint32_t)(sizeof in.sequence.body + (beat < 4 ? sizeof in.event + 8 : 0));
    out.sequence.atom.size = sizeof out.bytes;
    descriptor->run(plugin, BEAT_FRAMES);
    if (!isfinite(bpm)) abort();
  }
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const LV2_Feature* features[] = {
      &(LV2_Feature){LV2_URID__map, &urid_map},
      &(LV2_Feature){LV2_LOG__log, &(LV2_Log_Log){NULL, NULL, discard}},
      &(LV2_Feature){LV2_STATE__mapPath, &(LV2_State_Map_Path){NULL, map_path, map_path}}, NULL};
  const LV2_Descriptor* descriptor = lv2_descriptor(0);
  const LV2_State_Interface* state = descriptor->extension_data(LV2_STATE__interface);
  LV2_Handle plugin =
      descriptor->instantiate(descriptor, RATE_HZ, getenv("FOREBEAT_BUNDLE"), features);
  Property properties[STATE_KEYS + 1] = {{0}};
  parse(data, size, properties);
  if (state->restore(plugin, retrieve, properties, 0, features)) abort();
  play(descriptor, plugin);
  if (state->save(plugin, store, NULL, 0, features)) abort();
  descriptor->cleanup(plugin);
  for (int i = 0; i < STATE_KEYS; i++) free(properties[i].value);
  return 0;
}

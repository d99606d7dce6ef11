// The ports that a user can choose among, and which of them are in use.
#pragma once

#include <stddef.h>

#include "app/devices/output_ports.h"

/// Forebeat's own.
typedef enum {
  CLIENT_MIDI_IN,
  CLIENT_MIC_IN,
  CLIENT_MIDI_OUT,
  CLIENT_AUDIO_OUT,  ///< the first of them
  CLIENT_PORTS = CLIENT_AUDIO_OUT + MOST_OUTPUTS
} ClientPort;

static inline bool client_port_is_input(ClientPort port) { return port < CLIENT_MIDI_OUT; }

static inline bool client_port_is_midi(ClientPort port) {
  return port == CLIENT_MIDI_IN || port == CLIENT_MIDI_OUT;
}

typedef enum {
  DEVICE_KIT,
  DEVICE_MICROPHONE,
  DEVICE_MIDI_OUT,
  DEVICE_SPEAKER,
  DEVICE_KINDS
} DeviceKind;

static inline bool device_kind_is_inward(DeviceKind kind) { return kind < DEVICE_MIDI_OUT; }

static inline bool device_kind_is_midi(DeviceKind kind) {
  return kind == DEVICE_KIT || kind == DEVICE_MIDI_OUT;
}

/// As in "midi_out".
const char* device_kind_key(DeviceKind kind);

enum { MOST_DEVICES = 128 };

typedef struct {
  DeviceKind kind;
  unsigned ours;  ///< a bit for each ClientPort that it is connected to
  /// One that finds it again after a restart: for MIDI, without the numbers that change.
  char name[PORT_NAME_SIZE];
  char port[PORT_NAME_SIZE];
} Device;

typedef enum {
  OUTPUT_CONNECTED,
  OUTPUT_UNWANTED,  ///< no port has been asked for
  OUTPUT_PORTLESS,  ///< none is free
  OUTPUT_MISSING,
  OUTPUT_SHARED,  ///< it is for the ears, and its port has the hall or a stem
} OutputState;

/// What has come of the choices. Each name may be empty.
typedef struct {
  char missing_kit[PORT_NAME_SIZE + 64];  ///< a line that says which
  char missing_pedal[PORT_NAME_SIZE];
  char taught_pedal[PORT_NAME_SIZE];  ///< since the choices were last made
  struct {
    OutputState state;
    char port[PORT_NAME_SIZE];
  } outputs[MOST_OUTPUTS];
  FoundPorts found;
} Wiring;

typedef struct {
  Wiring wiring;
  bool lacks_priority;  ///< the audio thread is not a real-time one
  int count;
  Device at[MOST_DEVICES];  ///< hardware first
} DeviceList;

#define NO_PRIORITY                                                                              \
  "The sound has no real-time priority, so it may drop out. To give it that, run "               \
  "`sudo dpkg-reconfigure -p high jackd2` and answer Yes; then `sudo usermod -aG audio $USER`, " \
  "with PipeWire also `sudo usermod -aG pipewire $USER`, and log in again"

/// Without the room that it does not use.
static inline size_t device_list_size(const DeviceList* list) {
  return offsetof(DeviceList, at) + (size_t)list->count * sizeof(Device);
}

/// By either of its names, among those that send to us or else those that we send to; or NULL.
const Device* device_list_find(const DeviceList* list, bool inward, const char* name);

/// Whether one of our ports is connected to any.
bool device_list_uses(const DeviceList* list, ClientPort own);

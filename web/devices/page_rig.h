// What the page says of its devices, and what we ask of it. For any thread but the audio thread.
#pragma once

#include "app/card/sound_cards.h"
#include "app/devices/device_list.h"
#include "base/error.h"
#include "engine/settings.h"

enum { MOST_OF_A_KIND = 32 };

typedef struct DevicePort {
  DeviceKind kind;
  int number;  ///< by which the page knows it among its kind. A speaker's is its channel
  bool is_hardware;
  char name[PORT_NAME_SIZE];
} PagePort;

typedef struct {
  unsigned edition;  ///< counts the page's messages
  int count;
  PagePort ports[DEVICE_KINDS * MOST_OF_A_KIND];
  SoundCards cards;
  int sound;        ///< the number of the last request for sound that it has dealt with,
  double rate_hz;   ///< which is 0 unless that is going on,
  Error failure;    ///< and why not
  Latency latency;  ///< of the microphone and the speakers
} PageRig;

/// Brings a copy up to date. Returns whether it had to.
bool page_rig_fetch(PageRig* rig);

/// Asks for sound on a card, or on none; or with no frames, for an end to it. Gives the request's
/// number.
int page_rig_ask_for_sound(const char* card, int buffer_frames);

/// Takes a Rig of web/page/messages.js, as JSON.
void web_set_rig(const char* json);

/// Gives the latest request, as a SoundRequest of web/page/messages.js. It lasts until the next
/// call.
const char* web_sound_request(void);

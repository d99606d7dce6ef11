#include "osc/profile.h"

#include <lo/lo.h>
#include <stdio.h>

#include "listen/kit.h"

typedef struct {
  const char* address;
  const char* types;  ///< i is the cue's number, f its value
} Form;

static const Form FORMS[][CUE_KINDS] = {
    [PROFILE_VISUALS] =
        {
            [CUE_START] = {"/forebeat/start", "i"},
            [CUE_STOP] = {"/forebeat/stop", "i"},
            [CUE_BEAT] = {"/forebeat/beat", "i"},
            [CUE_BAR] = {"/forebeat/bar", "i"},
            [CUE_NEXT] = {"/forebeat/next", "fi"},
            [CUE_TEMPO] = {"/forebeat/tempo", "f"},
            [CUE_CONFIDENCE] = {"/forebeat/confidence", "f"},
            [CUE_BEAT_PHASE] = {"/forebeat/phase/beat", "f"},
            [CUE_BAR_PHASE] = {"/forebeat/phase/bar", "f"},
            [CUE_HIT] = {"/forebeat/hit/", "f"},
            [CUE_ONSET] = {"/forebeat/onset", "if"},
        },
    [PROFILE_RESOLUME] =
        {
            [CUE_BAR] = {"/composition/tempocontroller/resync", "i"},
            [CUE_TEMPO] = {"/composition/tempocontroller/tempo", "f"},
        },
};

size_t profile_encode(Profile profile, Cue cue, uint8_t packet[LONGEST_PACKET]) {
  const Form form = FORMS[profile][cue.kind];
  lo_message message = form.address ? lo_message_new() : NULL;
  if (!message) return 0;
  char address[LONGEST_PACKET / 2];
  (void)snprintf(address, sizeof address, "%s%s", form.address,
                 cue.kind == CUE_HIT ? drum_name((Drum)cue.number) : "");
  if (profile == PROFILE_RESOLUME) {  // its tempo runs from 20 to 500 BPM
    cue = (Cue){cue.kind, 1, clampf((cue.value - 20) / 480, 0, 1)};
  }
  for (const char* type = form.types; *type; type++) {
    if (*type == 'i') lo_message_add_int32(message, cue.number);
    if (*type == 'f') lo_message_add_float(message, cue.value);
  }
  size_t size = 0;
  lo_message_serialise(message, address, packet, &size);
  lo_message_free(message);
  return size;
}

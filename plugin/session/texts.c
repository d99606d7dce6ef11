#include "session/texts.h"

#include <string.h>

#include "listen/pads.h"
#include "system/host_lookup.h"
#include "system/path.h"

const char* text_refusal(Text text, const char* value) {
  const size_t size = strlen(value) + 1;
  if (text == TEXT_CLIP && size > PATH_SIZE) return "Cannot load the clip: its path is too long";
  if (text == TEXT_OSC_HOST && size > HOST_SIZE) {
    return "The OSC host name is longer than 255 characters";
  }
  if (text == TEXT_PADS && (size > PADS_TEXT_SIZE || !pads_parse(&(PadMap){0}, value))) {
    return "Pad assignments must read like \"tap=note48 stop=cc64 go=cc80:latching kick=note21\"";
  }
  return NULL;
}

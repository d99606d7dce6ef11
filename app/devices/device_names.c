#include "app/devices/device_names.h"

#include <ctype.h>
#include <string.h>

static bool begins_a_word(const char* text, const char* word) {
  for (const char* at = text; (at = strcasestr(at, word)); at++) {
    if (at == text || !isalpha((unsigned char)at[-1])) return true;
  }
  return false;
}

static bool mentions(const char* name, const char* const* words) {
  while (*words && !begins_a_word(name, *words)) words++;
  return *words != NULL;
}

bool name_is_of_loop(const char* name) {
  static const char* const WORDS[] = {"through", "thru",    "loopback", "aloop",
                                      "virmidi", "virtual", "monitor_", NULL};
  return mentions(name, WORDS);
}

bool name_is_of_kit(const char* name) {
  static const char* const WORDS[] = {
      "drum",      "edrum",  "megadrum", "percussion", "trigger", "td-",    "td_",     "tm-",
      "spd-",      "dtx",    "ead10",    "nitro",      "strike",  "strata", "crimson", "surge",
      "samplepad", "efnote", "2box",     "mimic",      "mps-",    NULL};
  return mentions(name, WORDS);
}

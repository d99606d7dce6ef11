#include "decode/tempo_tag.h"

#include <string.h>
#include <strings.h>

#include "base/numbers.h"
#include "base/text.h"
#include "setlist/values.h"

#define SLOWEST_TAG_BPM 20
#define FASTEST_TAG_BPM 500
enum { LONGEST_TAG = 40 };

static float plausible(double bpm) {
  return bpm >= SLOWEST_TAG_BPM && bpm <= FASTEST_TAG_BPM ? (float)bpm : 0;
}

// Whatever is not ASCII is left out, which reads digits in each of ID3's encodings.
static float tempo_in_text(const uint8_t* bytes, size_t size) {
  char text[LONGEST_TAG + 1] = "";
  for (size_t i = 0, length = 0; i < size && length < LONGEST_TAG; i++) {
    if (bytes[i] > ' ' && bytes[i] < 0x7F) text[length++] = (char)bytes[i];
  }
  const char* at = text;
  double bpm = 0;
  return take_decimal(&at, &bpm) && (!*at || !strcasecmp(at, "bpm")) ? plausible(bpm) : 0;
}

// A frame's name, its size with the highest byte first, and from version 2.3 two bytes of flags.
static float tempo_in_frame(const uint8_t* at, size_t left) {
  const size_t name = !memcmp(at, "TBPM\0\0\0", 7) ? 4 : !memcmp(at, "TBP\0\0", 5) ? 3 : 0;
  const size_t head = name == 4 ? 10 : 6;
  const size_t size = name ? at[2 * name - 1] : 0;
  return size && size <= LONGEST_TAG && head + size <= left ? tempo_in_text(at + head, size) : 0;
}

// A comment's size with the lowest byte first, and then KEY=value.
static float tempo_in_comment(const uint8_t* at, size_t left) {
  static const char* const KEYS_WANTED[] = {"BPM=", "TEMPO="};
  const size_t size = at[0];
  if (size > LONGEST_TAG || at[1] || at[2] || at[3] || 4 + size > left) return 0;
  for (int i = 0; i < COUNT_OF(KEYS_WANTED); i++) {
    const size_t key = strlen(KEYS_WANTED[i]);
    if (size > key && !strncasecmp((const char*)at + 4, KEYS_WANTED[i], key)) {
      return tempo_in_text(at + 4 + key, size - key);
    }
  }
  return 0;
}

float tempo_in_tags(const uint8_t* bytes, size_t size) {
  enum { SHORTEST = 8 };
  float bpm = 0;
  for (size_t i = 0; bpm == 0 && i + SHORTEST <= size; i++) {
    bpm = bytes[i] == 'T' ? tempo_in_frame(bytes + i, size - i)
                          : tempo_in_comment(bytes + i, size - i);
  }
  return bpm;
}

static bool is_gap(char character) { return character && strchr(" _-", character); }
// The number that ends at `end`. In "03.124bpm" that is no decimal.
static float tempo_before(const char* name, const char* end) {
  const char* whole = end;
  while (whole > name && is_digit(whole[-1])) whole--;
  const char* decimal = whole;
  if (decimal > name && strchr(".,", decimal[-1])) decimal--;
  while (decimal > name && is_digit(decimal[-1])) decimal--;
  double bpm = 0;
  if (whole < end && take_decimal(&decimal, &bpm) && plausible(bpm) > 0) return (float)bpm;
  return take_decimal(&whole, &bpm) ? plausible(bpm) : 0;
}

float tempo_in_name(const char* name) {
  for (const char* word = name; (word = strcasestr(word, "bpm")); word++) {
    const char* after = word + strlen("bpm");
    after += is_gap(*after);
    double bpm = tempo_before(name, word - (word > name && is_gap(word[-1])));
    if (bpm > 0 || (take_decimal(&after, &bpm) && plausible(bpm) > 0)) return (float)bpm;
  }
  return 0;
}

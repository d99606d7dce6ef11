#include "osc/profile.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "listen/kit.h"
#include "setlist/values.h"

typedef enum { PLAIN, BY_DRUM, BY_NUMBER } Suffix;

typedef enum {
  AS_IT_IS,
  AS_SHARE,   // of the range from `low` to `high`
  AS_PRESS,   // of a button
  AS_STRIKE,  // a press with the cue's value
} Rendering;

typedef struct {
  CueKind kind;
  const char *address, *types;
  Suffix suffix;
  Rendering rendering;
  float low, high;
} Wording;

// clang-format off
static const Wording VISUALS[] = {
  {CUE_START,      "/forebeat/start",      "i",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_STOP,       "/forebeat/stop",       "i",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_BEAT,       "/forebeat/beat",       "i",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_BAR,        "/forebeat/bar",        "i",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_NEXT,       "/forebeat/next",       "fi", PLAIN,   AS_IT_IS, 0, 0},
  {CUE_TEMPO,      "/forebeat/tempo",      "f",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_CONFIDENCE, "/forebeat/confidence", "f",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_BEAT_PHASE, "/forebeat/phase/beat", "f",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_BAR_PHASE,  "/forebeat/phase/bar",  "f",  PLAIN,   AS_IT_IS, 0, 0},
  {CUE_HIT,        "/forebeat/hit/",       "f",  BY_DRUM, AS_IT_IS, 0, 0},
  {CUE_ONSET,      "/forebeat/onset",      "if", PLAIN,   AS_IT_IS, 0, 0},
  {CUE_SONG,       "/forebeat/song",       "is", PLAIN,   AS_IT_IS, 0, 0},
  {CUE_SECTION,    "/forebeat/section",    "is", PLAIN,   AS_IT_IS, 0, 0},
  {CUE_JUMP,       "/forebeat/jump",       "is", PLAIN,   AS_IT_IS, 0, 0},
  {0},
};

static const Wording RESOLUME[] = {
  {CUE_RESYNC, "/composition/tempocontroller/resync", "i", PLAIN, AS_IT_IS, 0,  0},
  {CUE_STEER,  "/composition/tempocontroller/tempo",  "f", PLAIN, AS_SHARE, 20, 500},
  {0},
};

// QLC+ takes one float from 0 to 1, and rounds 255 times that down: a slider then reads the BPM.
static const Wording QLCPLUS[] = {
  {CUE_START,      "/forebeat/start",      "f", PLAIN,     AS_PRESS,  0, 0},
  {CUE_STOP,       "/forebeat/stop",       "f", PLAIN,     AS_PRESS,  0, 0},
  {CUE_BEAT,       "/forebeat/beat",       "f", PLAIN,     AS_PRESS,  0, 0},
  {CUE_BEAT,       "/forebeat/beat/",      "f", BY_NUMBER, AS_PRESS,  0, 0},
  {CUE_BAR,        "/forebeat/bar",        "f", PLAIN,     AS_PRESS,  0, 0},
  {CUE_SONG,       "/forebeat/song/",      "f", BY_NUMBER, AS_PRESS,  0, 0},
  {CUE_SECTION,    "/forebeat/section",    "f", PLAIN,     AS_PRESS,  0, 0},
  {CUE_SECTION,    "/forebeat/section/",   "f", BY_NUMBER, AS_PRESS,  0, 0},
  {CUE_JUMP,       "/forebeat/jump",       "f", PLAIN,     AS_PRESS,  0, 0},
  {CUE_HIT,        "/forebeat/hit/",       "f", BY_DRUM,   AS_STRIKE, 0, 0},
  {CUE_ONSET,      "/forebeat/onset",      "f", PLAIN,     AS_PRESS,  0, 0},
  {CUE_TEMPO,      "/forebeat/tempo",      "f", PLAIN,     AS_SHARE,  -0.5F, 254.5F},
  {CUE_CONFIDENCE, "/forebeat/confidence", "f", PLAIN,     AS_IT_IS,  0, 0},
  {CUE_BEAT_PHASE, "/forebeat/phase/beat", "f", PLAIN,     AS_IT_IS,  0, 0},
  {CUE_BAR_PHASE,  "/forebeat/phase/bar",  "f", PLAIN,     AS_IT_IS,  0, 0},
  {0},
};
// clang-format on

static OscMessage fill_in(const Wording* wording, Cue cue) {
  OscMessage message = {
      .types = wording->types,
      .number = cue.number,
      .name = cue.name,
      .value = wording->rendering == AS_PRESS ? 1 : cue.value,
      .button = wording->rendering == AS_PRESS || wording->rendering == AS_STRIKE};
  if (wording->rendering == AS_SHARE) {
    message.value = clampf((cue.value - wording->low) / (wording->high - wording->low), 0, 1);
  }
  if (wording->suffix == BY_NUMBER) {
    (void)snprintf(message.address, ADDRESS_SIZE, "%s%d", wording->address, cue.number);
  } else {
    (void)snprintf(message.address, ADDRESS_SIZE, "%s%s", wording->address,
                   wording->suffix == BY_DRUM ? drum_name((Drum)cue.number) : "");
  }
  return message;
}

// A number with no decimal point goes as an integer.
static OscMessage users_message(const char* text) {
  const size_t length = strcspn(text, " ");
  const char* argument = text + length + strspn(text + length, " ");
  const char* rest = argument;
  double number = 0;
  const bool is_number = take_signed(&rest, &number) && !*rest && fabs(number) < INT32_MAX;
  OscMessage message = {.types = !*argument                ? ""
                                 : !is_number              ? "s"
                                 : strpbrk(argument, ".,") ? "f"
                                                           : "i",
                        .number = is_number ? (int)number : 0,
                        .value = is_number ? (float)number : 0,
                        .name = argument};
  text_copy(message.address, length + 1, text);
  return message;
}

int profile_messages(Profile profile, Cue cue, OscMessage messages[MOST_MESSAGES]) {
  static const Wording* const WORDINGS[] = {
      [PROFILE_VISUALS] = VISUALS, [PROFILE_RESOLUME] = RESOLUME, [PROFILE_QLCPLUS] = QLCPLUS};
  int count = 0;
  if (cue.kind == CUE_SEND && cue.name) messages[count++] = users_message(cue.name);
  for (const Wording* wording = WORDINGS[profile]; wording->address && count < MOST_MESSAGES;
       wording++) {
    if (wording->kind == cue.kind) messages[count++] = fill_in(wording, cue);
  }
  return count;
}

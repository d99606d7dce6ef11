#include "web/devices/page_rig.h"

#include <stdlib.h>
#include <string.h>

#include "app/json/json.h"
#include "app/system/event_loop.h"
#include "base/text.h"
#include "system/mutex.h"
#include "web/system/script.h"

static Mutex lock = MUTEX_UNLOCKED;
static PageRig latest;
static struct {
  int number, buffer_frames;
  char card[CARD_NAME_SIZE];
} asked;

bool page_rig_fetch(PageRig* rig) {
  mutex_lock(&lock);
  const bool is_old = rig->edition != latest.edition;
  if (is_old) *rig = latest;
  mutex_unlock(&lock);
  return is_old;
}

int page_rig_ask_for_sound(const char* card, int buffer_frames) {
  mutex_lock(&lock);
  const int number = ++asked.number;
  asked.buffer_frames = buffer_frames;
  text_copy(asked.card, CARD_NAME_SIZE, card);
  mutex_unlock(&lock);
  event_loop_wake();
  return number;
}

FOR_SCRIPTS const char* web_sound_request(void) {
  static char* text;
  cJSON* request = cJSON_CreateObject();
  mutex_lock(&lock);
  cJSON_AddNumberToObject(request, "number", asked.number);
  cJSON_AddStringToObject(request, "card", asked.card);
  cJSON_AddNumberToObject(request, "buffer_frames", asked.buffer_frames);
  mutex_unlock(&lock);
  free(text);
  return text = json_print(request);
}

static double number_in(const cJSON* object, const char* name) {
  return fmax(cJSON_GetNumberValue(json_get(object, name)), 0);
}

static void copy_text(const cJSON* object, const char* name, char* text, size_t room) {
  const char* value = cJSON_GetStringValue(json_get(object, name));
  text_copy(text, room, value ? value : "");
}

static void read_ports(const cJSON* rig, DeviceKind kind) {
  const cJSON* each = NULL;
  cJSON_ArrayForEach(each, json_get(rig, device_kind_key(kind))) {
    const int number = (int)number_in(each, "number");
    if (number >= MOST_OF_A_KIND || latest.count == COUNT_OF(latest.ports)) continue;
    PagePort* port = &latest.ports[latest.count++];
    *port = (PagePort){kind, number, !cJSON_IsTrue(json_get(each, "is_on_screen")), ""};
    copy_text(each, "name", port->name, sizeof port->name);
  }
}

// The first is the system's own choice, which becomes another card when its channels change.
static void read_cards(const cJSON* rig) {
  SoundCards* cards = &latest.cards;
  const cJSON* each = NULL;
  cJSON_ArrayForEach(each, json_get(rig, "cards")) {
    if (cards->count == MOST_CARDS) return;
    SoundCard* card = &cards->at[cards->count];
    card->kind = cards->count++ ? CARD_VIRTUAL : CARD_BUILT_IN;
    card->number = (int)number_in(each, "number");
    copy_text(each, "name", card->name, sizeof card->name);
  }
}

FOR_SCRIPTS void web_set_rig(const char* json) {
  cJSON* rig = json_parse(json, strlen(json));
  mutex_lock(&lock);
  const unsigned edition = latest.edition + 1;
  memset(&latest, 0, sizeof latest);
  latest.edition = edition;
  for (DeviceKind kind = 0; kind < DEVICE_KINDS; kind++) read_ports(rig, kind);
  read_cards(rig);
  latest.sound = (int)number_in(rig, "sound");
  latest.rate_hz = number_in(rig, "rate_hz");
  copy_text(rig, "failure", latest.failure.text, ERROR_SIZE);
  latest.latency = (Latency){(float)number_in(rig, "input_ms"), (float)number_in(rig, "output_ms")};
  mutex_unlock(&lock);
  cJSON_Delete(rig);
}

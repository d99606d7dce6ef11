#include "app/json/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

// The size of the character that a text begins with, or 0 if that is not well formed.
static size_t character_size(const char* text) {
  static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
  const char* end = text;
  const uint32_t code = text_take(&end);
  const size_t size = (size_t)(end - text);
  if (size == 1) return code < 0x80;
  const bool is_surrogate = code >= 0xD800 && code < 0xE000;
  return code >= LEAST[size] && code <= 0x10FFFF && !is_surrogate && (uint8_t)*text < 0xF8 ? size
                                                                                           : 0;
}

// A file's name may be in any encoding, and a browser drops a WebSocket for one wrong byte.
char* json_print(cJSON* value) {
  char* text = cJSON_PrintUnformatted(value);
  cJSON_Delete(value);
  for (char* at = text; at && *at; at += character_size(at)) {
    if (!character_size(at)) *at = '?';
  }
  return text;
}

cJSON* json_parse(const char* text, size_t size) {
  const char* at = text;
  while (*at && character_size(at)) at += character_size(at);
  return at == text + size ? cJSON_ParseWithOpts(text, NULL, true) : NULL;
}

cJSON* json_number(double number, int decimals) {
  const double scale = pow(10, decimals);
  return cJSON_CreateNumber(round(number * scale) / scale);
}

void json_add_number(cJSON* object, const char* name, double number, int decimals) {
  if (object) cJSON_AddItemToObject(object, name, json_number(number, decimals));
}

cJSON* json_append_object(cJSON* array) {
  cJSON* object = array ? cJSON_CreateObject() : NULL;
  cJSON_AddItemToArray(array, object);
  return object;
}

bool json_read_number(const cJSON* value, const char* name, double low, double high, double* number,
                      Error* error) {
  *number = cJSON_GetNumberValue(value);
  return (*number >= low && *number <= high) ||
         fail(error, "%s must be a number from %.7g to %.7g", name, low, high);
}

bool json_read_whole(const cJSON* value, const char* name, int low, int high, int* number,
                     Error* error) {
  const double given = cJSON_GetNumberValue(value);
  const bool is_good = given >= low && given <= high && given == floor(given);
  if (is_good) *number = (int)given;
  return is_good || fail(error, "%s must be a whole number from %d to %d", name, low, high);
}

bool json_read_text(const cJSON* value, const char* name, char* text, size_t room, Error* error) {
  const char* given = cJSON_GetStringValue(value);
  if (!given) return fail(error, "%s must be text", name);
  if (strlen(given) >= room) {
    return fail(error, "%s is too long: the limit is %zu bytes", name, room - 1);
  }
  text_copy(text, room, given);
  return true;
}

bool json_read_bool(const cJSON* value, const char* name, bool* truth, Error* error) {
  if (!cJSON_IsBool(value)) return fail(error, "%s must be true or false", name);
  *truth = cJSON_IsTrue(value);
  return true;
}

// What the app needs beyond cJSON's own calls. As with those, a NULL object is ignored.
#pragma once

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/// Frees the value. Returns UTF-8, whatever its texts held, to be freed; or NULL.
char* json_print(cJSON* value);

/// Returns NULL unless all of it is one value, in UTF-8. The text must end with a 0 after its size.
cJSON* json_parse(const char* text, size_t size);

/// A number with no more decimals than anyone needs.
cJSON* json_number(double number, int decimals);

void json_add_number(cJSON* object, const char* name, double number, int decimals);

/// A new object at the end of an array.
cJSON* json_append_object(cJSON* array);

static inline const cJSON* json_get(const cJSON* object, const char* name) {
  return cJSON_GetObjectItemCaseSensitive(object, name);
}

// Each error has the name of the value's field.

bool json_read_number(const cJSON* value, const char* name, double low, double high, double* number,
                      Error* error);
bool json_read_whole(const cJSON* value, const char* name, int low, int high, int* number,
                     Error* error);
bool json_read_text(const cJSON* value, const char* name, char* text, size_t room, Error* error);
bool json_read_bool(const cJSON* value, const char* name, bool* truth, Error* error);

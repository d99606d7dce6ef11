// Makes the changes to one song that the API takes, as docs/api.md lists them.
#pragma once

#include "app/edit/history.h"
#include "app/json/json.h"

typedef struct {
  int song;  ///< from 0
  const cJSON* fields;
  const char* built_in;  ///< as for a SongSource
} SongChange;

/// As a ListEditor. It leaves no song unplayable that was not so before.
bool song_change_apply(const SongChange* change, ListText* text, char label[LABEL_SIZE],
                       Error* error);

// Makes the changes to one song that the API takes, as docs/api.md lists them.
#pragma once

#include "app/edit/history.h"
#include "app/http/json.h"

typedef struct {
  int song;  ///< from 0
  const cJSON* fields;
  const char* built_in;  ///< as for a Library
} SongChange;

/// A ListEditor, whose context is a SongChange. It leaves no song unplayable that was not so
/// before.
bool song_change_apply(void* change, ListText* text, char label[LABEL_SIZE]);

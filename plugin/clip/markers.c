#include "clip/markers.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"

static const double LONGEST_SLICE_S = 1.2;
static const char TEMPO_NOTE[] = "Tempo:";  // Logic leaves one of these in what it bounces

void markers_add(Markers* markers, double time_s, const char* name, size_t size) {
  Marker marker = {.time_s = time_s};
  text_import(marker.name, NAME_SIZE, name, size);
  if (markers->count == MOST_SECTIONS || !strncmp(marker.name, TEMPO_NOTE, strlen(TEMPO_NOTE))) {
    return;
  }
  int place = markers->count++;
  if (!*marker.name) (void)snprintf(marker.name, NAME_SIZE, "Marker %d", markers->count);
  for (; place > 0 && markers->at[place - 1].time_s > time_s; place--) {
    markers->at[place] = markers->at[place - 1];
  }
  markers->at[place] = marker;
}

bool markers_are_slices(const Markers* markers) {
  const int gaps = markers->count - 1;
  return gaps > 0 && markers->at[gaps].time_s - markers->at[0].time_s < gaps * LONGEST_SLICE_S;
}

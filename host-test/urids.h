// The host's table of URIs. Any thread may use it, but not the audio thread.
#pragma once

#include <lv2/urid/urid.h>

extern LV2_URID_Map urid_map;
extern LV2_URID_Unmap urid_unmap;

static inline LV2_URID urid(const char* uri) { return urid_map.map(urid_map.handle, uri); }

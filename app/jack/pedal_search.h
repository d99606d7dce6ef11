// The pedal search of app/devices/ports.h, for JACK. The MIDI inputs all merge in our one input, so
// a second client listens to each apart. If it cannot listen, it finds nothing.
#pragma once

/// Must come before a search. `server` is its name, or NULL.
void pedal_search_use(const char* server);

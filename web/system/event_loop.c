// Of app/system/event_loop.h, the one call that the app itself makes. Its loop is the browser's.
#include "app/system/event_loop.h"

#include "web/system/script.h"

void event_loop_wake(void) { script_wake(); }

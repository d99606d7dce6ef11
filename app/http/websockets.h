// The WebSockets by which screens are kept up to date, through wslay. A screen gets a topic only
// once it has taken the last, so that a slow one holds up nobody.
#pragma once

#include <microhttpd.h>
#include <wslay/wslay.h>

#include "app/api/topics.h"
#include "app/http/admission.h"

/// Those that only look cannot take all the places.
enum { MOST_SCREENS = 40, MOST_LOOKING = 32 };

typedef struct {
  bool is_taken;  ///< from the moment that it is asked for
  Admission admission;
  unsigned keys_changed;  ///< as of then

  struct MHD_UpgradeResponseHandle* handle;  ///< NULL until it is open
  int socket;
  wslay_event_context_ptr frames;
  const char* early;  ///< bytes that came with its request
  size_t early_size;
  int reads;  ///< in this turn
  unsigned editions[TOPICS];
  double heard_s, pinged_s;
} Screen;

/// Starts zeroed.
typedef struct {
  Screen at[MOST_SCREENS];
} WebSockets;

/// Keeps a place for one, and gives the answer that opens it; or NULL.
struct MHD_Response* websockets_accept(WebSockets* sockets, struct MHD_Connection* connection,
                                       Admission admission, unsigned keys_changed, Screen** screen,
                                       Error* error);

/// Answers each, and sends it what is new. One that came with keys that have changed is closed.
void websockets_update(WebSockets* sockets, const Topics* topics, unsigned keys_changed);

/// Frees its place, whether or not it has opened.
void websocket_close(Screen* screen);

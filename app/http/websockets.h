// The WebSockets by which screens are kept up to date. Each gets only the latest of each topic,
// from a thread of its own, so that a slow one holds up nobody. Any thread may use it.
#pragma once

#include <civetweb.h>
#include <pthread.h>
#include <stdatomic.h>

#include "app/http/access.h"
#include "app/http/json.h"
#include "app/system/network.h"

/// A new screen gets them in this order.
typedef enum { TOPIC_SETUP, TOPIC_IMPORT, TOPIC_SET, TOPIC_STAGE, TOPICS } Topic;

/// Those that only look cannot take all the places.
enum { MOST_SCREENS = 40, MOST_LOOKING = 32 };

typedef struct {
  const Peer* peer;  ///< NULL for a place that is free
  Access access;
} Screen;

typedef struct {
  pthread_mutex_t lock;
  char* texts[TOPICS];
  unsigned editions[TOPICS];
  Screen at[MOST_SCREENS];
  atomic_bool is_closed;
} WebSockets;

/// `screens` must be zeroed.
void screens_init(WebSockets* screens);
void screens_free(WebSockets* screens);

/// A key for looking gives only this one and those after it.
static inline Topic first_topic(Access access) {
  return access == ACCESS_COMMAND ? TOPIC_SETUP : TOPIC_SET;
}

const char* topic_name(Topic topic);

/// Takes ownership of an object, and adds the topic's name as its "type".
void screens_publish(WebSockets* screens, Topic topic, cJSON* object);

/// The latest, to be freed; or NULL.
char* screens_copy(WebSockets* screens, Topic topic);

bool screens_have_room(WebSockets* screens, Access access);

/// Says whether a connection may stay, and with what access.
typedef bool (*Admits)(struct mg_connection* connection, Access* access);

/// Serves a WebSocket that has just opened, for as long as it is admitted.
void screens_serve(WebSockets* screens, struct mg_connection* connection, Admits admits);

/// Has each ask again whether it is.
void screens_wake(WebSockets* screens);

/// Closes them all, for good.
void screens_close(WebSockets* screens);

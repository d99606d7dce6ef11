// What screens are kept up to date with. Each gets only the latest of each topic.
#pragma once

#include "app/json/json.h"
#include "app/settings/access_keys.h"

/// A new screen gets them in this order.
typedef enum { TOPIC_SETUP, TOPIC_IMPORT, TOPIC_SET, TOPIC_STAGE, TOPICS } Topic;

/// Starts zeroed.
typedef struct {
  char* texts[TOPICS];        ///< NULL before the first
  unsigned editions[TOPICS];  ///< count their changes
} Topics;

/// A key for looking gives only this one and those after it.
static inline Topic first_topic(Access access) {
  return access == ACCESS_COMMAND ? TOPIC_SETUP : TOPIC_SET;
}

const char* topic_name(Topic topic);

/// Takes ownership of an object, and adds the topic's name as its "type".
void topics_publish(Topics* topics, Topic topic, cJSON* object);

void topics_free(Topics* topics);

#include "app/api/topics.h"

#include <stdlib.h>
#include <string.h>

const char* topic_name(Topic topic) {
  static const char* const NAMES[TOPICS] = {"setup", "import", "set", "stage"};
  return NAMES[topic];
}

void topics_publish(Topics* topics, Topic topic, cJSON* object) {
  cJSON_AddStringToObject(object, "type", topic_name(topic));
  char* text = json_print(object);
  char* old = topics->texts[topic];
  const bool is_news = text && (!old || strcmp(old, text) != 0);
  if (is_news) topics->texts[topic] = text;
  topics->editions[topic] += is_news;
  free(is_news ? old : text);
}

void topics_free(Topics* topics) {
  for (Topic topic = 0; topic < TOPICS; topic++) free(topics->texts[topic]);
}

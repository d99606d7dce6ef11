#include "app/http/websockets.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "app/http/frame_reader.h"
#include "system/wall_clock.h"

static const double PING_S = 5, LONGEST_SILENCE_S = 30;
enum { CLOSE_GOING_AWAY = 1001, CLOSE_TOO_LARGE = 1009, CLOSE_TURNED_AWAY = 1008 };

void screens_init(WebSockets* screens) { pthread_mutex_init(&screens->lock, NULL); }

void screens_free(WebSockets* screens) {
  for (Topic topic = 0; topic < TOPICS; topic++) free(screens->texts[topic]);
  pthread_mutex_destroy(&screens->lock);
}

const char* topic_name(Topic topic) {
  static const char* const NAMES[TOPICS] = {"setup", "import", "set", "stage"};
  return NAMES[topic];
}

void screens_wake(WebSockets* screens) {
  pthread_mutex_lock(&screens->lock);
  for (const Screen* screen = screens->at; screen < screens->at + MOST_SCREENS; screen++) {
    if (screen->peer) peer_wake(screen->peer);
  }
  pthread_mutex_unlock(&screens->lock);
}

void screens_publish(WebSockets* screens, Topic topic, cJSON* object) {
  cJSON_AddStringToObject(object, "type", topic_name(topic));
  char* text = json_print(object);
  pthread_mutex_lock(&screens->lock);
  char* old = screens->texts[topic];
  const bool is_news = text && (!old || strcmp(old, text) != 0);
  if (is_news) {
    screens->texts[topic] = text;
    screens->editions[topic]++;
  }
  pthread_mutex_unlock(&screens->lock);
  if (is_news) screens_wake(screens);
  free(is_news ? old : text);
}

// Returns NULL unless there is another edition.
static char* copy_news(WebSockets* screens, Topic topic, unsigned* edition) {
  pthread_mutex_lock(&screens->lock);
  char* text = screens->editions[topic] != *edition ? strdup(screens->texts[topic]) : NULL;
  *edition = screens->editions[topic];
  pthread_mutex_unlock(&screens->lock);
  return text;
}

char* screens_copy(WebSockets* screens, Topic topic) {
  return copy_news(screens, topic, &(unsigned){0});
}

static Screen* free_place(WebSockets* screens, Access access) {
  Screen* place = NULL;
  int looking = 0;
  for (Screen* screen = screens->at; screen < screens->at + MOST_SCREENS; screen++) {
    if (!screen->peer) place = screen;
    looking += screen->peer && screen->access == ACCESS_LOOK;
  }
  return screens->is_closed || (access == ACCESS_LOOK && looking == MOST_LOOKING) ? NULL : place;
}

bool screens_have_room(WebSockets* screens, Access access) {
  pthread_mutex_lock(&screens->lock);
  const bool has_room = free_place(screens, access) != NULL;
  pthread_mutex_unlock(&screens->lock);
  return has_room;
}

// Frees the text.
static bool send_text(struct mg_connection* connection, char* text) {
  const bool sent =
      !text || mg_websocket_write(connection, MG_WEBSOCKET_OPCODE_TEXT, text, strlen(text)) > 0;
  free(text);
  return sent;
}

static bool send_close(struct mg_connection* connection, int code) {
  const char bytes[] = {(char)(code >> 8), (char)code};
  mg_websocket_write(connection, MG_WEBSOCKET_OPCODE_CONNECTION_CLOSE, bytes, sizeof bytes);
  return false;
}

static cJSON* make_message(const char* type) {
  cJSON* message = cJSON_CreateObject();
  cJSON_AddStringToObject(message, "type", type);
  return message;
}

// A number is a screen's own time, which it gets back beside ours.
static bool answer(struct mg_connection* connection, const Frame* frame) {
  if (frame->opcode == MG_WEBSOCKET_OPCODE_CONNECTION_CLOSE) {
    return send_close(connection, CLOSE_GOING_AWAY);
  }
  if (frame->opcode == MG_WEBSOCKET_OPCODE_PING) {
    return mg_websocket_write(connection, MG_WEBSOCKET_OPCODE_PONG, frame->text, frame->size) > 0;
  }
  if (frame->opcode != MG_WEBSOCKET_OPCODE_TEXT) return true;
  cJSON* clock = make_message("clock");
  json_add_number(clock, "sent_ms", strtod(frame->text, NULL), 3);
  json_add_number(clock, "now_ms", 1000 * wall_now_s(), 3);
  return send_text(connection, json_print(clock));
}

static bool listen_to(const Peer* peer, struct mg_connection* connection, FrameReader* reader,
                      double* heard_s) {
  const int size =
      peer_read(peer, PING_S, reader->bytes + reader->size, sizeof reader->bytes - reader->size);
  if (size <= 0) return !size;
  reader->size += (size_t)size;
  *heard_s = wall_now_s();
  Frame frame;
  FrameResult result = FRAME_WHOLE;
  while ((result = frame_take(reader, &frame)) == FRAME_WHOLE) {
    if (!answer(connection, &frame)) return false;
  }
  return result == FRAME_UNFINISHED || send_close(connection, CLOSE_TOO_LARGE);
}

static void keep_up_to_date(WebSockets* screens, const Screen* screen,
                            struct mg_connection* connection, Admits admits) {
  unsigned editions[TOPICS] = {0};
  FrameReader reader = {0};
  double heard_s = wall_now_s();
  double pinged_s = heard_s;
  cJSON* hello = make_message("hello");
  cJSON_AddStringToObject(hello, "access", access_name(screen->access));
  for (bool is_open = send_text(connection, json_print(hello)); is_open;) {
    for (Topic topic = first_topic(screen->access); is_open && topic < TOPICS; topic++) {
      is_open = send_text(connection, copy_news(screens, topic, &editions[topic]));
    }
    if (wall_now_s() > fmax(heard_s, pinged_s) + PING_S) {
      pinged_s = wall_now_s();
      mg_websocket_write(connection, MG_WEBSOCKET_OPCODE_PING, "", 0);
    }
    is_open = is_open && listen_to(screen->peer, connection, &reader, &heard_s) &&
              wall_now_s() < heard_s + LONGEST_SILENCE_S && !screens->is_closed &&
              (admits(connection, &(Access){0}) || send_close(connection, CLOSE_TURNED_AWAY));
  }
}

void screens_serve(WebSockets* screens, struct mg_connection* connection, Admits admits) {
  const struct mg_request_info* info = mg_get_request_info(connection);
  Peer peer;
  if (!peer_find(&peer, info->remote_addr, info->remote_port)) return;
  Access access = ACCESS_LOOK;
  const bool is_admitted = admits(connection, &access);
  pthread_mutex_lock(&screens->lock);
  Screen* screen = is_admitted ? free_place(screens, access) : NULL;
  if (screen) *screen = (Screen){&peer, access};
  pthread_mutex_unlock(&screens->lock);
  if (screen) {
    keep_up_to_date(screens, screen, connection, admits);
    pthread_mutex_lock(&screens->lock);
    screen->peer = NULL;
    pthread_mutex_unlock(&screens->lock);
  } else {
    send_close(connection, CLOSE_TURNED_AWAY);
  }
  peer_hang_up(&peer);
}

void screens_close(WebSockets* screens) {
  screens->is_closed = true;
  screens_wake(screens);
}

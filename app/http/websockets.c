#include "app/http/websockets.h"

#include <errno.h>
#include <math.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <nettle/base64.h>
#include <nettle/sha1.h>
#include <stdlib.h>
#include <string.h>

#include "app/system/event_loop.h"
#include "system/wall_clock.h"

static const double PING_S = 5, LONGEST_SILENCE_S = 30;
enum { LONGEST_MESSAGE = 125 };
enum { MOST_READS = 8, MOST_QUEUED = 64 };  // so that a flood takes neither the loop nor the memory

static ssize_t pass_on(wslay_event_context_ptr frames, ssize_t size) {
  if (size > 0) return size;
  wslay_event_set_error(
      frames, size < 0 && errno == EAGAIN ? WSLAY_ERR_WOULDBLOCK : WSLAY_ERR_CALLBACK_FAILURE);
  return -1;
}

static ssize_t receive(wslay_event_context_ptr frames, uint8_t* bytes, size_t room, int flags,
                       void* context) {
  (void)flags;
  Screen* screen = context;
  if (screen->early_size) {
    const size_t size = screen->early_size < room ? screen->early_size : room;
    memcpy(bytes, screen->early, size);
    screen->early += size;
    screen->early_size -= size;
    return (ssize_t)size;
  }
  errno = EAGAIN;
  const bool has_room =
      screen->reads++ < MOST_READS && wslay_event_get_queued_msg_count(frames) < MOST_QUEUED;
  const ssize_t size = has_room ? recv(screen->socket, bytes, room, MSG_DONTWAIT) : -1;
  if (size > 0) screen->heard_s = wall_now_s();
  return pass_on(frames, size);
}

static ssize_t transmit(wslay_event_context_ptr frames, const uint8_t* bytes, size_t size,
                        int flags, void* context) {
  const int more = flags & WSLAY_MSG_MORE ? MSG_MORE : 0;
  return pass_on(frames,
                 send(((Screen*)context)->socket, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL | more));
}

static void queue(const Screen* screen, uint8_t opcode, const char* text) {
  wslay_event_queue_msg(screen->frames,
                        &(struct wslay_event_msg){opcode, (const uint8_t*)text, strlen(text)});
}

static cJSON* make_message(const char* type) {
  cJSON* message = cJSON_CreateObject();
  cJSON_AddStringToObject(message, "type", type);
  return message;
}

// Frees it.
static void queue_message(const Screen* screen, cJSON* message) {
  char* text = json_print(message);
  if (text) queue(screen, WSLAY_TEXT_FRAME, text);
  free(text);
}

// A number is a screen's own time, which it gets back beside ours.
static void answer(wslay_event_context_ptr frames,
                   const struct wslay_event_on_msg_recv_arg* message, void* screen) {
  (void)frames;
  if (message->opcode != WSLAY_TEXT_FRAME) return;
  char text[LONGEST_MESSAGE + 1] = "";
  if (message->msg_length) memcpy(text, message->msg, message->msg_length);
  cJSON* clock = make_message("clock");
  json_add_number(clock, "sent_ms", strtod(text, NULL), 3);
  json_add_number(clock, "now_ms", 1000 * wall_now_s(), 3);
  queue_message(screen, clock);
}

static void open_screen(void* context, struct MHD_Connection* connection, void* request,
                        const char* early, size_t early_size, MHD_socket socket,
                        struct MHD_UpgradeResponseHandle* handle) {
  (void)connection, (void)request;
  static const struct wslay_event_callbacks CALLS = {receive, transmit,
                                                     .on_msg_recv_callback = answer};
  Screen* screen = context;
  screen->handle = handle;
  screen->socket = socket;
  screen->early = early;
  screen->early_size = early_size;
  screen->heard_s = wall_now_s();
  if (wslay_event_context_server_init(&screen->frames, &CALLS, screen)) {
    screen->frames = NULL;
    return;
  }
  wslay_event_config_set_max_recv_msg_length(screen->frames, LONGEST_MESSAGE);
  setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  event_loop_watch(socket);
  cJSON* hello = make_message("hello");
  cJSON_AddStringToObject(hello, "access", access_name(screen->admission.access));
  queue_message(screen, hello);
}

static Screen* free_place(WebSockets* sockets, Access access) {
  Screen* place = NULL;
  int looking = 0;
  for (Screen* screen = sockets->at; screen < sockets->at + MOST_SCREENS; screen++) {
    if (!screen->is_taken) place = screen;
    looking += screen->is_taken && screen->admission.access == ACCESS_LOOK;
  }
  return access == ACCESS_LOOK && looking == MOST_LOOKING ? NULL : place;
}

// RFC 6455, section 4.2.2.
static void add_handshake(struct MHD_Response* response, const char* key) {
  static const char SALT[] = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
  struct sha1_ctx hash;
  uint8_t digest[SHA1_DIGEST_SIZE];
  char accept[BASE64_ENCODE_RAW_LENGTH(SHA1_DIGEST_SIZE) + 1] = "";
  sha1_init(&hash);
  sha1_update(&hash, strlen(key), (const uint8_t*)key);
  sha1_update(&hash, strlen(SALT), (const uint8_t*)SALT);
  sha1_digest(&hash, sizeof digest, digest);
  base64_encode_raw(accept, sizeof digest, digest);
  MHD_add_response_header(response, "Upgrade", "websocket");
  MHD_add_response_header(response, "Sec-WebSocket-Accept", accept);
}

struct MHD_Response* websockets_accept(WebSockets* sockets, struct MHD_Connection* connection,
                                       Admission admission, unsigned keys_changed, Screen** screen,
                                       Error* error) {
  const char* key = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Sec-WebSocket-Key");
  Screen* place = free_place(sockets, admission.access);
  struct MHD_Response* response =
      key && place ? MHD_create_response_for_upgrade(open_screen, place) : NULL;
  if (!key) fail(error, "a WebSocket needs a key of its own");
  if (key && !response) fail_as(error, FAILED_UNAVAILABLE, "too many screens are open already");
  if (!response) return NULL;
  add_handshake(response, key);
  *place = (Screen){.is_taken = true, .admission = admission, .keys_changed = keys_changed};
  *screen = place;
  return response;
}

static void queue_news(Screen* screen, const Topics* topics) {
  if (wslay_event_want_write(screen->frames)) return;
  for (Topic topic = first_topic(screen->admission.access); topic < TOPICS; topic++) {
    if (screen->editions[topic] == topics->editions[topic]) continue;
    screen->editions[topic] = topics->editions[topic];
    queue(screen, WSLAY_TEXT_FRAME, topics->texts[topic]);
  }
  if (wall_now_s() > fmax(screen->heard_s, screen->pinged_s) + PING_S) {
    screen->pinged_s = wall_now_s();
    queue(screen, WSLAY_PING, "");
  }
}

// Returns whether it is still open.
static bool update(Screen* screen, const Topics* topics, unsigned keys_changed) {
  wslay_event_context_ptr frames = screen->frames;
  screen->reads = 0;
  if (!frames || wslay_event_recv(frames) || wslay_event_send(frames)) return false;
  if (screen->admission.needs_key && screen->keys_changed != keys_changed) {
    wslay_event_queue_close(frames, WSLAY_CODE_POLICY_VIOLATION, NULL, 0);
  }
  queue_news(screen, topics);
  return !wslay_event_send(frames) && !wslay_event_get_close_sent(frames) &&
         wall_now_s() < screen->heard_s + LONGEST_SILENCE_S;
}

void websockets_update(WebSockets* sockets, const Topics* topics, unsigned keys_changed) {
  for (Screen* screen = sockets->at; screen < sockets->at + MOST_SCREENS; screen++) {
    if (screen->handle && !update(screen, topics, keys_changed)) websocket_close(screen);
  }
}

void websocket_close(Screen* screen) {
  wslay_event_context_free(screen->frames);
  if (screen->handle) MHD_upgrade_action(screen->handle, MHD_UPGRADE_ACTION_CLOSE);
  *screen = (Screen){0};
}

#include "app/rig/remote.h"

#include "base/text.h"
#include "system/wall_clock.h"

bool remote_send(Remote* remote, const RemoteCommand* command) {
  const int i = ring_back(&remote->ring, REMOTE_QUEUE_SIZE);
  if (i < 0) return false;
  remote->queue[i] = *command;
  ring_push(&remote->ring);
  return true;
}

static void request_song(Host* host, const RemoteCommand* command) {
  SongRequest request = {.song = command->number,
                         .purpose = (int32_t)command->value,
                         .is_interrupted = command->kind == REMOTE_INTERRUPTION,
                         .place = command->place};
  text_copy(request.last_good, sizeof request.last_good, command->last_good);
  text_copy(request.list, sizeof request.list, command->text);
  host_send_request(host, &request);
}

// The plugin reads its ports before its messages, and all at once. So that commands keep their
// order, a block ends with the first that is not a plain setting.
void remote_deliver(Remote* remote, Host* host, SignalPlayer* takes, Latency latency) {
  float* released = remote->pressed;
  if (released) *released = 0;
  remote->pressed = NULL;
  for (int i = 0; (i = ring_front(&remote->ring, REMOTE_QUEUE_SIZE)) >= 0;) {
    const RemoteCommand* command = &remote->queue[i];
    const RemoteKind kind = command->kind;
    if (command->latest_s > 0 && wall_now_s() > command->latest_s) {
      remote->late_presses++;
      ring_pop(&remote->ring);
      continue;
    }
    if (kind == REMOTE_CONTROL) {
      float* port = &host->controls[command->number];
      if (port == released) return;
      *port = command->value;
      if (CONTROLS[command->number].kind == KIND_TRIGGER) remote->pressed = port;
    }
    if (kind == REMOTE_TEXT) host_send_text(host, (Text)command->number, command->text);
    if (kind == REMOTE_SONG || kind == REMOTE_INTERRUPTION) request_song(host, command);
    if (kind == REMOTE_TAKE) {
      take_start(takes, host, command->take, (unsigned)command->number, latency);
    }
    ring_pop(&remote->ring);
    if (kind != REMOTE_CONTROL || remote->pressed) return;
  }
}

void remote_follow(Host* host, const Readout* display) {
  *host_control(host, "hold") = display->hold;
  *host_control(host, "repeat") = display->repeat;
  *host_control(host, "learn") = display->learning;
}

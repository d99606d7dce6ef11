#include "app/rig/take.h"

enum { MOST_SOUNDING = 16 };

// They may have been passed through.
static void end_notes(const SignalPlayer* player, Host* host) {
  const Sequence* midi = &player->take->midi;
  for (size_t i = player->next; i < midi->count && i < player->next + MOST_SOUNDING; i++) {
    const Event* event = &midi->events[i];
    if (!is_note_on(event_message(midi, event))) {
      host_send_midi(host, 0, event_bytes(midi, event), event->size);
    }
  }
}

void take_start(SignalPlayer* player, Host* host, const TestSignal* take, unsigned outputs,
                Latency latency) {
  if (player->take) end_notes(player, host);
  const double late_s = take && take->sound ? (latency.input_ms + latency.output_ms) / 1000 : 0;
  *player =
      (SignalPlayer){take, outputs, host->frame, host->frame + llround(late_s * host->rate_hz), 0};
}

void take_send_until(SignalPlayer* player, Host* host, int64_t frame) {
  if (player->take) {
    host_send_sequence(host, &player->take->midi, &player->next, player->midi_start, frame);
  }
}

void take_sound(SignalPlayer* player, Host* host, uint32_t frames) {
  const TestSignal* take = player->take;
  if (!take) return;
  const size_t first = (size_t)(host->frame - frames - player->start);
  for (int output = 0; output < host->outputs; output++) {
    for (size_t i = 0; player->outputs >> output & 1 && i < frames && first + i < take->frames;
         i++) {
      host->out[output][i] = clampf(host->out[output][i] + take->sound[first + i], -1, 1);
    }
  }
  if (first >= take->frames && player->next == take->midi.count) player->take = NULL;
}

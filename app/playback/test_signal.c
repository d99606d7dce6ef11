#include "app/playback/test_signal.h"

enum { MOST_SOUNDING = 16 };

// They may have been passed through.
static void end_notes(const SignalPlayer* player, Playback* playback) {
  const Sequence* midi = &player->signal->midi;
  for (size_t i = player->next; i < midi->count && i < player->next + MOST_SOUNDING; i++) {
    const Event* event = &midi->events[i];
    if (!is_note_on(event_message(midi, event))) {
      processor_hear(&playback->processor, 0, event_bytes(midi, event), event->size);
    }
  }
}

void signal_start(SignalPlayer* player, Playback* playback, const TestSignal* signal,
                  unsigned outputs, Latency latency) {
  if (player->signal) end_notes(player, playback);
  const double late_s = signal && signal->sound ? (latency.input_ms + latency.output_ms) / 1000 : 0;
  *player = (SignalPlayer){signal, outputs, playback->frame,
                           playback->frame + llround(late_s * playback->rate_hz), 0};
}

void signal_play_until(SignalPlayer* player, Playback* playback, int64_t frame) {
  if (player->signal) {
    playback_hear(playback, &player->signal->midi, &player->next, player->midi_start, frame);
  }
}

void signal_sound(SignalPlayer* player, Playback* playback, uint32_t frames) {
  const TestSignal* signal = player->signal;
  if (!signal) return;
  const size_t first = (size_t)(playback->frame - frames - player->start);
  for (int output = 0; output < playback->outputs; output++) {
    float* out = playback->out[output];
    for (size_t i = 0; player->outputs >> output & 1 && i < frames && first + i < signal->frames;
         i++) {
      out[i] = clampf(out[i] + signal->sound[first + i], -1, 1);
    }
  }
  if (first >= signal->frames && player->next == signal->midi.count) player->signal = NULL;
}

#include "app/playback/output_delay.h"

#include <string.h>

static uint32_t frames_of(const Playback* playback, float delay_ms) {
  return (uint32_t)fmin(round(delay_ms / 1000 * playback->rate_hz), MOST_DELAY_FRAMES - 1);
}

void output_delay_sound(OutputDelay* delay, Playback* playback, uint32_t frames, float delay_ms) {
  const uint32_t late = frames_of(playback, delay_ms);
  for (int output = 0; output < playback->outputs; output++) {
    float* ring = delay->sound[output];
    for (uint32_t i = 0, at = delay->sound_frames; i < frames; i++, at++) {
      ring[at % MOST_DELAY_FRAMES] = playback->out[output][i];
      playback->out[output][i] = ring[(at - late) % MOST_DELAY_FRAMES];
    }
  }
  delay->sound_frames += frames;
}

static BlockEvent* held_at(OutputDelay* delay, uint32_t at) {
  return (BlockEvent*)(delay->held + at);
}

// They stay in order of time. An event goes before any that are due later only if it `overtakes`,
// and otherwise waits for them, so that a note-off never passes its note-on.
static void hold(OutputDelay* delay, const BlockEvent* event, int64_t due, bool overtakes) {
  const uint32_t size = block_event_span(event);
  if (delay->held_bytes + size > HELD_MIDI_BYTES) return;
  uint32_t at = 0;
  for (; at < delay->held_bytes; at += block_event_span(held_at(delay, at))) {
    if (held_at(delay, at)->frame <= due) continue;
    if (overtakes) break;
    due = held_at(delay, at)->frame;
  }
  memmove(delay->held + at + size, delay->held + at, delay->held_bytes - at);
  memcpy(delay->held + at, event, sizeof *event + event->size);
  held_at(delay, at)->frame = due;
  delay->held_bytes += size;
}

// In a flood, events go out early, so that there is always room for another block's.
static void release(OutputDelay* delay, Playback* playback, int64_t start, uint32_t frames) {
  playback->midi_out.used = 0;
  uint32_t at = 0;
  for (; at < delay->held_bytes; at += block_event_span(held_at(delay, at))) {
    BlockEvent* event = held_at(delay, at);
    const int64_t due = event->frame;
    if (due >= start + frames && delay->held_bytes - at <= HELD_MIDI_BYTES / 2) break;
    const int64_t offset = (int64_t)clamp((double)(due - start), 0, frames - 1.0);
    if (!event_buffer_add(&playback->midi_out, offset, block_event_bytes(event), event->size, 0)) {
      break;
    }
  }
  delay->held_bytes -= at;
  memmove(delay->held, delay->held + at, delay->held_bytes);
}

void output_delay_midi(OutputDelay* delay, Playback* playback, uint32_t frames, float delay_ms,
                       IsThru is_thru, void* context) {
  if (delay_ms == 0 && !delay->held_bytes) return;
  const int64_t start = playback->frame - frames;
  for (const BlockEvent* event = playback->midi_out.first;
       event < event_buffer_end(&playback->midi_out); event = block_event_next(event)) {
    const Message message = message_parse(block_event_bytes(event), event->size);
    const bool at_once = is_note_on(message) && is_thru(context, message);
    hold(delay, event, start + event->frame + (at_once ? 0 : frames_of(playback, delay_ms)),
         at_once);
  }
  release(delay, playback, start, frames);
}

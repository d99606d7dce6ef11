#include "app/rig/output_delay.h"

#include <lv2/atom/util.h>

static uint32_t frames_of(const Host* host, float delay_ms) {
  return (uint32_t)fmin(round(delay_ms / 1000 * host->rate_hz), MOST_DELAY_FRAMES - 1);
}

void output_delay_sound(OutputDelay* delay, Host* host, uint32_t frames, float delay_ms) {
  const uint32_t late = frames_of(host, delay_ms);
  for (int output = 0; output < host->outputs; output++) {
    float* ring = delay->sound[output];
    for (uint32_t i = 0, at = delay->sound_frames; i < frames; i++, at++) {
      ring[at % MOST_DELAY_FRAMES] = host->out[output][i];
      host->out[output][i] = ring[(at - late) % MOST_DELAY_FRAMES];
    }
  }
  delay->sound_frames += frames;
}

static uint32_t size_of(const LV2_Atom_Event* event) {
  return (uint32_t)sizeof *event + lv2_atom_pad_size(event->body.size);
}

static LV2_Atom_Event* held_at(OutputDelay* delay, uint32_t at) {
  return (LV2_Atom_Event*)(delay->held + at);
}

// They stay in order of time. An event goes before any that are due later only if it `overtakes`,
// and otherwise waits for them, so that a note-off never passes its note-on.
static void hold(OutputDelay* delay, const LV2_Atom_Event* event, int64_t due, bool overtakes) {
  const uint32_t size = size_of(event);
  if (delay->held_bytes + size > HELD_MIDI_BYTES) return;
  uint32_t at = 0;
  for (; at < delay->held_bytes; at += size_of(held_at(delay, at))) {
    if (held_at(delay, at)->time.frames <= due) continue;
    if (overtakes) break;
    due = held_at(delay, at)->time.frames;
  }
  memmove(delay->held + at + size, delay->held + at, delay->held_bytes - at);
  memcpy(delay->held + at, event, sizeof *event + event->body.size);
  held_at(delay, at)->time.frames = due;
  delay->held_bytes += size;
}

// In a flood, events go out early, so that there is always room for another block's.
static void release(OutputDelay* delay, Host* host, int64_t start, uint32_t frames) {
  lv2_atom_sequence_clear(host->midi_out);
  uint32_t at = 0;
  for (; at < delay->held_bytes; at += size_of(held_at(delay, at))) {
    LV2_Atom_Event* event = held_at(delay, at);
    const int64_t due = event->time.frames;
    if (due >= start + frames && delay->held_bytes - at <= HELD_MIDI_BYTES / 2) break;
    LV2_Atom_Event* sent = lv2_atom_sequence_append_event(host->midi_out, PORT_BYTES, event);
    if (!sent) break;
    sent->time.frames = (int64_t)clamp((double)(due - start), 0, frames - 1.0);
  }
  delay->held_bytes -= at;
  memmove(delay->held, delay->held + at, delay->held_bytes);
}

void output_delay_midi(OutputDelay* delay, Host* host, uint32_t frames, float delay_ms,
                       IsThru is_thru, void* context) {
  if (delay_ms == 0 && !delay->held_bytes) return;
  const int64_t start = host->frame - frames;
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    const uint8_t* bytes = host_midi_bytes(host, event);
    if (!bytes) continue;
    const Message message = message_parse(bytes, event->body.size);
    const bool at_once = is_note_on(message) && is_thru(context, message);
    hold(delay, event, start + event->time.frames + (at_once ? 0 : frames_of(host, delay_ms)),
         at_once);
  }
  release(delay, host, start, frames);
}

#include "app/render/heard_strokes.h"

bool heard_strokes_collect(HeardStrokes* heard, Host* host) {
  Readout display;
  host_send_signal(host, host->uris.watch);
  if (!host_display(host, &display)) return true;
  heard->was_too_quiet |= display.status.mic_state == MIC_TOO_QUIET;
  heard->was_clipping |= display.status.mic_state == MIC_CLIPPING;
  const int chosen = (int)*host_control(host, "in_channel");
  const int channel = chosen ? chosen - 1 : MIDI_DRUM_CHANNEL;
  for (const Mark* mark = display.marks; mark < display.marks + display.mark_count; mark++) {
    const uint8_t bytes[] = {(uint8_t)(MIDI_NOTE_ON | channel), mark->note, mark->velocity};
    if (mark->predicted) continue;
    if (!sequence_add(&heard->strokes, fmax(mark->time_s, 0), 0, bytes, sizeof bytes)) return false;
  }
  return true;
}

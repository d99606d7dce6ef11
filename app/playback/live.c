#include "app/playback/live.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static void note_hit(void* context, Hit hit) {
  Live* live = context;
  live->report.hits++;
  live->report.last_hit = hit;
  take_feed_hear(&live->take, hit);
  const double start_s = (double)live->signal.midi_start / live->playback->rate_hz;
  latency_test_hear(&live->report.latency_test, hit.time_s - start_s);
}

Live* live_new(Playback* playback, Error* error) {
  if (!playback) return NULL;
  Live* live = memory_resident(sizeof *live);
  if (!(live ? playback_start_loader(playback, error) : fail_for_memory(error))) {
    playback_free(playback);
    free(live);
    return NULL;
  }
  live->playback = playback;
  live->length_s = INFINITY;
  live->report.link_peers = -1;
  latest_init(&live->latest);
  playback->note_hit = note_hit;
  playback->listener = live;
  return live;
}

void live_free(Live* live) {
  if (live) playback_free(live->playback);
  free(live);
}

bool live_order(Live* live, const Order* order) {
  const int i = ring_back(&live->ring, MOST_ORDERS);
  if (i < 0) return false;
  memcpy(&live->orders[i], order, order_size(order));
  ring_push(&live->ring);
  return true;
}

LiveReport* live_report(Live* live) {
  latest_fetch(&live->latest);
  return &live->reports[live->latest.reading];
}

static void end_latency_test(Live* live) {
  LatencyTest* test = &live->report.latency_test;
  Engine* engine = live->playback->processor.session.engine;
  if (!test->is_on) return;
  test->is_on = false;
  test->ended++;
  live->signal.signal = NULL;
  if (engine->beat.purpose == PURPOSE_MEASURE) engine_set_purpose(engine, PURPOSE_PERFORM);
}

// The generated drummer ends with the song. A file that stands in for a real one plays on.
static void obey(Live* live, const Order* order) {
  Playback* playback = live->playback;
  if (order->latest_s > 0 && wall_now_s() > order->latest_s) {
    live->report.late_presses++;
    return;
  }
  if (order->kind != ORDER_CONTROL) end_latency_test(live);
  order_obey(order, &playback->processor);
  if (order->purpose == PURPOSE_MEASURE) latency_test_begin(&live->report.latency_test);
  if (order->take) take_feed_begin(&live->take, playback->processor.session.engine, order->take);
  if (order->kind == ORDER_SIGNAL || (order_ends_song(order) && isinf(live->length_s))) {
    signal_start(&live->signal, playback, order->signal, (unsigned)order->number, live->latency);
  }
}

static void take_orders(Live* live) {
  Playback* playback = live->playback;
  if (live->file) signal_start(&live->signal, playback, live->file, 0, live->latency);
  live->file = NULL;
  for (int i = 0, count = 0; count < MOST_ORDERS && (i = ring_front(&live->ring, MOST_ORDERS)) >= 0;
       count++) {
    obey(live, &live->orders[i]);
    ring_pop(&live->ring);
  }
  if ((double)(playback->frame - live->signal.start) > live->length_s * playback->rate_hz) {
    live->played = true;
  }
}

void live_begin(Live* live, uint32_t frames, uint32_t lost_frames, bool freewheels) {
  Processor* processor = &live->playback->processor;
  live->is_silenced = live->quitting;
  live->is_heard = live->listening && !live->is_silenced;
  live->note_count = 0;
  if (live->is_silenced) processor_silence(processor, live->silenced_blocks);
  if (freewheels != processor->controls.freewheel) {
    processor_set_control(processor, control_find("freewheel"), freewheels);
  }
  playback_set_timing(live->playback, (HostTiming){lost_frames, live->latency});
  playback_begin(live->playback, frames);
  readout_watch(&processor->session.readouts, processor->session.engine, true);
  if (!live->signal.signal || live->playback->status.state) end_latency_test(live);
  if (live->is_heard) take_orders(live);
}

void live_hear(Live* live, uint32_t offset, const uint8_t* bytes, size_t size) {
  if (!live->is_heard) return;
  signal_play_until(&live->signal, live->playback, live->playback->frame + offset);
  processor_hear(&live->playback->processor, offset, bytes, size);
  const Message message = message_parse(bytes, size);
  if (is_note_on(message) && live->note_count < MOST_PASSED_NOTES) {
    live->notes[live->note_count++] = message;
  }
}

static bool has_just_come_in(void* context, Message note) {
  const Live* live = context;
  for (int i = 0; i < live->note_count; i++) {
    if (!memcmp(&live->notes[i], &note, sizeof note)) return true;
  }
  return false;
}

// Link's peers and screens make up for their own latency, so they get the time at which our sound
// is heard.
static void publish(Live* live, double end_s) {
  Session* session = &live->playback->processor.session;
  LiveReport* report = &live->report;
  const Latency latency = live->latency;
  report->status = live->playback->status;
  if (readout_is_due(&session->readouts, session->engine)) {
    readout_take(&session->readouts, session->engine, &report->status, &report->display);
    section_row_take(&session->engine->beat, engine_now_s(session->engine), &report->row);
    text_copy(report->error, ERROR_SIZE, session->error.text);
    if (live->watcher.show) live->watcher.show(live->watcher.context, session, &report->display);
  }
  report->next_beat = next_beat_of(session->engine, &report->status);
  report->next_beat.ahead_s += latency.output_ms / 1000;
  report->heard_s = end_s + report->next_beat.ahead_s;
  take_feed_follow(&live->take, session->engine, &report->status);
  report->take = live->take.progress;
  report->has_drummer = live->signal.signal && live->signal.signal->midi.count;
  live->reports[live->latest.writing] = *report;
  latest_publish(&live->latest);
}

void live_end(Live* live, double end_s) {
  Playback* playback = live->playback;
  const uint32_t frames = playback->processor.block.frames;
  if (live->is_heard) signal_play_until(&live->signal, playback, playback->frame + frames);
  playback_end(playback);
  publish(live, end_s);
  signal_sound(&live->signal, playback, frames);
  output_delay_sound(&live->delay, playback, frames, live->audio_delay_ms);
  output_delay_midi(&live->delay, playback, frames, live->midi_delay_ms, has_just_come_in, live);
  if (live->is_silenced) live->silenced_blocks++;
}

#include "app/playback/playback.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stage/stage.h"

enum { MOST_EVENTS = 10000 };  // a block; the rest of a flood waits for the next

static bool schedule(void* context, const LoadJob* job, size_t size) {
  Playback* playback = context;
  const int i = ring_back(&playback->asked, MOST_LOADS);
  if (i < 0) return false;
  memcpy(&playback->jobs[i], job, size);
  ring_push(&playback->asked);
  if (playback->has_loader) timed_thread_wake(&playback->loader);
  return true;
}

static void note_hit(void* context, Hit hit) {
  const Playback* playback = context;
  if (playback->note_hit) playback->note_hit(playback->listener, hit);
}

static void write_log(void* context, LogLevel level, const char* line) {
  const Playback* playback = context;
  if (level == LOG_ERROR && playback->refusal) {
    fail(playback->refusal, "%s", line);
  } else {
    playback->log.write(playback->log.context, level, line);
  }
}

static bool add_sound(Playback* playback) {
#if FOREBEAT_SOUND
  Processor* processor = &playback->processor;
  playback->outputs = outputs_count((Outputs)processor->controls.outputs);
  processor->block.mic = playback->mic;
  for (int i = 0; i < playback->outputs; i++) processor->block.outputs[i] = playback->out[i];
  return stage_attach(processor);
#else
  return playback != NULL;
#endif
}

Playback* playback_new(double rate_hz, const float controls[CONTROL_COUNT], const char* bundle,
                       Log log, Error* error) {
  Playback* playback = memory_resident(sizeof *playback);
  if (playback) {
    Processor* processor = &playback->processor;
    const ProcessorOwner owner = {playback, schedule, note_hit, {write_log, playback}};
    playback->rate_hz = rate_hz;
    playback->log = log;
    const bool is_made = processor_init(processor, owner, rate_hz, bundle);
    for (int i = 0; i < CONTROL_COUNT; i++) {
      if (control_is_input(i)) processor_set_control(processor, i, controls[i]);
    }
    processor_set_control(processor, control_find("freewheel"), 1);
    block_restart(&processor->session);
    if (is_made && add_sound(playback)) return playback;
  }
  playback_free(playback);
  fail_for_memory(error);
  return NULL;
}

static void take_results(Playback* playback) {
  for (int i = 0; (i = ring_front(&playback->answered, MOST_LOADS)) >= 0;
       ring_pop(&playback->answered)) {
    loading_receive(&playback->processor.session, playback->results[i]);
  }
}

void playback_free(Playback* playback) {
  if (!playback) return;
  if (playback->has_loader) timed_thread_end(&playback->loader);
  take_results(playback);
  processor_free(&playback->processor);
  free(playback);
}

void playback_load(Playback* playback) {
  for (int i = 0; (i = ring_front(&playback->asked, MOST_LOADS)) >= 0; ring_pop(&playback->asked)) {
    LoadResult* result = NULL;
    loader_work(&playback->processor.session.loader, &playback->jobs[i], &result);
    const int place = result ? ring_back(&playback->answered, MOST_LOADS) : -1;
    if (place < 0) {
      load_results_free(result);
    } else {
      playback->results[place] = result;
      ring_push(&playback->answered);
    }
  }
}

static double load(void* playback) {
  playback_load(playback);
  return INFINITY;
}

bool playback_start_loader(Playback* playback, Error* error) {
  playback->has_loader = timed_thread_start(&playback->loader, PRIORITY_USUAL, load, playback);
  return playback->has_loader || fail(error, "cannot start a thread to load clips");
}

bool playback_set_text(Playback* playback, Text text, const char* value, Error* error) {
  Error refusal = {0};
  playback->refusal = &refusal;
  playback_begin(playback, 0);
  loading_set_text(&playback->processor.session, text, value);
  playback_end(playback);
  playback_load(playback);
  playback->refusal = NULL;
  return !*refusal.text || fail(error, "%s", refusal.text);
}

void playback_open_list(Playback* playback, const char* path, const char* last_good, int song) {
  loading_open_list(&playback->processor.session, path, last_good, song);
  playback_load(playback);
}

void playback_set_timing(Playback* playback, HostTiming timing) {
  playback->frame += timing.lost_frames;
  if (timing.lost_frames) playback->resume_frame = playback->frame;
  processor_set_timing(&playback->processor, timing);
}

void playback_begin(Playback* playback, uint32_t frames) {
  take_results(playback);
  playback->events = 0;
  processor_begin(&playback->processor, frames,
                  (EventBuffer){.first = playback->midi_room, .room = MIDI_OUT_BYTES});
}

void playback_hear(Playback* playback, const Sequence* sequence, size_t* next, int64_t start,
                   int64_t frame) {
  for (; *next < sequence->count && playback->events < MOST_EVENTS; ++*next, playback->events++) {
    const Event* event = &sequence->events[*next];
    const double at = (double)start + round(event->time_s * playback->rate_hz);
    if (at >= (double)frame) return;
    if (at < (double)playback->resume_frame && is_note_on(event_message(sequence, event))) continue;
    processor_hear(&playback->processor, (int64_t)at - playback->frame,
                   event_bytes(sequence, event), event->size);
  }
}

void playback_end(Playback* playback) {
  const Block* block = &playback->processor.block;
  playback->status = processor_end(&playback->processor);
  playback->midi_out = (EventBuffer){playback->midi_room, MIDI_OUT_BYTES, block->midi_out.used, 0};
  playback->frame += block->frames;
}

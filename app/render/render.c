#include "app/render/render.h"

#include <stdio.h>
#include <string.h>

#include "app/render/summary.h"
#include "app/render/wav.h"
#include "midi/smf.h"
#include "system/safe_file.h"

static void write_event(FILE* file, const char* direction, const Sequence* sequence,
                        const Event* event, double rate_hz) {
  (void)fprintf(file, "%.6f\t%.0f\t%s\t", event->time_s, round(event->time_s * rate_hz), direction);
  for (uint32_t i = 0; i < event->size; i++) {
    (void)fprintf(file, i ? " %d" : "%d", event_bytes(sequence, event)[i]);
  }
  (void)fputc('\n', file);
}

static void write_events(FILE* file, const Sequence* input, const Sequence* output,
                         double rate_hz) {
  (void)fputs("seconds\tframe\tport\tbytes\n", file);
  for (size_t in = 0, out = 0; in < input->count || out < output->count;) {
    if (out == output->count ||
        (in < input->count && input->events[in].time_s <= output->events[out].time_s)) {
      write_event(file, "in", input, &input->events[in++], rate_hz);
    } else {
      write_event(file, "out", output, &output->events[out++], rate_hz);
    }
  }
}

static bool write_files(const RenderJob* job, const Sequence* input, const Sequence* output,
                        double rate_hz, Error* error) {
  SafeFile midi = {0};
  SafeFile events = {0};
  bool written = (!job->output || safe_file_open(&midi, job->output, error)) &&
                 (!job->events || safe_file_open(&events, job->events, error));
  const char* cause = written && midi.file ? smf_write(midi.file, output) : NULL;
  if (cause) written = fail(error, "cannot write %s: %s", job->output, cause);
  if (written && events.file) write_events(events.file, input, output, rate_hz);
  written = written && safe_file_flush(&events, error);
  return safe_file_close(&midi, safe_file_close(&events, written, error), error);
}

// A MIDI file may end with a rest.
static int64_t input_frames(const Sequence* input, double rate_hz) {
  const double last_s = input->count ? input->events[input->count - 1].time_s : input->end_s;
  return llround(last_s * rate_hz) + 1;
}

typedef struct {
  Playback* playback;
  const RenderJob* job;
  size_t next;     // of the input's events
  Sequence heard;  // by the microphone, as notes, each at the time when it was struck
  bool is_out_of_memory;
  Sequence output;
  SafeFile audio;
  StatusTotals totals;
  float peak;
} Rendering;

static void note_hit(void* context, Hit hit) {
  Rendering* rendering = context;
  const int chosen = rendering->playback->processor.controls.filter.channel;
  const int channel = chosen ? chosen - 1 : MIDI_DRUM_CHANNEL;
  const uint8_t bytes[] = {(uint8_t)(MIDI_NOTE_ON | channel), hit.note, hit.velocity};
  rendering->is_out_of_memory |=
      !sequence_add(&rendering->heard, fmax(hit.time_s, 0), 0, bytes, sizeof bytes);
}

static bool end_block(Rendering* rendering, Error* error) {
  Playback* playback = rendering->playback;
  const int64_t start = playback->frame;
  playback_end(playback);
  playback_load(playback);
  for (const BlockEvent* event = playback->midi_out.first;
       event < event_buffer_end(&playback->midi_out); event = block_event_next(event)) {
    const double time_s = (double)(start + event->frame) / playback->rate_hz;
    rendering->is_out_of_memory |=
        !sequence_add(&rendering->output, time_s, 0, block_event_bytes(event), event->size);
  }
  return !rendering->is_out_of_memory || fail_for_memory(error);
}

// The next block on the way to a frame.
static bool play_block(Rendering* rendering, int64_t end, Error* error) {
  Playback* playback = rendering->playback;
  const RenderJob* job = rendering->job;
  const uint32_t frames = (uint32_t)fmin(job->block, (double)(end - playback->frame));
  if (job->mic->file && !mic_file_read(job->mic, playback->mic, frames, error)) return false;
  playback_begin(playback, frames);
  playback_hear(playback, job->input, &rendering->next, 0, playback->frame + frames);
  if (!end_block(rendering, error)) return false;
  summary_add_gain(&rendering->totals, playback->status.mic_state);
  for (uint32_t i = 0; rendering->audio.file && i < frames; i++) {
    for (int output = 0; output < playback->outputs; output++) {
      wav_add_sample(rendering->audio.file, playback->out[output][i]);
      rendering->peak = fmaxf(rendering->peak, fabsf(playback->out[output][i]));
    }
  }
  return true;
}

static bool begin_sound(Rendering* rendering, Error* error) {
  const Playback* playback = rendering->playback;
  const RenderJob* job = rendering->job;
  if (!job->audio) return true;
  if (!playback->outputs) {
    return fail(error, "--audio needs Forebeat Stage, which was left out of this build");
  }
  const double frames = fmax(round((job->input->end_s + job->tail_s) * playback->rate_hz),
                             (double)input_frames(job->input, playback->rate_hz));
  if (frames > wav_most_frames(playback->outputs)) {
    return fail(error, "%s is too long for a WAV file", job->input_path);
  }
  if (!safe_file_open(&rendering->audio, job->audio, error)) return false;
  wav_begin(rendering->audio.file, (uint32_t)playback->rate_hz, playback->outputs,
            (uint32_t)frames);
  return true;
}

static bool play(Rendering* rendering, Error* error) {
  Playback* playback = rendering->playback;
  const RenderJob* job = rendering->job;
  for (const int64_t end = input_frames(job->input, playback->rate_hz); playback->frame < end;) {
    if (!play_block(rendering, end, error)) return false;
    summary_add_status(&rendering->totals, &playback->status);
  }
  for (const int64_t end = llround((job->input->end_s + job->tail_s) * playback->rate_hz);
       playback->frame < end;) {
    if (!play_block(rendering, end, error)) return false;
  }
  if (job->save && !job->save(job->context, &playback->processor, error)) return false;
  rendering->output.end_s = fmax(rendering->output.end_s, job->input->end_s);
  for (int block = 0; block < SILENCING_BLOCKS; block++) {
    processor_silence(&playback->processor, block);
    playback_begin(playback, 1);
    if (!end_block(rendering, error)) return false;
  }
  return true;
}

static bool is_piped(const char* name) { return name && !strcmp(name, "-"); }

bool render(Playback* playback, const RenderJob* job, Error* error) {
  const Settings settings = playback->processor.controls;
  Rendering rendering = {playback, job, .heard.end_s = job->input->end_s};
  const Sequence* played = job->mic->file ? &rendering.heard : job->input;
  playback->note_hit = job->mic->file ? note_hit : NULL;
  playback->listener = &rendering;
  bool done = begin_sound(&rendering, error) && play(&rendering, error) &&
              safe_file_flush(&rendering.audio, error) &&
              write_files(job, played, &rendering.output, playback->rate_hz, error);
  done = safe_file_close(&rendering.audio, done, error);
  const bool piped = is_piped(job->output) || is_piped(job->events) || is_piped(job->audio);
  FILE* reader = piped ? stderr : stdout;
  if (done) summary_print(reader, played, &rendering.output, &settings, &rendering.totals);
  if (done && job->audio) summary_print_sound(reader, rendering.peak);
  if (done) summary_print_gain(reader, &rendering.totals);
  playback->note_hit = NULL;
  playback->listener = NULL;
  sequence_free(&rendering.heard);
  sequence_free(&rendering.output);
  return done;
}

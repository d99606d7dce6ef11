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
} RenderRun;

static void note_hit(void* context, Hit hit) {
  RenderRun* run = context;
  const int chosen = run->playback->processor.controls.filter.channel;
  const int channel = chosen ? chosen - 1 : MIDI_DRUM_CHANNEL;
  const uint8_t bytes[] = {(uint8_t)(MIDI_NOTE_ON | channel), hit.note, hit.velocity};
  run->is_out_of_memory |= !sequence_add(&run->heard, fmax(hit.time_s, 0), 0, bytes, sizeof bytes);
}

static bool end_block(RenderRun* run, Error* error) {
  Playback* playback = run->playback;
  const int64_t start = playback->frame;
  playback_end(playback);
  playback_load(playback);
  for (const BlockEvent* event = playback->midi_out.first;
       event < event_buffer_end(&playback->midi_out); event = block_event_next(event)) {
    const double time_s = (double)(start + event->frame) / playback->rate_hz;
    run->is_out_of_memory |=
        !sequence_add(&run->output, time_s, 0, block_event_bytes(event), event->size);
  }
  return !run->is_out_of_memory || fail_for_memory(error);
}

// The next block on the way to a frame.
static bool play_block(RenderRun* run, int64_t end, Error* error) {
  Playback* playback = run->playback;
  const RenderJob* job = run->job;
  const uint32_t frames = (uint32_t)fmin(job->block, (double)(end - playback->frame));
  if (job->mic->file && !mic_file_read(job->mic, playback->mic, frames, error)) return false;
  playback_begin(playback, frames);
  playback_hear(playback, job->input, &run->next, 0, playback->frame + frames);
  if (!end_block(run, error)) return false;
  summary_add_gain(&run->totals, (MicLevel){playback->status.mic_db, playback->status.mic_state});
  for (uint32_t i = 0; run->audio.file && i < frames; i++) {
    for (int output = 0; output < playback->outputs; output++) {
      wav_add_sample(run->audio.file, playback->out[output][i]);
      run->peak = fmaxf(run->peak, fabsf(playback->out[output][i]));
    }
  }
  return true;
}

static bool begin_sound(RenderRun* run, Error* error) {
  const Playback* playback = run->playback;
  const RenderJob* job = run->job;
  if (!job->audio) return true;
  if (!playback->outputs) {
    return fail(error, "--audio needs Forebeat Stage, which was left out of this build");
  }
  const double frames = fmax(round((job->input->end_s + job->tail_s) * playback->rate_hz),
                             (double)input_frames(job->input, playback->rate_hz));
  if (frames > wav_most_frames(playback->outputs)) {
    return fail(error, "%s is too long for a WAV file", job->input_path);
  }
  if (!safe_file_open(&run->audio, job->audio, error)) return false;
  wav_begin(run->audio.file, (uint32_t)playback->rate_hz, playback->outputs, (uint32_t)frames);
  return true;
}

static bool play(RenderRun* run, Error* error) {
  Playback* playback = run->playback;
  const RenderJob* job = run->job;
  for (const int64_t end = input_frames(job->input, playback->rate_hz); playback->frame < end;) {
    if (!play_block(run, end, error)) return false;
    summary_add_status(&run->totals, &playback->status);
  }
  for (const int64_t end = llround((job->input->end_s + job->tail_s) * playback->rate_hz);
       playback->frame < end;) {
    if (!play_block(run, end, error)) return false;
  }
  if (job->save && !job->save(job->context, &playback->processor, error)) return false;
  run->output.end_s = fmax(run->output.end_s, job->input->end_s);
  for (int block = 0; block < SILENCING_BLOCKS; block++) {
    processor_silence(&playback->processor, block);
    playback_begin(playback, 1);
    if (!end_block(run, error)) return false;
  }
  return true;
}

static bool is_piped(const char* name) { return name && !strcmp(name, "-"); }

bool render(Playback* playback, const RenderJob* job, Error* error) {
  const Settings settings = playback->processor.controls;
  RenderRun run = {playback, job, .heard.end_s = job->input->end_s};
  const Sequence* played = job->mic->file ? &run.heard : job->input;
  playback->note_hit = job->mic->file ? note_hit : NULL;
  playback->listener = &run;
  bool done = begin_sound(&run, error) && play(&run, error) && safe_file_flush(&run.audio, error) &&
              write_files(job, played, &run.output, playback->rate_hz, error);
  done = safe_file_close(&run.audio, done, error);
  const bool piped = is_piped(job->output) || is_piped(job->events) || is_piped(job->audio);
  FILE* reader = piped ? stderr : stdout;
  if (done) summary_print(reader, played, &run.output, &settings, &run.totals);
  if (done && job->audio) summary_print_sound(reader, run.peak);
  if (done) summary_print_gain(reader, &run.totals);
  playback->note_hit = NULL;
  playback->listener = NULL;
  sequence_free(&run.heard);
  sequence_free(&run.output);
  return done;
}

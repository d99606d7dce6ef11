#include "app/render/render.h"

#include "app/render/heard_strokes.h"
#include "app/render/offline.h"
#include "app/render/summary.h"
#include "app/render/wav.h"
#include "host-test/complain.h"
#include "host-test/safe_file.h"
#include "host-test/state.h"
#include "midi/smf.h"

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
                        double rate_hz) {
  SafeFile midi = {0};
  SafeFile events = {0};
  bool written = (!job->output || safe_file_open(&midi, job->output)) &&
                 (!job->events || safe_file_open(&events, job->events));
  const char* error = written && midi.file ? smf_write(midi.file, output) : NULL;
  if (error) written = complain("cannot write %s: %s", job->output, error);
  if (written && events.file) write_events(events.file, input, output, rate_hz);
  written = written && safe_file_flush(&events);
  return safe_file_close(&midi, safe_file_close(&events, written));
}

// A MIDI file may end with a rest.
static int64_t input_frames(const Offline* offline) {
  const Sequence* input = offline->input;
  const double last_s = input->count ? input->events[input->count - 1].time_s : input->end_s;
  return llround(last_s * offline->host->rate_hz) + 1;
}

// The sound that goes in, if any, and that comes out.
typedef struct {
  MicFile* mic;
  HeardStrokes heard;
  SafeFile target;
  float peak;
} Audio;

static bool read_sound(void* context, Host* host, uint32_t frames) {
  Audio* audio = context;
  return !audio->mic->file || mic_file_read(audio->mic, host->mic, frames);
}

static bool keep_sound(void* context, Host* host, uint32_t frames) {
  Audio* audio = context;
  if (audio->target.file) {
    audio->peak = fmaxf(audio->peak, wav_add(audio->target.file, host, frames));
  }
  return !audio->mic->file || heard_strokes_collect(&audio->heard, host) ||
         complain("out of memory");
}

static bool begin_sound(const Offline* offline, const RenderJob* job, Audio* audio) {
  if (!port_layout_has_sound(offline->host->bundle->layout) && (job->audio || audio->mic->file)) {
    return complain("%s needs Forebeat Stage, which was left out of this build",
                    job->audio ? "--audio" : "sound");
  }
  if (!job->audio) return true;
  const double frames = fmax(round((offline->input->end_s + job->tail_s) * offline->host->rate_hz),
                             (double)input_frames(offline));
  if (frames > wav_most_frames(offline->host->outputs)) {
    return complain("%s is too long for a WAV file", job->input_path);
  }
  if (!safe_file_open(&audio->target, job->audio)) return false;
  wav_begin(audio->target.file, (uint32_t)offline->host->rate_hz, offline->host->outputs,
            (uint32_t)frames);
  return true;
}

static bool play(Offline* offline, const RenderJob* job, StatusTotals* totals) {
  const Sequence* input = offline->input;
  for (const int64_t end = input_frames(offline); offline->host->frame < end;) {
    const uint32_t frames = (uint32_t)fmin(offline->block, (double)(end - offline->host->frame));
    if (!offline_block(offline, frames)) return false;
    summary_add_status(totals, host_status(offline->host));
  }
  if (!offline_run_until(offline, input->end_s + job->tail_s)) return false;
  offline->before = offline->after = NULL;
  if (job->save_state && !host_save(offline->host, job->save_state)) return false;
  offline->output.end_s = fmax(offline->output.end_s, input->end_s);
  return offline_silence(offline);
}

static bool is_piped(const char* name) { return name && !strcmp(name, "-"); }

bool render(Host* host, const RenderJob* job) {
  const Sequence* input = job->input;
  MicFile* mic = job->mic;
  Settings settings = {0};
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (control_is_input(i)) settings_set(&settings, i, host->controls[i]);
  }
  Audio audio = {.mic = mic, .heard.strokes.end_s = input->end_s};
  Offline offline = {.host = host,
                     .block = job->block,
                     .input = input,
                     .before = read_sound,
                     .after = keep_sound,
                     .context = &audio};
  const Sequence* played = mic->file ? &audio.heard.strokes : input;
  StatusTotals totals = {0};
  const bool done = safe_file_close(
      &audio.target, begin_sound(&offline, job, &audio) && play(&offline, job, &totals) &&
                         safe_file_flush(&audio.target) &&
                         write_files(job, played, &offline.output, host->rate_hz));
  const bool piped = is_piped(job->output) || is_piped(job->events) || is_piped(job->audio);
  FILE* reader = piped ? stderr : stdout;
  if (done) summary_print(reader, played, &offline.output, &settings, &totals);
  if (done && job->audio) summary_print_sound(reader, audio.peak);
  if (done) summary_print_gain(reader, &audio.heard);
  sequence_free(&audio.heard.strokes);
  sequence_free(&offline.output);
  return done;
}

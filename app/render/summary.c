#include "app/render/summary.h"

#include <stdlib.h>

#include "base/median.h"

static const double NEAR_S = 0.05;  // further apart, two notes are heard as two

typedef struct {
  double* values;
  size_t count;
} Times;

static Times list_onsets(const Sequence* input, const Settings* settings) {
  Times onsets = {calloc(input->count + 1, sizeof(double)), 0};
  Filter filter;
  filter_init(&filter);
  for (size_t i = 0; onsets.values && i < input->count; i++) {
    const Event* event = &input->events[i];
    const Message message = event_message(input, event);
    if (settings->chord_channel == message_channel(message) + 1) continue;
    if (filter_admits(&filter, &settings->filter, settings_guard(settings), message,
                      kit_drum(message.data1), event->time_s)) {
      onsets.values[onsets.count++] = event->time_s;
    }
  }
  return onsets;
}

// Whether an output note is only the input, passed through. `next` moves along the input.
static bool is_passed_through(const Sequence* input, size_t* next, Message message, double time_s) {
  const double frame_s = 1e-4;
  while (*next < input->count && input->events[*next].time_s < time_s - frame_s) ++*next;
  for (size_t i = *next; i < input->count && input->events[i].time_s < time_s + frame_s; i++) {
    const Message heard = event_message(input, &input->events[i]);
    if (heard.status == message.status && heard.data1 == message.data1 &&
        heard.data2 == message.data2) {
      return true;
    }
  }
  return false;
}

void summary_add_status(StatusTotals* totals, const Status* status) {
  const float error_ms = status_get(status, control_find("error_ms"));
  if (totals->bpm > 0 && error_ms != totals->error_ms) {
    totals->errors++;
    totals->total_error_ms += fabsf(error_ms);
  }
  totals->bpm = status_get(status, control_find("bpm"));
  totals->error_ms = error_ms;
}

void summary_add_gain(StatusTotals* totals, MicLevel level) {
  totals->was_too_quiet |= level.state == MIC_TOO_QUIET;
  totals->was_loud_enough |= level.peak_db > MIC_LOUD_ENOUGH_DB;
  totals->was_clipping |= level.state == MIC_CLIPPING;
}

void summary_print(FILE* file, const Sequence* input, const Sequence* output,
                   const Settings* settings, const StatusTotals* totals) {
  const float bpm = totals->bpm;
  const Times onsets = list_onsets(input, settings);
  Times errors = {calloc(output->count + 1, sizeof(double)), 0};
  size_t notes = 0;
  size_t ticks = 0;
  size_t passed = 0;
  size_t nearest = 0;
  for (size_t i = 0; errors.values && i < output->count; i++) {
    const Event* event = &output->events[i];
    const Message message = event_message(output, event);
    ticks += *event_bytes(output, event) == MIDI_CLOCK;
    if (!is_note_on(message)) continue;
    if ((settings->thru || !settings->enabled) &&
        is_passed_through(input, &passed, message, event->time_s)) {
      continue;
    }
    const double heard_s = event->time_s + settings->lead_ms / 1000;
    notes++;
    while (nearest + 1 < onsets.count &&
           onsets.values[nearest] + onsets.values[nearest + 1] <= 2 * heard_s) {
      nearest++;
    }
    const double error_s = onsets.count ? fabs(onsets.values[nearest] - heard_s) : INFINITY;
    if (error_s <= NEAR_S) errors.values[errors.count++] = error_s;
  }

  (void)fprintf(file, "Heard %zu onsets in %.1f s; ", onsets.count, input->end_s);
  (void)fprintf(
      file, bpm > 0 ? "the tempo at the end was %.1f BPM.\n" : "there was no tempo at the end.\n",
      bpm);
  (void)fprintf(file, "Played %zu notes", notes);
  if (ticks) (void)fprintf(file, " and %zu clock ticks", ticks);
  if (notes) {
    (void)fprintf(file, "; %zu (%.0f %%) were within 50 ms of an onset", errors.count,
                  100.0 * (double)errors.count / (double)notes);
  }
  if (errors.count && settings->mode == MODE_BEAT) {
    (void)fprintf(file, ", with a median error of %.1f ms",
                  1000 * median_of(errors.values, (int)errors.count));
  }
  (void)fputs(".\n", file);
  // In Interval mode a note that answers an early onset lands on it, but predicted nothing.
  if (settings->mode == MODE_INTERVAL && totals->errors) {
    (void)fprintf(file, "Onsets came a mean of %.1f ms from where the learned interval put them.\n",
                  totals->total_error_ms / (double)totals->errors);
  }
  free(onsets.values);
  free(errors.values);
}

void summary_print_sound(FILE* file, float peak) {
  if (peak > 0) {
    (void)fprintf(file, "The sound peaked at %.1f dBFS.\n", 20 * log10f(peak));
  } else {
    (void)fputs("There was no sound: only the click and recordings make any.\n", file);
  }
}

void summary_print_gain(FILE* file, const StatusTotals* totals) {
  if (totals->was_too_quiet && !totals->was_loud_enough) {
    (void)fputs("The drums were too quiet: raise the gain.\n", file);
  }
  if (totals->was_clipping) (void)fputs("The drums were clipping: lower the gain.\n", file);
}

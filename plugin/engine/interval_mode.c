#include "engine/interval_mode.h"

#include "song/follower.h"

static const double HOPELESS_ERROR = 0.25;  // of an interval: at this error, confidence is 0

void interval_mode_init(IntervalMode* mode, MidiOut* out, CueSink cues, const Settings* settings) {
  mode->midi_out = out;
  mode->cues = cues;
  mode->settings = settings;
}

void interval_mode_configure(IntervalMode* mode, double now_s) {
  const Settings* settings = mode->settings;
  if (settings->per_note != mode->per_note) interval_mode_reset(mode);
  mode->per_note = settings->per_note;
  mode->rules = (IntervalSettings){
      .alpha = settings->alpha,
      .beta = settings->beta,
      .theta = settings->theta,
      .falling_alpha = settings->falling_alpha,
      .mean = settings->arithmetic ? MEAN_ARITHMETIC : MEAN_HARMONIC,
      .forgiving = settings->forgiving,
      .generate = settings->generate,
      .freeze = settings->freeze,
      .lead_s = {settings->lead_ms / 1000.0, settings->osc_lead_ms / 1000.0},
  };
  for (int i = 0; i < mode->count; i++) {
    interval_configure(&mode->units[i], &mode->rules, settings->gate, now_s);
  }
}

void interval_mode_reset(IntervalMode* mode) { mode->count = 0; }

void interval_mode_hear(IntervalMode* mode, uint8_t note, double now_s) {
  int i = 0;
  while (mode->settings->per_note && i < mode->count && mode->notes[i] != note) i++;
  mode->latest = i;
  if (i < mode->count) {
    interval_onset(&mode->units[i], &mode->rules, now_s);
    return;
  }
  mode->notes[mode->count++] = note;
  const uint64_t seed = (uint64_t)mode->settings->seed * MIDI_NOTES + (uint64_t)i;
  interval_start(&mode->units[i], &mode->rules, seed, mode->settings->gate, now_s);
}

static int next_unit(const IntervalMode* mode) {
  int first = 0;
  for (int i = 1; i < mode->count; i++) {
    first = mode->units[i].due_s < mode->units[first].due_s ? i : first;
  }
  return first;
}

double interval_mode_due_s(const IntervalMode* mode) {
  return mode->count ? mode->units[next_unit(mode)].due_s : INFINITY;
}

void interval_mode_step(IntervalMode* mode, double now_s) {
  const int i = next_unit(mode);
  const NoteSettings* notes = &mode->settings->notes;
  const int note = mode->settings->per_note ? mode->notes[i] : notes->note;
  const Answer answer = interval_step(&mode->units[i], &mode->rules);
  if (answer == ANSWER_NOTE && mode->settings->player != PLAYER_NONE) {
    midi_out_play(mode->midi_out, notes->channel - 1, note, notes->velocity,
                  note_ends_s(notes, now_s));
  } else if (answer == ANSWER_OSC && mode->settings->osc) {
    cue_send(mode->cues, CUE_ONSET, note, 1 / mode->units[i].integrator.w);
    cue_send(mode->cues, CUE_TEMPO, 0, 60 * mode->units[i].integrator.w);
    cue_send(mode->cues, CUE_STEER, 0, 60 * mode->units[i].integrator.w);
  }
}

Status interval_mode_status(const IntervalMode* mode, double now_s) {
  if (!mode->count) return (Status){.state = STATE_LISTENING};
  const Interval* unit = &mode->units[mode->latest];
  const Integrator integrator = interval_at(unit, now_s);
  Status status = {.state = STATE_LISTENING, .elapsed_s = (float)integrator_elapsed_s(&integrator)};
  if (!unit->learned) return status;

  const double on_time = integrator.late_w / integrator.w;  // 1, then falling as the onset is late
  const double accuracy = 1 - fabs(unit->error_s) * integrator.w / HOPELESS_ERROR;
  status.state = on_time < 1 - HOPELESS_ERROR ? STATE_COASTING : STATE_FOLLOWING;
  if (mode->settings->freeze || !integrator.x) status.state = STATE_HOLDING;
  status.bpm = (float)(60 * integrator.w);
  status.confidence = (float)(clamp(accuracy, 0, 1) * on_time * (unit->learned > 1 ? 1 : 0.5));
  status.phase = (float)integrator.phi;
  status.remaining_s = (float)integrator_remaining_s(&integrator);
  status.error_ms = (float)(1000 * unit->error_s);
  return status;
}

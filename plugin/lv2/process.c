#include "lv2/process.h"

#include <lv2/atom/util.h>

#include "base/digits.h"
#include "engine/input.h"
#include "lv2/messages.h"
#include "lv2/notify.h"
#include "lv2/timing.h"

enum { NOTE_OFF_BYTES = sizeof(LV2_Atom_Event) + 8 };
static const double SETTLE_S = 0.5;  // an address being dragged passes through other people's

static bool write_midi(void* context, const uint8_t* bytes, size_t size, int spare) {
  Instance* self = context;
  const Output out = self->midi_out;
  if (size > out.room) return false;
  // Notes that a kit never releases must not silence us, so at most half is kept for note-offs.
  const size_t kept = (size_t)min_int(spare, (int)(out.room / NOTE_OFF_BYTES / 2)) * NOTE_OFF_BYTES;
  const uint32_t used = out.sequence->atom.size - (uint32_t)sizeof out.sequence->body;
  const uint32_t needed = (uint32_t)sizeof(LV2_Atom_Event) + lv2_atom_pad_size((uint32_t)size);
  if (used + needed + kept > out.room) return false;

  LV2_Atom_Event* event = lv2_atom_sequence_end(&out.sequence->body, out.sequence->atom.size);
  *event = (LV2_Atom_Event){{instance_offset(self)}, {(uint32_t)size, self->uris.midi_event}};
  memcpy(event + 1, bytes, size);
  out.sequence->atom.size += needed;
  return true;
}

static void note_played(void* context, Message note) {
  Instance* self = context;
  const double heard_s = engine_now_s(self->engine) + self->engine->settings.lead_ms / 1000;
  notify_mark(self, (Mark){heard_s, note.data1, note.data2, DRUM_OTHER, true});
}

static void sound_click(void* context, ClickKind kind) {
  Instance* self = context;
  if (self->sound) self->sound->sound_click(self, kind);
}

static void send_cue(void* context, Cue cue) {
  Instance* self = context;
  if (self->engine->controls.freewheel) return;
  osc_sender_post(self->sender, (Profile)self->engine->controls.osc_profile, cue,
                  self->wall_clock.origin_s + engine_now_s(self->engine));
}

static void note_hit(void* context, Hit hit) {
  notify_mark(context, (Mark){hit.time_s, hit.note, hit.velocity, (uint8_t)hit.drum, false});
}

EngineOutput process_outlet(Instance* self) {
  return (EngineOutput){self, write_midi, send_cue, note_hit, note_played, sound_click};
}

static void begin_output(Output* out, LV2_URID type, uint32_t frames) {
  const uint32_t head = sizeof out->sequence->body;
  out->room = 0;
  if (!out->sequence || out->sequence->atom.size < head) return;
  if (frames) out->room = out->sequence->atom.size - head;
  *out->sequence = (LV2_Atom_Sequence){.atom = {head, type}};
}

static uint32_t bits_of(const float* value) {
  uint32_t bits = 0;
  memcpy(&bits, value, sizeof bits);
  return bits;
}

// Returns whether any has changed. They are compared as bits, since NaN equals nothing.
static bool read_controls(Instance* self, Settings* controls) {
  bool changed = !self->engine->configured;
#pragma GCC unroll 128
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (bits_of(self->inputs[i]) == bits_of(&self->values[i])) continue;
    self->values[i] = *self->inputs[i];
    settings_set(controls, i, self->values[i]);
    changed = true;
  }
  if (!self->sound) controls->source = SOURCE_MIDI;  // whatever a preset of Stage's says
  return changed;
}

// Unrolled, it is a few stores: the compiler knows the table.
static void write_status(const Instance* self, const Status* status) {
#pragma GCC unroll 128
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (!control_is_input(i) && self->outputs[i]) *self->outputs[i] = status_get(status, i);
  }
}

static void aim_osc(Instance* self) {
  const int* ip = self->engine->controls.osc_ip;
  const char* host = self->current.session.osc_host;
  Destination wanted = {.port = self->engine->controls.osc_port};
  char* end = stpcpy(wanted.host, ip[0] ? "" : *host ? host : "127.0.0.1");
  for (int i = 0; ip[0] && i < 4; i++) end = put_digits(stpcpy(end, i ? "." : ""), (uint8_t)ip[i]);
  self->aim_frame = INT64_MAX;
  if (wanted.port == self->aimed.port && !strcmp(wanted.host, self->aimed.host)) return;
  self->aimed = wanted;
  osc_sender_set_destination(self->sender, &wanted);
}

static void plan_aim(Instance* self, const Settings* controls) {
  const Engine* engine = self->engine;
  const bool moved =
      memcmp(controls->osc_ip, engine->controls.osc_ip, sizeof controls->osc_ip) != 0;
  if (moved && engine->configured && engine->controls.osc) {
    self->aim_frame = engine->frame + (int64_t)(SETTLE_S * engine->rate_hz);
  } else if (self->aim_frame == INT64_MAX) {
    self->aim_frame = engine->frame;
  }
}

static void advance(Instance* self, int64_t offset) {
  if (self->sound) {
    self->sound->advance(self, self->block_start + offset);
  } else {
    engine_advance(self->engine, self->block_start + offset);
  }
}

static void read_input(Instance* self, uint32_t frames) {
  if (!self->midi_in) return;
  const int64_t last = frames ? frames - 1 : 0;
  LV2_ATOM_SEQUENCE_FOREACH(self->midi_in, event) {
    const int64_t offset = event->time.frames < 0 ? 0 : event->time.frames;
    advance(self, offset < last ? offset : last);
    if (event->body.type == self->uris.midi_event) {
      input_receive(self->engine, (const uint8_t*)(event + 1), event->body.size);
    } else {
      messages_receive(self, &event->body);
    }
  }
}

// Returns whether the host has sent any.
static bool read_timing(const Instance* self, HostTiming* timing) {
  const LV2_Atom_Sequence* in = self->midi_in;
  if (!in || in->atom.size < sizeof in->body + sizeof(LV2_Atom_Event) + sizeof *timing) {
    return false;
  }
  const LV2_Atom_Event* first = lv2_atom_sequence_begin(&in->body);
  if (first->body.type != self->uris.timing || first->body.size != sizeof *timing) return false;
  memcpy(timing, first + 1, sizeof *timing);
  return true;
}

// Brings the engine level with the world, if the host has lost time.
static void keep_time(Instance* self, uint32_t frames) {
  Engine* engine = self->engine;
  const double length_s = frames / engine->rate_hz;
  const double now_s = wall_now_s();
  HostTiming timing;
  int64_t lost = 0;
  if (read_timing(self, &timing)) {
    engine_set_latency(engine, timing.latency);
    lost = timing.lost_frames;
  } else {
    lost = llround(engine->rate_hz *
                   dropout_watch(&self->dropouts, now_s, engine_now_s(self->engine), length_s));
  }
  self->block_start = engine->frame + lost;
  wall_clock_sync(&self->wall_clock, now_s, (double)self->block_start / engine->rate_hz, length_s);
  if (lost) engine_skip(engine, lost);
}

void process_run(LV2_Handle handle, uint32_t frames) {
  Instance* self = handle;
  Engine* engine = self->engine;
  begin_output(&self->midi_out, self->types.Sequence, frames);
  begin_output(&self->notify, self->types.Sequence, frames);
  self->block_start = engine->frame;
  Settings controls = engine->controls;
  const bool changed = read_controls(self, &controls);
  engine_begin_block(engine);
  if (self->restart) engine_restart(engine);
  if (self->restart || controls.freewheel) self->dropouts = (DropoutWatch){0};
  self->restart = false;
  if (frames && !controls.freewheel) keep_time(self, frames);
  messages_collect(self);
  if (changed) {
    plan_aim(self, &controls);
    engine_configure(engine, &controls);
  }

  read_input(self, frames);
  advance(self, frames);

  const bool sending = controls.osc && !controls.freewheel;
  if (sending && engine->frame >= self->aim_frame) aim_osc(self);
  osc_sender_flush(self->sender);
  messages_hand_over(self);
  const Status status = engine_status(engine);
  write_status(self, &status);
  const bool shared = self->layout->message_port == PORT_MIDI_OUT;
  notify_write(self, shared ? self->midi_out : self->notify, &status);
  self->midi_out.room = 0;
}

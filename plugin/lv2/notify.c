#include "lv2/notify.h"

enum { MESSAGE_OVERHEAD = 96 };  // bytes of a patch:Set event, besides its text

static bool is_watched(const Instance* self) { return self->engine->frame < self->watched_until; }

void notify_mark(Instance* self, Mark mark) {
  Readout* display = &self->display;
  if (is_watched(self) && display->mark_count < MOST_MARKS) {
    display->marks[display->mark_count++] = mark;
  }
}

// An event is only begun if all of it fits: half of one would corrupt the sequence.
static bool begin_event(LV2_Atom_Forge* forge, size_t size) {
  return forge->offset + size + MESSAGE_OVERHEAD <= forge->size &&
         lv2_atom_forge_frame_time(forge, 0);
}

static void write_texts(Instance* self, LV2_Atom_Forge* forge) {
  char pads[PADS_TEXT_SIZE];
  pads_format(&self->engine->pads, pads);
  const Session* session = &self->current.session;
  const char* const values[TEXTS] = {*session->clip_path ? session->clip_path : self->own_clip_path,
                                     session->osc_host, pads, self->error};
  for (Text text = 0; text < TEXTS; text++) {
    if (!(self->untold & 1U << text) || !begin_event(forge, strlen(values[text]))) continue;
    forge_text(forge, &self->uris, text, values[text]);
    self->untold &= ~(1U << text);
  }
}

static void write_display(Instance* self, LV2_Atom_Forge* forge, const Status* status) {
  const Engine* engine = self->engine;
  Readout* display = &self->display;
  display->time_s = (double)engine->frame / engine->rate_hz;
  display->status = *status;
  display->hold = engine->settings.hold;
  display->learning = (uint8_t)engine->learning;
  display->osc_problem =
      (uint8_t)(self->settings.osc ? osc_sender_problem(self->sender) : OSC_FINE);
  display->pads = engine->pads;
  for (int cell = 0; cell < MOST_BEATS * SLOTS; cell++) {
    for (Drum drum = 0; drum < DRUMS; drum++) {
      const Habit habit = engine->beat.song.bar.habits[cell][drum];
      display->groove[cell][drum] = (uint8_t)(habit.share * (float)habit.velocity);
    }
  }
  lv2_atom_forge_atom(forge, sizeof *display, self->uris.display);
  lv2_atom_forge_write(forge, display, sizeof *display);
  display->mark_count = 0;
  const int64_t period = (int64_t)(engine->rate_hz / DISPLAYS_A_SECOND);
  self->display_frame = (engine->frame / period + 1) * period;
}

void notify_write(Instance* self, const Status* status) {
  if (!self->notify || self->notify->atom.size < sizeof self->notify->body) return;
  const uint32_t capacity = self->notify->atom.size;
  *self->notify = (LV2_Atom_Sequence){.atom = {sizeof self->notify->body, self->types.Sequence}};
  const bool display_due = is_watched(self) && self->engine->frame >= self->display_frame;
  if (!self->untold && !self->dirty && !display_due) return;
  if (self->engine->frame == self->block_start || capacity < MESSAGE_OVERHEAD) return;

  LV2_Atom_Forge forge = self->types;
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_set_buffer(&forge, (uint8_t*)self->notify, capacity);
  lv2_atom_forge_sequence_head(&forge, &frame, 0);
  if (self->untold) write_texts(self, &forge);
  if (self->dirty && begin_event(&forge, 0)) {
    self->dirty = !forge_signal(&forge, self->uris.state_changed);
  }
  if (display_due && begin_event(&forge, sizeof(Readout))) write_display(self, &forge, status);
  lv2_atom_forge_pop(&forge, &frame);
}

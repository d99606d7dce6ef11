#include "lv2/notify.h"

#include "engine/active_clip.h"
#include "session/next_beat.h"

enum { MESSAGE_OVERHEAD = 96 };  // bytes of a patch:Set event, besides its text

static bool is_watched(const Instance* self) { return self->engine->frame < self->watched_until; }

void notify_mark(Instance* self, Mark mark) {
  Readout* display = &self->display;
  if (is_watched(self) && display->mark_count < MOST_MARKS) {
    display->marks[display->mark_count++] = mark;
  }
}

// An event is only begun if all of it fits: half of one would corrupt the sequence.
static bool begin_event(const Instance* self, LV2_Atom_Forge* forge, size_t size) {
  return forge->offset + size + MESSAGE_OVERHEAD <= forge->size &&
         lv2_atom_forge_frame_time(forge, instance_offset(self) - 1);
}

static void write_texts(Instance* self, LV2_Atom_Forge* forge) {
  char pads[PADS_TEXT_SIZE];
  pads_format(&self->engine->pads, pads);
  const Session* session = &self->current.session;
  const char* const values[TEXTS] = {*session->clip_path ? session->clip_path : self->own_clip_path,
                                     session->osc_host, pads, self->error};
  for (Text text = 0; text < TEXTS; text++) {
    if (!(self->untold & 1U << text) || !begin_event(self, forge, strlen(values[text]))) continue;
    forge_text(forge, &self->uris, text, values[text]);
    self->untold &= ~(1U << text);
  }
}

static void write_song_readout(const BeatMode* mode, SongReadout* song_readout) {
  const SongInfo* info = &mode->clips.info;
  const Form* form = follower_chart(&mode->follower)->form;
  const Clip* played = mode->backing.clip;
  ChartBar bar = active_clip_bar(mode);
  if (bar.number < 0) bar = chart_bar_of(follower_chart(&mode->follower), 0);
  const SectionPlace section_place = route_section_place(follower_chart(&mode->follower), bar);
  *song_readout = (SongReadout){.number = (int16_t)(info->count ? info->number + 1 : 0),
                                .count = (int16_t)info->count,
                                .bars_left = (int16_t)min_int(section_place.bars_left, INT16_MAX),
                                .channels = played ? played->part.channels : 0,
                                .mutes = mode->backing.mutes,
                                .sections = (int16_t)(form ? form->section_count : 0),
                                .recordings = (int16_t)(played && played->recording)};
  memcpy(song_readout->song, info->name, NAME_SIZE);
  memcpy(song_readout->next_song, info->next_name, NAME_SIZE);
  if (!form) return;
  if (section_place.section >= 0) {
    memcpy(song_readout->section, form->sections[section_place.section].name, NAME_SIZE);
  }
  if (section_place.coming >= 0) {
    memcpy(song_readout->next_section, form->sections[section_place.coming].name, NAME_SIZE);
  }
}

static NextBeat next_beat_of(const Engine* engine, const Status* status) {
  const BeatMode* mode = &engine->beat;
  if (!mode->pulse.running || !status->beat) return (NextBeat){0};
  Pulse pulse = mode->pulse;
  while (pulse.next % TICKS_A_BEAT) pulse_tick(&pulse, follower_ramp(&mode->follower));
  const double position = beats_of(pulse.next);
  const ChartBar bar = chart_bar_at(follower_chart(&mode->follower), position);
  const double in_bar = position - beats_of(bar.first);
  return (NextBeat){
      .running = true,
      .starts = mode->starts,
      .ahead_s = pulse.next_s - engine_now_s(engine) - engine->settings.lead_ms / 1000,
      .position = position,
      .in_bar = in_bar,
      .bar_beats = beats_of(bar.ticks),
      .bar_line = beats_of(pulse.given) - in_bar,
      .bpm = status->bpm};
}

static void write_next_beat(const Instance* self, LV2_Atom_Forge* forge, const Status* status) {
  const NextBeat next_beat = next_beat_of(self->engine, status);
  lv2_atom_forge_atom(forge, sizeof next_beat, self->uris.next_beat);
  lv2_atom_forge_write(forge, &next_beat, sizeof next_beat);
}

static void write_display(Instance* self, LV2_Atom_Forge* forge, const Status* status) {
  const Engine* engine = self->engine;
  Readout* display = &self->display;
  display->time_s = engine_now_s(engine);
  display->status = *status;
  display->hold = engine->settings.hold;
  display->repeat = engine->settings.repeat;
  write_song_readout(&engine->beat, &display->song_readout);
  display->learning = (uint8_t)engine->learning;
  display->osc_problem =
      (uint8_t)(engine->settings.osc ? osc_sender_problem(self->sender) : OSC_FINE);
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

void notify_write(Instance* self, Output out, const Status* status) {
  const bool display_due = is_watched(self) && self->engine->frame >= self->display_frame;
  if (!out.room || (!self->untold && !self->dirty && !self->next_beat_asked && !display_due))
    return;

  LV2_Atom* sequence = &out.sequence->atom;
  const uint32_t used = sequence->size - (uint32_t)sizeof out.sequence->body;
  LV2_Atom_Forge forge = self->types;
  lv2_atom_forge_set_buffer(&forge, (uint8_t*)(out.sequence + 1) + used, out.room - used);
  if (self->untold) write_texts(self, &forge);
  if (self->dirty && begin_event(self, &forge, 0)) {
    self->dirty = !forge_signal(&forge, self->uris.state_changed);
  }
  if (self->next_beat_asked && begin_event(self, &forge, sizeof(NextBeat))) {
    write_next_beat(self, &forge, status);
    self->next_beat_asked = false;
  }
  if (display_due && begin_event(self, &forge, sizeof(Readout))) {
    write_display(self, &forge, status);
  }
  sequence->size += forge.offset;
}

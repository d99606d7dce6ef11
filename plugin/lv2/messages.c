#include "lv2/messages.h"

#include "session/loader.h"

static bool schedule(Instance* self, Work work, const char* text) {
  Request request;
  request.work = work;
  request.song = self->engine->beat.clips.chosen;
  const size_t size = (size_t)(stpcpy(request.text, text) - (char*)&request) + 1;
  return self->worker &&
         !self->worker->schedule_work(self->worker->handle, (uint32_t)size, &request);
}

static void show_error(Instance* self, const char* error) {
  memcpy(self->error, error, strlen(error) + 1);
  tell_host(self, TEXT_ERROR);
}

static void refuse(Instance* self, const char* error) {
  show_error(self, error);
  schedule(self, WORK_LOG, error);
}

static void accept_change(Instance* self) {
  self->session_changed = self->dirty = true;
  show_error(self, "");
}

static void set_text(Instance* self, Text text, const char* value) {
  const size_t size = strlen(value) + 1;
  tell_host(self, text);  // a refused value is answered with the one that still holds
  if (text == TEXT_CLIP) {
    if (size > PATH_SIZE) {
      refuse(self, "Cannot load the clip: its path is too long");
    } else if (!schedule(self, WORK_OPEN, value)) {
      refuse(self, "Cannot load the clip: the host offers no worker thread");
    }
  } else if (text == TEXT_OSC_HOST && size > HOST_SIZE) {
    refuse(self, "The OSC host name is longer than 255 characters");
  } else if (text == TEXT_OSC_HOST) {
    memcpy(self->current.session.osc_host, value, size);
    self->aim_frame = self->engine->frame;
    accept_change(self);
  } else if (text == TEXT_PADS && size <= PADS_TEXT_SIZE &&
             pads_parse(&self->engine->pads, value)) {
    accept_change(self);
  } else if (text == TEXT_PADS) {
    refuse(self, "Pad assignments must read like \"tap=note48 stop=cc64 kick=note21\"");
  }
}

static void hear_position(Instance* self, const LV2_Atom_Object* position) {
  const LV2_Atom* bpm = object_property(position, self->uris.time_bpm);
  if (bpm && bpm->type == self->types.Float && bpm->size == sizeof(float)) {
    engine_hint_tempo(self->engine, ((const LV2_Atom_Float*)bpm)->body);
  }
}

void messages_receive(Instance* self, const LV2_Atom* atom) {
  const Uris* uris = &self->uris;
  Text text = TEXTS;
  const char* value = read_text(&self->types, uris, atom, &text);
  const LV2_Atom_Object* position = as_object(&self->types, atom, uris->time_position);
  if (value) set_text(self, text, value);
  if (position) hear_position(self, position);
  if (as_object(&self->types, atom, uris->patch_get)) self->untold = (1U << TEXTS) - 1;
  if (as_object(&self->types, atom, uris->next_beat)) self->next_beat_asked = true;
  if (as_object(&self->types, atom, uris->leave)) self->watched_until = 0;
  if (as_object(&self->types, atom, uris->watch)) {
    self->watched_until = self->engine->frame + (int64_t)(WATCH_S * self->engine->rate_hz);
  }
}

// One that has gone bad is tried again when its turn comes.
static void take_next(Instance* self, Delivery* delivery) {
  if (*delivery->error) {
    show_error(self, delivery->error);
  } else if (delivery->clip) {
    clip_slots_offer_next(&self->engine->beat.clips, delivery->clip);
    delivery->clip = NULL;
  }
}

static void take_present(Instance* self, Delivery* delivery) {
  Session* session = &self->current.session;
  if (delivery->restored) {
    *session = delivery->session;
    self->current.restores = delivery->number;
    engine_restore(self->engine, &session->pads, &session->song);
    self->aim_frame = self->engine->frame;
    self->untold = (1U << TEXTS) - 1;
  } else if (delivery->clip) {
    self->clip_is_new |= delivery->clip->info.list != self->engine->beat.clips.info.list ||
                         !delivery->clip->info.count;
    memcpy(session->clip_path, delivery->session.clip_path, PATH_SIZE);
    session->song_number = delivery->clip->info.number;
    tell_host(self, TEXT_CLIP);
    self->dirty = true;
  }
  // A chosen file that is bad leaves the old clip playing. A song whose clip is missing is silent,
  // since the last song's clip would be worse.
  if (delivery->clip || delivery->restored) engine_offer_clip(self->engine, delivery->clip);
  if (delivery->clip) self->notice = NULL;
  delivery->clip = NULL;
  self->session_changed = true;
  show_error(self, delivery->error);
}

static void take_delivery(Instance* self, Delivery* delivery) {
  (delivery->is_next ? take_next : take_present)(self, delivery);
  // Other threads only ever empty these lists, so there is no need to retry.
  delivery->next = atomic_exchange(&self->retired, NULL);
  atomic_store(&self->retired, delivery);
}

void messages_collect(Instance* self) {
  if (atomic_load(&self->arriving)) take_delivery(self, atomic_exchange(&self->arriving, NULL));
  // MIDI cannot be sent outside run(), so the worker's answers wait until here.
  while (self->answers) {
    Delivery* delivery = self->answers;
    self->answers = delivery->next;
    take_delivery(self, delivery);
  }
}

LV2_Worker_Status messages_work_response(LV2_Handle handle, uint32_t size, const void* data) {
  Instance* self = handle;
  void* pointer = NULL;
  if (size != sizeof pointer) return LV2_WORKER_ERR_UNKNOWN;
  memcpy(&pointer, data, size);
  Delivery** last = &self->answers;
  while (*last) last = &(*last)->next;
  *last = pointer;
  return LV2_WORKER_SUCCESS;
}

static void hand_over_clips(Instance* self) {
  ClipSlots* clips = &self->engine->beat.clips;
  Clip* last = NULL;
  for (Clip* clip = clips->retired; clip; clip = clip->next) {
    if (self->sound && self->sound->reads(self, clip->recording)) return;
    last = clip;
  }
  if (!last) return;
  last->next = atomic_exchange(&self->retired_clips, NULL);
  atomic_store(&self->retired_clips, clip_slots_take_retired(clips));
  schedule(self, WORK_TIDY, "");
}

// A recording is decoded a piece at a time, so that the worker is soon free for another song.
static void ask_for_sound(Instance* self) {
  const Clip* clip = clip_slots_newest(&self->engine->beat.clips);
  if (!clip || recording_is_whole(clip->recording) || atomic_load(&self->decoding)) return;
  atomic_store(&self->decoding, recording_share(clip->recording));
  // The clip still has its own share, so nothing is freed here.
  if (!schedule(self, WORK_DECODE, "")) recording_release(atomic_exchange(&self->decoding, NULL));
}

static void ask_for_songs(Instance* self) {
  ClipSlots* clips = &self->engine->beat.clips;
  if (clips->wanted != NO_SONG && schedule(self, WORK_PICK, "")) clips->wanted = NO_SONG;
  if (clips->wants_next && schedule(self, WORK_PICK_NEXT, "")) clips->wants_next = false;
}

// A song that was loaded ahead takes over with no delivery.
static void note_place(Instance* self) {
  const SongInfo* info = &self->engine->beat.clips.info;
  if (!info->count || info->number == self->current.session.song_number) return;
  self->current.session.song_number = info->number;
  self->session_changed = self->dirty = true;
}

static void say_why_unheard(Instance* self) {
  static const char NO_TEMPO[] =
      "The clip has no tempo, so it is silent: set Clip tempo (clip_bpm), or name it like \"song "
      "124bpm.wav\"";
  static const char NOT_BACKING[] =
      "The clip is not heard, because Player is Click: choose Backing";
  const Engine* engine = self->engine;
  const Clip* clip = clip_slots_newest(&engine->beat.clips);
  if (engine->settings.player != PLAYER_CLICK) self->clip_is_new = false;
  const bool is_unplayed = self->clip_is_new && clip && (clip->recording || clip->part.channels);
  const char* notice = tempo_map_lacks_tempo(&engine->beat.tempo_map) ? NO_TEMPO
                       : is_unplayed                                  ? NOT_BACKING
                                                                      : NULL;
  self->display.clip_unplayed = is_unplayed;
  if (notice == self->notice) return;
  if (self->notice && !strcmp(self->error, self->notice)) show_error(self, "");
  self->notice = notice;
  if (notice == NO_TEMPO) refuse(self, notice);
  if (notice != NOT_BACKING) return;
  if (!*self->error) show_error(self, notice);
  schedule(self, WORK_WARN, notice);
}

void messages_hand_over(Instance* self) {
  const Engine* engine = self->engine;
  hand_over_clips(self);
  ask_for_songs(self);
  ask_for_sound(self);
  note_place(self);
  say_why_unheard(self);
  if (self->pads_version != engine->pads_version) {
    self->pads_version = engine->pads_version;
    self->session_changed = self->dirty = true;
    tell_host(self, TEXT_PADS);
  }
  if (!self->session_changed && self->song_version == engine->beat.song_version) return;
  self->session_changed = false;
  self->song_version = engine->beat.song_version;
  self->current.session.pads = engine->pads;
  self->current.session.song = engine->beat.song;
  self->snapshots[self->published.writing] = self->current;
  latest_publish(&self->published);
}

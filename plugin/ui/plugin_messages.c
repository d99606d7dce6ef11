#include "ui/plugin_messages.h"

#include <stdio.h>

#include "ui/layout.h"

static const double SEEN_S = 0.11;   // a port must keep a value this long for any block to see it
static const double STEADY_S = 0.3;  // numbers that change faster cannot be read

static void send_atom(View* view, const LV2_Atom* atom) {
  view->write(view->controller, PORT_MIDI_IN, lv2_atom_total_size(atom), view->uris.event_transfer,
              atom);
}

static void send_signal(View* view, LV2_URID type) {
  LV2_Atom buffer[4];
  lv2_atom_forge_set_buffer(&view->forge, (uint8_t*)buffer, sizeof buffer);
  if (forge_signal(&view->forge, type)) send_atom(view, buffer);
}

void plugin_open(View* view) {
  for (int i = 0; i < CONTROL_COUNT; i++) view->values[i] = CONTROLS[i].initial;
  view->menu = view->hovered = view->dragged = view->clicked = -1;
  view->editing = TEXTS;
  layout_update(view);
}

void plugin_close(View* view) {
  plugin_idle(view, INFINITY);
  send_signal(view, view->uris.leave);
}

void plugin_idle(View* view, double now_s) {
  view->now_s = now_s;
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (view->later[i].at_s > 0 && now_s >= view->later[i].at_s) {
      plugin_set(view, i, view->later[i].value);
    }
  }
  if (now_s < view->watch_s) return;
  view->watch_s = now_s + WATCH_S / 3.0;
  send_signal(view, view->uris.watch);
  if (!*view->texts[TEXT_CLIP]) send_signal(view, view->uris.patch_get);  // until it has answered
}

static void take_value(View* view, int control, float value) {
  if (view->values[control] == value) return;
  view->values[control] = value;
  layout_update(view);
}

void plugin_set(View* view, int control, float value) {
  value = control_limit(&CONTROLS[control], value);
  view->later[control].at_s = 0;
  take_value(view, control, value);
  view->write(view->controller, view->layout->first_control + (uint32_t)control, sizeof value, 0,
              &value);
}

static void set_later(View* view, int control, float value) {
  view->later[control].at_s = view->now_s + SEEN_S;
  view->later[control].value = value;
}

void plugin_move(View* view, int control, float value) {
  const bool there = view->values[control] == value;
  plugin_set(view, control, !there ? value : value > 0 ? 0 : 1);
  if (there) set_later(view, control, value);
}

void plugin_trigger(View* view, int control) {
  plugin_set(view, control, 1);
  set_later(view, control, 0);
}

void plugin_set_text(View* view, Text text, const char* value) {
  LV2_Atom buffer[TEXT_SIZE / sizeof(LV2_Atom) + 16];
  lv2_atom_forge_set_buffer(&view->forge, (uint8_t*)buffer, sizeof buffer);
  if (forge_text(&view->forge, &view->uris, text, value)) send_atom(view, buffer);
}

static void show_status(View* view, const Readout* display) {
  const Status* status = &display->status;
  Status* shown = &view->shown;
  const bool news = status->state != shown->state || status->in_break != shown->in_break;
  if (status->armed != shown->armed || status->bar_beats != shown->bar_beats) {
    view->stale = PART_ALL;
  }
  if (status->start_rule != shown->start_rule) {
    shown->start_rule = status->start_rule;
    layout_update(view);
  }
  shown->bar_beats = status->bar_beats;
  shown->armed = status->armed;
  if (news || fabs(display->time_s - view->shown_s) > STEADY_S) {
    if (news) view->stale |= PART_TEMPO | PART_STATE | PART_SONG;
    if (status->bpm != shown->bpm || status->song_bpm != shown->song_bpm ||
        status->error_ms != shown->error_ms) {
      view->stale |= PART_TEMPO;
    }
    if (lrintf(100 * status->confidence) != lrintf(100 * shown->confidence) ||
        status->beat != shown->beat || !view_in_beat_mode(view)) {
      view->stale |= PART_STATE;
    }
    *shown = *status;
    shown->state = (int)control_limit(&CONTROLS[control_find("state")], (float)status->state);
    view->shown_s = display->time_s;
  }
  if (status->beat != shown->beat) view->stale |= PART_STATE;
  shown->beat = status->beat;
}

// The bars to go change every bar, and the rest seldom.
static void take_song(View* view, SongReadout was) {
  const SongReadout* now = &view->display.song;
  if (was.bars_left != now->bars_left) view->stale |= PART_SONG;
  was.bars_left = now->bars_left;
  if (memcmp(&was, now, sizeof was) != 0) layout_update(view);
}

// Whoever chooses a clip wants to hear it, as the preset `backing` would play it.
static void play_backing(View* view) {
  view->chose_clip = false;
  plugin_set(view, control_find("player"), PLAYER_BACKING);
  if (view_value(view, "anchor") == 0) plugin_set(view, control_find("anchor"), 1);
}

static void take_display(View* view, const Readout* display) {
  const Readout* old = &view->display;
  const bool learned = old->learning && !display->learning;
  if (old->hold != display->hold || old->repeat != display->repeat ||
      old->learning != display->learning || old->osc_problem != display->osc_problem ||
      old->outputs != display->outputs ||
      memcmp(&old->pads, &display->pads, sizeof old->pads) != 0) {
    view->stale = PART_ALL;
  }
  if (memcmp(old->groove, display->groove, sizeof old->groove) != 0) view->stale |= PART_BAR;
  view->stale |= PART_RAMP | PART_PLAYHEAD | PART_LEVEL;
  if (!view->mic_heard && display->status.mic_state != MIC_SILENT) {
    view->mic_heard = true;
    view->stale = PART_ALL;
  }
  const SongReadout was = old->song;
  view->display = *display;
  take_song(view, was);
  view->trace[view->traced++ % TRACE_POINTS] = (TracePoint){display->time_s, display->status.phase};
  for (int i = 0; i < min_int(display->mark_count, MOST_MARKS); i++) {
    view->marks[view->marked++ % TRACE_MARKS] = display->marks[i];
  }
  show_status(view, display);
  if (view->chose_clip && display->clip_unplayed) play_backing(view);
  if (learned) plugin_set(view, control_find("learn"), ROLE_NONE);
}

static void take_atom(View* view, const LV2_Atom* atom) {
  Text text = TEXTS;
  const char* value = read_text(&view->forge, &view->uris, atom, &text);
  if (value) {
    (void)snprintf(view->texts[text], TEXT_SIZE, "%s", value);
    view->stale = PART_ALL;
  } else if (atom->type == view->uris.display && atom->size == sizeof(Readout)) {
    Readout display;  // the host's buffer may not be aligned for it
    memcpy(&display, atom + 1, sizeof display);
    take_display(view, &display);
  }
}

void plugin_receive(View* view, uint32_t port, uint32_t size, uint32_t format, const void* buffer) {
  const uint32_t control = port - view->layout->first_control;
  if (format == 0 && control < CONTROL_COUNT && control_is_input((int)control) &&
      size == sizeof(float)) {
    take_value(view, (int)control, control_limit(&CONTROLS[control], *(const float*)buffer));
  } else if (format == view->uris.event_transfer && size >= sizeof(LV2_Atom) &&
             size >= lv2_atom_total_size(buffer)) {
    take_atom(view, buffer);
  }
}

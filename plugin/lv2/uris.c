#include "lv2/uris.h"

#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <string.h>

const char* const TEXT_URIS[TEXTS] = {"urn:forebeat:clip", "urn:forebeat:osc_host",
                                      "urn:forebeat:pads", "urn:forebeat:error"};

Uris uris_map(LV2_URID_Map* map) {
  Uris uris = {
      .version = map->map(map->handle, "urn:forebeat:version"),
      .tempo = map->map(map->handle, "urn:forebeat:tempo"),
      .groove = map->map(map->handle, "urn:forebeat:groove"),
      .song = map->map(map->handle, "urn:forebeat:song"),
      .clip_midi = map->map(map->handle, "urn:forebeat:clip_midi"),
      .watch = map->map(map->handle, "urn:forebeat:Watch"),
      .leave = map->map(map->handle, "urn:forebeat:Leave"),
      .display = map->map(map->handle, "urn:forebeat:Display"),
      .midi_event = map->map(map->handle, LV2_MIDI__MidiEvent),
      .event_transfer = map->map(map->handle, LV2_ATOM__eventTransfer),
      .state_changed = map->map(map->handle, LV2_STATE__StateChanged),
      .patch_get = map->map(map->handle, LV2_PATCH__Get),
      .patch_set = map->map(map->handle, LV2_PATCH__Set),
      .patch_property = map->map(map->handle, LV2_PATCH__property),
      .patch_value = map->map(map->handle, LV2_PATCH__value),
      .time_position = map->map(map->handle, LV2_TIME__Position),
      .time_bpm = map->map(map->handle, LV2_TIME__beatsPerMinute),
  };
  for (Text text = 0; text < TEXTS; text++) {
    uris.texts[text] = map->map(map->handle, TEXT_URIS[text]);
  }
  return uris;
}

bool forge_text(LV2_Atom_Forge* forge, const Uris* uris, Text text, const char* value) {
  LV2_Atom_Forge_Frame frame;
  if (!lv2_atom_forge_object(forge, &frame, 0, uris->patch_set)) return false;
  const LV2_URID type = text == TEXT_CLIP ? forge->Path : forge->String;
  const bool fitted = lv2_atom_forge_key(forge, uris->patch_property) &&
                      lv2_atom_forge_urid(forge, uris->texts[text]) &&
                      lv2_atom_forge_key(forge, uris->patch_value) &&
                      lv2_atom_forge_typed_string(forge, type, value, (uint32_t)strlen(value));
  lv2_atom_forge_pop(forge, &frame);
  return fitted;
}

bool forge_signal(LV2_Atom_Forge* forge, LV2_URID type) {
  LV2_Atom_Forge_Frame frame;
  if (!lv2_atom_forge_object(forge, &frame, 0, type)) return false;
  lv2_atom_forge_pop(forge, &frame);
  return true;
}

const LV2_Atom_Object* as_object(const LV2_Atom_Forge* forge, const LV2_Atom* atom, LV2_URID type) {
  const LV2_Atom_Object* object = (const LV2_Atom_Object*)atom;
  const bool whole =
      lv2_atom_forge_is_object_type(forge, atom->type) && atom->size >= sizeof object->body;
  return whole && object->body.otype == type ? object : NULL;
}

const LV2_Atom* object_property(const LV2_Atom_Object* object, LV2_URID key) {
  const uint8_t* body = (const uint8_t*)&object->body;
  for (size_t at = sizeof object->body; at + sizeof(LV2_Atom_Property_Body) <= object->atom.size;) {
    const LV2_Atom_Property_Body* property = (const LV2_Atom_Property_Body*)(body + at);
    at += sizeof *property;
    if (property->value.size > object->atom.size - at) return NULL;
    if (property->key == key) return &property->value;
    at += lv2_atom_pad_size(property->value.size);
  }
  return NULL;
}

const char* read_text(const LV2_Atom_Forge* forge, const Uris* uris, const LV2_Atom* atom,
                      Text* text) {
  const LV2_Atom_Object* object = as_object(forge, atom, uris->patch_set);
  const LV2_Atom* key = object ? object_property(object, uris->patch_property) : NULL;
  const LV2_Atom* value = object ? object_property(object, uris->patch_value) : NULL;
  if (!key || key->type != forge->URID || key->size != sizeof(LV2_URID)) return NULL;
  if (!value || (value->type != forge->Path && value->type != forge->String)) return NULL;
  const char* string = value->size ? (const char*)(value + 1) : "";
  if (value->size && !memchr(string, '\0', value->size)) return NULL;
  for (*text = 0; *text < TEXTS; ++*text) {
    if (uris->texts[*text] == ((const LV2_Atom_URID*)key)->body) return string;
  }
  return NULL;
}

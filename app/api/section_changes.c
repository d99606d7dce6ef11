#include "app/api/section_changes.h"

#include <stdlib.h>

#include "app/arrange/arranging.h"
#include "app/edit/list_edit.h"
#include "app/edit/moments.h"
#include "app/edit/quoting.h"
#include "setlist/keys.h"

static bool read_sections(const cJSON* list, Section sections[MOST_SECTIONS], int* count,
                          Error* error) {
  if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) >= MOST_SECTIONS) {
    return fail(error, "sections must be a list of under %d", MOST_SECTIONS);
  }
  for (const cJSON* each = list->child; each; each = each->next) {
    Section* section = &sections[(*count)++];
    const int earliest = *count > 1 ? (int)section[-1].bar + 2 : 1;
    int bar = 0;
    if (!json_read_text(json_get(each, "name"), "a section's name", section->name, NAME_SIZE,
                        error) ||
        !json_read_whole(json_get(each, "bar"), "a section's bar", earliest, LAST_BAR, &bar,
                         error)) {
      return false;
    }
    quoting_flatten(section->name);
    if (!*section->name) return fail(error, "a section needs a name");
    section->bar = bar - 1;
  }
  return true;
}

// Whoever edits the sections, or builds on them, has looked at them.
static bool accept_sections(Field field, Error* error) {
  int song = field.number;
  if (!list_text_parse(field.list, error)) return false;
  ListText* home = list_text_home(field.list, &song, KEY_PROPOSED);
  return !home->list.songs[song].are_sections_proposed ||
         (list_edit_key(home, song, KEY_PROPOSED, &(Paths){0}, error) &&
          list_text_parse(field.list, error));
}

static bool follow(Field field, const Section* sections, int count, Error* error) {
  if (!field.grid->clip) return true;
  Form* changed = calloc(1, sizeof *changed);
  if (!changed) return fail_for_memory(error);
  for (int i = 0; i < count; i++) form_add_section(changed, sections[i].name, sections[i].bar);
  const bool done =
      arranging_follow(field.list, field.number, &field.grid->clip->form, changed, error);
  free(changed);
  return done;
}

bool change_sections(Field field, Error* error) {
  Section sections[MOST_SECTIONS];
  int count = 0;
  return read_sections(field.value, sections, &count, error) &&
         follow(field, sections, count, error) &&
         moments_set_sections(field.grid, sections, count, field.text, field.song, error) &&
         accept_sections(field, error);
}

static bool check_list(Field field, int most, Error* error) {
  return (cJSON_IsArray(field.value) && cJSON_GetArraySize(field.value) <= most) ||
         fail(error, "%s must be a list of up to %d", field.value->string, most);
}

static bool read_section(Field field, const cJSON* value, int* section, Error* error) {
  const int count = field.grid->clip ? field.grid->clip->form.section_count : 0;
  if (!count) return fail(error, "the song has no sections that can be played");
  const bool is_read = json_read_whole(value, "a section's number", 1, count, section, error);
  --*section;
  return is_read;
}

bool change_order(Field field, Error* error) {
  int sections[LONGEST_ORDER];
  int count = 0;
  if (!check_list(field, LONGEST_ORDER, error)) return false;
  for (const cJSON* each = field.value->child; each; each = each->next) {
    if (!read_section(field, each, &sections[count++], error)) return false;
  }
  return arranging_set_order(field.text, field.song, count ? &field.grid->clip->form : NULL,
                             sections, count, error) &&
         (!count || accept_sections(field, error));
}

static bool read_send(Field field, const cJSON* given, SectionSend* send, Error* error) {
  char message[SEND_TEXT_SIZE];
  int section = 0;
  if (!read_section(field, json_get(given, "section"), &section, error) ||
      !json_read_text(json_get(given, "message"), "a send's message", message, sizeof message,
                      error)) {
    return false;
  }
  send->section = form_name_section(&field.grid->clip->form, section);
  if (!cJSON_IsTrue(json_get(given, "is_only_there"))) send->section.nth = 0;
  quoting_flatten(message);
  return section_send_read_message(message, send, error);
}

bool change_sends(Field field, Error* error) {
  SectionSends sends = {0};
  if (!check_list(field, MOST_SENDS, error)) return false;
  for (const cJSON* each = field.value->child; each; each = each->next) {
    if (!read_send(field, each, &sends.at[sends.count++], error)) return false;
  }
  return arranging_set_sends(field.text, field.song, &sends, error);
}

#include "app/arrange/arranging.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/list_edit.h"
#include "app/edit/quoting.h"
#include "app/library/library_edit.h"
#include "app/library/list_files.h"
#include "base/text.h"
#include "setlist/key_reader.h"
#include "setlist/library.h"
#include "setlist/section_names.h"

static void write_name(FILE* stream, SectionName name) {
  const bool needs_quotes = strpbrk(name.name, ",;#\"'") != NULL;
  (void)fprintf(stream, needs_quotes ? "“%s”" : "%s", name.name);
  if (name.nth) (void)fprintf(stream, " #%d", name.nth);
}

// A name has its number only where it would mean another section without.
static bool write_order(const Form* form, const int* sections, int count, bool numbers_all,
                        char value[LINE_SIZE]) {
  FILE* stream = fmemopen(value, LINE_SIZE - 1, "w");
  for (int i = 0; stream && i < count; i++) {
    SectionName name = form_name_section(form, sections[i]);
    if (!numbers_all && section_after(form, name.name, i ? sections[i - 1] : -1) == sections[i]) {
      name.nth = 0;
    }
    (void)fputs(i ? ", " : "", stream);
    write_name(stream, name);
  }
  return stream && !fclose(stream);
}

// Returns how many there are, or -1.
static int read_order(const Form* form, const char* typed, int sections[LONGEST_ORDER],
                      Error* error) {
  SectionOrder order;
  if (!section_order_find(form, typed, &order, error)) return -1;
  for (int i = 0; i < order.count; i++) {
    sections[i] = form_find_section(form, &order.at[i], MOST_SECTIONS);
  }
  return order.count;
}

static bool means(const Form* form, const char* typed, const int* sections, int count) {
  int found[LONGEST_ORDER];
  return read_order(form, typed, found, &(Error){0}) == count &&
         !memcmp(found, sections, (size_t)count * sizeof *found);
}

static bool reads_back(const Form* form, const char* value, const int* sections, int count) {
  char line[LINE_SIZE];
  ListedSong song = {0};
  text_copy(line, sizeof line, value);
  return key_read(KEY_ORDER, line, 1, &song, &(Error){0}) &&
         means(form, song.order, sections, count);
}

bool arranging_set_order(ListText* text, int song, const Form* form, const int* sections, int count,
                         Error* error) {
  char value[LINE_SIZE] = "";
  bool is_written = !count;
  for (int numbers_all = 0; !is_written && numbers_all <= 1; numbers_all++) {
    is_written = write_order(form, sections, count, numbers_all, value) &&
                 reads_back(form, value, sections, count);
  }
  if (!is_written) {
    return fail(error, "a set list cannot hold this order: give its sections plainer names");
  }
  if (!list_edit_key(text, song, KEY_ORDER, &(Paths){&(char*){value}, count > 0}, error)) {
    return false;
  }
  const bool has_librarys = !count && *text->list.songs[song].order;
  return !has_librarys || list_edit_key(text, song, KEY_ORDER, &(Paths){&(char*){"off"}, 1}, error);
}

bool arranging_set_sends(ListText* text, int song, const SectionSends* sends, Error* error) {
  Paths values = {0};
  bool done = true;
  for (const SectionSend* send = sends->at; done && send < sends->at + sends->count; send++) {
    char value[LINE_SIZE] = "";
    char message[SEND_TEXT_SIZE];
    FILE* stream = fmemopen(value, sizeof value - 1, "w");
    section_send_describe(send, message);
    if (stream) write_name(stream, send->section);
    if (stream) (void)fprintf(stream, " -> %s", message);
    done = (stream && !fclose(stream) && paths_add(&values, value)) || fail_for_memory(error);
  }
  done = done && list_edit_key(text, song, KEY_SEND, &values, error);
  paths_free(&values);
  return done;
}

typedef struct {
  const ListText* text;
  int library_song;  // from 0, or -1
  const Form *old, *changed;
} Resectioning;

// A section is known by its bar, and else by its name. When the first is removed, the second takes
// over its bar. Returns -1 for one that has gone.
static int successor(const Resectioning* change, int section) {
  const Form* old = change->old;
  const Form* changed = change->changed;
  const bool has_fewer = changed->section_count < old->section_count;
  if (has_fewer && section < 2 && changed->section_count &&
      strcmp(changed->sections->name, old->sections->name) != 0) {
    return section - 1;
  }
  const int at_bar = form_section_at(changed, old->sections[section].bar);
  if (at_bar >= 0 && changed->sections[at_bar].bar == old->sections[section].bar) return at_bar;
  const SectionName name = form_name_section(old, section);
  return has_fewer ? -1 : form_find_section(changed, &name, MOST_SECTIONS);
}

static bool follow_order(const Resectioning* change, ListText* text, int song, Error* error) {
  const ListedSong* listed = &text->list.songs[song];
  int sections[LONGEST_ORDER];
  const int old_count = read_order(change->old, listed->order, sections, &(Error){0});
  int count = 0;
  if (!song_states(listed, KEY_ORDER) || old_count <= 0) return true;
  for (int i = 0; i < old_count; i++) {
    sections[count] = successor(change, sections[i]);
    count += sections[count] >= 0;
  }
  return means(change->changed, listed->order, sections, count) ||
         arranging_set_order(text, song, change->changed, sections, count, error);
}

// One for all sections of a name stays with that name, for as long as any has it.
static bool follow_sends(const Resectioning* change, ListText* text, int song, Error* error) {
  const SectionSends* old = &text->list.songs[song].sends;
  SectionSends sends = {0};
  bool has_changed = false;
  if (!song_states(&text->list.songs[song], KEY_SEND)) return true;
  for (const SectionSend* send = old->at; send < old->at + old->count; send++) {
    SectionName name;
    if (!section_name_find(change->old, send->section.name, &name, &(Error){0})) return true;
    const int section = successor(change, form_find_section(change->old, &name, MOST_SECTIONS));
    const bool stays = !name.nth && form_find_section(change->changed, &name, MOST_SECTIONS) >= 0;
    has_changed |= !stays;
    if (!stays && section < 0) continue;
    SectionSend* kept = &sends.at[sends.count++];
    *kept = *send;
    kept->section = stays ? name : form_name_section(change->changed, section);
    if (!name.nth) kept->section.nth = 0;
  }
  return !has_changed || arranging_set_sends(text, song, &sends, error);
}

static bool follow_in_song(const Resectioning* change, ListText* text, int song, Error* error) {
  return follow_order(change, text, song, error) && follow_sends(change, text, song, error);
}

static bool follow_in_list(const Resectioning* change, ListText* list, Error* error) {
  bool done = true;
  for (int song = 0; done && song < list->list.count; song++) {
    const ListedSong* listed = &list->list.songs[song];
    done = library_song_of(&change->text->library->list, listed) != change->library_song ||
           song_states(listed, KEY_SECTIONS) || follow_in_song(change, list, song, error);
  }
  return done;
}

static bool follow_in_other(void* context, ListText* other, Error* error) {
  const Resectioning* change = context;
  return !library_is_shared(change->text, other) || follow_in_list(change, other, error);
}

bool arranging_follow(ListText* text, int song, const Form* old, const Form* changed,
                      Error* error) {
  Resectioning change = {text, song, old, changed};
  if (list_text_home(text, &change.library_song, KEY_SECTIONS) == text) {
    return follow_in_song(&change, text, song, error);
  }
  return list_files_visit_others(text, follow_in_other, &change, &text->files, error) &&
         follow_in_list(&change, text, error) &&
         follow_in_song(&change, text->library, change.library_song, error);
}

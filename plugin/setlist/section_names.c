#include "setlist/section_names.h"

#include <string.h>

#include "base/text.h"
#include "setlist/values.h"

enum { TYPED_SIZE = 2 * NAME_SIZE, MOST_LISTED = 12 };

// As the form spells it; or NULL.
static const char* spelling_of(const Form* form, const char* typed) {
  char copy[TYPED_SIZE];
  const char* found = NULL;
  text_copy(copy, sizeof copy, typed);
  const char* plain = value_unquote(copy);
  for (const Section* each = form->sections; each < form->sections + form->section_count; each++) {
    if (!strcmp(each->name, typed) || !strcmp(each->name, plain)) return each->name;
    if (!found && (texts_look_alike(each->name, plain) || names_are_same(each->name, plain))) {
      found = each->name;
    }
  }
  return found;
}

static void trim_end(char* text, const char* characters) {
  for (size_t size = strlen(text); size && strchr(characters, text[size - 1]);) text[--size] = '\0';
}

static bool cut_word(char* text, const char* word) {
  const size_t length = strlen(text);
  const bool is_there = length > strlen(word) && !strcasecmp(text + length - strlen(word), word);
  if (is_there) text[length - strlen(word)] = '\0';
  return is_there;
}

// Returns 0 if the text does not end in one.
static int cut_number(char* text) {
  char* digits = text + strlen(text);
  while (digits > text && is_digit(digits[-1])) digits--;
  int number = 0;
  take_whole(&(const char*){digits}, &number);
  *digits = '\0';
  trim_end(text, " ");
  return number;
}

static bool cut_times_sign(char* text) {
  return cut_word(text, "x") || cut_word(text, "×") || cut_word(text, "*");
}

// Takes "x2", "2x" or "(x2)" off a name, and returns that number; or 1.
static int cut_repeats(const Form* form, char typed[TYPED_SIZE]) {
  char name[TYPED_SIZE];
  text_copy(name, sizeof name, typed);
  trim_end(name, " )");
  const bool sign_is_last = cut_times_sign(name);
  const int times = cut_number(name);
  if (spelling_of(form, typed) || !times || !(sign_is_last || cut_times_sign(name))) return 1;
  trim_end(name, " (");
  text_copy(typed, TYPED_SIZE, name);
  return times;
}

static bool refuse(const Form* form, const char* typed, Error* error) {
  if (!form->section_count) {
    return fail(error, "there is no section \"%.60s\": the song has no sections", typed);
  }
  fail(error, "there is no section \"%.60s\": the song has %s", typed, form->sections->name);
  for (int i = 1; i < form->section_count && i < MOST_LISTED; i++) {
    fail(error, "%s, %s", error->text, form->sections[i].name);
  }
  return form->section_count > MOST_LISTED && fail(error, "%s and more", error->text);
}

bool section_name_find(const Form* form, const char* typed, SectionName* name, Error* error) {
  char unnumbered[TYPED_SIZE];
  text_copy(unnumbered, sizeof unnumbered, typed);
  const char* spelling = spelling_of(form, typed);
  *name = (SectionName){.nth = spelling ? 0 : cut_number(unnumbered)};
  trim_end(unnumbered, " #");
  if (name->nth) spelling = spelling_of(form, unnumbered);
  if (spelling) text_copy(name->name, NAME_SIZE, spelling);
  return (spelling && form_find_section(form, name, MOST_SECTIONS) >= 0) ||
         refuse(form, typed, error);
}

int section_after(const Form* form, const char* name, int before) {
  for (int i = 1; i <= form->section_count; i++) {
    const int section = (before + i) % form->section_count;
    if (!strcmp(form->sections[section].name, name)) return section;
  }
  return -1;
}

bool section_order_find(const Form* form, const char* typed, SectionOrder* order, Error* error) {
  order->count = 0;
  for (int section = -1; *typed; typed += strcspn(typed, "\n") + 1) {
    char item[TYPED_SIZE];
    SectionName name;
    text_copy(item, sizeof item, typed);
    item[strcspn(item, "\n")] = '\0';
    const int times = cut_repeats(form, item);
    if (!section_name_find(form, item, &name, error)) return false;
    if (times > LONGEST_ORDER - order->count) {
      return fail(error, "an order can have up to %d sections", LONGEST_ORDER);
    }
    section = name.nth ? form_find_section(form, &name, MOST_SECTIONS)
                       : section_after(form, name.name, section);
    for (int i = 0; i < times; i++) order->at[order->count++] = form_name_section(form, section);
  }
  return true;
}

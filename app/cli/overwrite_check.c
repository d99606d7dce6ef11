#include "app/cli/overwrite_check.h"

#include "setlist/clip_files.h"
#include "setlist/library.h"

enum { OUTPUTS = 3 };

static bool spares(const char* const* outputs, int count, const char* path, const char* what,
                   Error* error) {
  for (int i = 0; i < count; i++) {
    if (outputs[i] && path && file_is_same(outputs[i], path)) {
      return fail(error, "%s is %s, and would be overwritten", outputs[i], what);
    }
  }
  return true;
}

static bool spares_clip(const char* const outputs[OUTPUTS], const char* clip, Error* error) {
  char companion[PATH_SIZE];
  const bool paired = file_kind(clip) == FILE_AUDIO && file_find_companion(clip, companion);
  return spares(outputs, OUTPUTS, clip, "a clip", error) &&
         (!paired || spares(outputs, OUTPUTS, companion, "a clip's MIDI file", error));
}

// A list that cannot be read is refused when it is loaded.
static bool spares_set(const char* const outputs[OUTPUTS], const char* path, Error* error) {
  SetList list;
  bool spared = spares(outputs, OUTPUTS, path, "the set list", error);
  char library[PATH_SIZE];
  library_read_list(path, &list, &(Error){0});
  if (spared && *list.library && library_find(path, &list, library, &(Error){0})) {
    spared = spares(outputs, OUTPUTS, library, "the library", error);
  }
  for (int i = 0; spared && i < list.count; i++) {
    const ListedSong* song = &list.songs[i];
    char file[PATH_SIZE];
    spared = !file_find(path, song->clip, file) || spares_clip(outputs, file, error);
    spared = spared && (!file_find(path, song->part, file) ||
                        spares(outputs, OUTPUTS, file, "a drum part", error));
    for (int n = 0; spared && n < song->stem_count; n++) {
      spared = !file_find(path, song->stems[n].path, file) ||
               spares(outputs, OUTPUTS, file, "a stem", error);
    }
  }
  set_list_free(&list);
  return spared;
}

bool overwrite_check(const Options* options, Error* error) {
  const char* const outputs[OUTPUTS] = {options->output, options->events, options->audio};
  for (int i = 1; i < OUTPUTS; i++) {
    if (!spares(outputs, i, outputs[i], "named twice", error)) return false;
  }
  if (!spares(outputs, OUTPUTS, options->input, "the input", error)) return false;
  const char* clip = options->texts[TEXT_CLIP];
  return !clip || (file_kind(clip) == FILE_TEXT ? spares_set : spares_clip)(outputs, clip, error);
}

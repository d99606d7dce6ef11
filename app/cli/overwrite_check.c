#include "app/cli/overwrite_check.h"

#include "host-test/complain.h"
#include "setlist/clip_files.h"
#include "setlist/set_list.h"

enum { OUTPUTS = 3 };

static bool spares(const char* const* outputs, int count, const char* path, const char* what) {
  for (int i = 0; i < count; i++) {
    if (outputs[i] && path && file_is_same(outputs[i], path)) {
      return complain("%s is %s, and would be overwritten", outputs[i], what);
    }
  }
  return true;
}

static bool spares_clip(const char* const outputs[OUTPUTS], const char* clip) {
  char companion[PATH_SIZE];
  const bool paired = file_kind(clip) == FILE_AUDIO && file_find_companion(clip, companion);
  return spares(outputs, OUTPUTS, clip, "a clip") &&
         (!paired || spares(outputs, OUTPUTS, companion, "a clip's MIDI file"));
}

// A list that cannot be read is for the plugin to complain of.
static bool spares_set(const char* const outputs[OUTPUTS], const char* path) {
  SetList list;
  bool spared = spares(outputs, OUTPUTS, path, "the set list");
  set_list_read(path, &list, &(LoadError){0});
  for (int i = 0; spared && i < list.count; i++) {
    const ListedSong* song = &list.songs[i];
    char file[PATH_SIZE];
    spared = !file_find(path, song->clip, file) || spares_clip(outputs, file);
    spared = spared &&
             (!file_find(path, song->part, file) || spares(outputs, OUTPUTS, file, "a drum part"));
    for (int n = 0; spared && n < song->stem_count; n++) {
      spared =
          !file_find(path, song->stems[n].path, file) || spares(outputs, OUTPUTS, file, "a stem");
    }
  }
  set_list_free(&list);
  return spared;
}

bool overwrite_check(const Options* options) {
  const char* const outputs[OUTPUTS] = {options->output, options->events, options->audio};
  for (int i = 1; i < OUTPUTS; i++) {
    if (!spares(outputs, i, outputs[i], "named twice")) return false;
  }
  if (!spares(outputs, OUTPUTS, options->input, "the input")) return false;
  const char* clip = options->texts[TEXT_CLIP];
  return !clip || (file_kind(clip) == FILE_TEXT ? spares_set : spares_clip)(outputs, clip);
}

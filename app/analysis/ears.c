#include "app/analysis/ears.h"

#include "kinds/name_words.h"

// Says whether any of its channels has a click that keeps time. Returns false if memory runs out.
static bool time_clicks(const TrackSound* sound, double hint_bpm, bool* keeps_time, Ears* ears) {
  for (int channel = 0; channel < CHANNELS_HEARD; channel++) {
    ClickBeats beats = {0};
    if (!click_beats(&sound->clicks[channel], hint_bpm, &beats)) return false;
    ears->has_click |= channel >= SIDES_HEARD && sound->clicks[channel].count > 0;
    *keeps_time |= beats.grid.count > 0;
    if (beats.grid.count > ears->click.grid.count) {
      grid_free(&ears->click.grid);
      ears->click = beats;
    } else {
      grid_free(&beats.grid);
    }
  }
  return true;
}

// The word of its maker counts for more than a sound that may be a tambourine's.
static bool is_named_drumless(const char* path) {
  const NameWords words = name_words_of_file(path);
  for (int end = words.count; end > 0; end--) {
    if (word_is_in(" drumless nodrum ", words.at[end - 1].text) ||
        (stem_kind_at_end(&words, end).lacks == STEM_DRUMS)) {
      return true;
    }
  }
  return false;
}

// A click on one side sounds like drums. A song's only file is never taken for an instrument that
// may be played live.
static StemKind kind_of_music(const SongFile* file, bool is_alone) {
  const StemKind timbre = file->sound->timbre;
  if (file->routing.kind) return file->routing.kind;
  if (!is_alone && kind_is_instrument(file->named)) return file->named;
  if (file->routing.split || is_named_drumless(file->path)) return STEM_OTHER;
  return !is_alone ? timbre : timbre == STEM_MIX || timbre == STEM_DRUMS ? STEM_MIX : STEM_OTHER;
}

// Among stems, a side that seldom sounds is more likely an instrument than a guide.
static Split split_of(const SongFile* file, bool is_alone) {
  const TrackSound* sound = file->sound;
  const bool is_left = sound->sides[0] != HOLDS_MUSIC;
  if (!track_sound_holds(sound, HOLDS_MUSIC)) return SPLIT_NONE;
  if (track_sound_holds(sound, HOLDS_TIMECODE)) return is_left ? SPLIT_LEFT_OFF : SPLIT_RIGHT_OFF;
  const bool has_ears_side =
      is_alone ? track_sound_holds(sound, HOLDS_CLICK) || track_sound_holds(sound, HOLDS_GUIDE)
               : track_sound_holds(sound, HOLDS_CLICK) && !file->named;
  return !has_ears_side ? SPLIT_NONE : is_left ? SPLIT_LEFT : SPLIT_RIGHT;
}

// A song's only file is not taken from the hall for its sound alone.
static void route(SongFile* file, bool keeps_time, bool is_alone, bool may_split, Ears* ears) {
  Routing* routing = &file->routing;
  const bool has_click = track_sound_holds(file->sound, HOLDS_CLICK);
  const bool is_named = kind_is_for_the_ears(file->named);
  if (may_split) routing->split = split_of(file, is_alone);
  if (routing->split) {
    ears->has_click |= has_click;
  } else if (track_sound_holds(file->sound, HOLDS_TIMECODE) ||
             (!is_alone && file->named == STEM_TIMECODE)) {
    *routing = (Routing){.is_off = true, .kind = STEM_TIMECODE};
  } else if (is_alone ? is_named && has_click
                      : is_named || (keeps_time && !track_sound_holds(file->sound, HOLDS_MUSIC))) {
    *routing = routing_moved(*routing, BUS_EARS);
    routing->kind = is_named ? file->named : STEM_CLICK;
    ears->has_click |= has_click || file->named == STEM_CLICK;
  }
  routing->kind = kind_of_music(file, is_alone);
}

static void put_first(SongFiles* files, int index) {
  const SongFile file = files->audio[index];
  for (; index > 0; index--) files->audio[index] = files->audio[index - 1];
  files->audio[0] = file;
}

static bool is_backing(const SongFile* file) {
  return !is_for_the_ears(file) && !file->routing.is_off && file->routing.kind != STEM_DRUMS;
}

// Only the clip can be split, so then no MIDI file can be the clip. A sequenced instrument may
// sound just like a click.
bool ears_find(SongFiles* files, double hint_bpm, Ears* ears, Error* error) {
  for (int i = 0; i < files->count; i++) {
    SongFile* file = &files->audio[i];
    const bool is_instrument = kind_is_instrument(file->named) && files->count > 1;
    bool keeps_time = false;
    if (!file->sound && !(file->sound = track_sound_read(file->path, error))) {
      return song_file_failed(files, i, error);
    }
    if (!is_instrument && !time_clicks(file->sound, hint_bpm, &keeps_time, ears)) {
      return fail_for_memory(error);
    }
    const bool is_first_split = files->audio[0].routing.split;
    route(file, keeps_time, files->count == 1, !is_first_split, ears);
    if (file->routing.split || (!is_first_split && is_backing(file) && !is_backing(files->audio))) {
      put_first(files, i);
    }
  }
  if (files->audio[0].routing.split) files->midi = NULL;
  return true;
}

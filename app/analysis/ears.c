#include "app/analysis/ears.h"

#include <stdlib.h>

enum { SIDES = 2, CHANNELS_HEARD = 4 };  // 3 and 4 go to the ears as it is
enum { WORD_MS = 200 };
static const float HEARD_SHARE = 1e-3F;      // of the power of the louder side
static const float SILENT_SHARE = 1e-4F;     // of the same: no more than leaks across
static const double MOST_GUIDE_SHARE = 0.3;  // of the time that the music sounds

typedef enum { HOLDS_NOTHING, HOLDS_GUIDE, HOLDS_CLICK, HOLDS_MUSIC } Content;

typedef struct {
  Content sides[SIDES];
  bool keeps_time;  // one of its channels has a click that does
} FileContent;

static Content content_without_click(const Envelope* side, const Envelope* other) {
  if (envelope_is_silent(side) || side->loudest < SILENT_SHARE * other->loudest) {
    return HOLDS_NOTHING;
  }
  const Span span = envelope_span(other);
  const double own = envelope_share_above(side, span, WORD_MS, HEARD_SHARE * side->loudest);
  const double others = envelope_share_above(other, span, WORD_MS, HEARD_SHARE * other->loudest);
  return own < MOST_GUIDE_SHARE * others ? HOLDS_GUIDE : HOLDS_MUSIC;
}

static bool hear_channel(const Envelope* channels, int count, int channel, double hint_bpm,
                         FileContent* content, Ears* ears) {
  Clicks clicks = {0};
  ClickBeats beats = {0};
  const bool heard =
      clicks_find(&channels[channel], &clicks) && click_beats(&clicks, hint_bpm, &beats);
  if (channel < SIDES) {
    const Envelope* other = &channels[count > 1 ? 1 - channel : channel];
    content->sides[channel] =
        clicks.count ? HOLDS_CLICK : content_without_click(&channels[channel], other);
  } else {
    ears->has_click |= clicks.count > 0;
  }
  content->keeps_time |= beats.grid.count > 0;
  if (beats.grid.count > ears->click.grid.count) {
    grid_free(&ears->click.grid);
    ears->click = beats;
  } else {
    grid_free(&beats.grid);
  }
  free(clicks.at);
  return heard;
}

static bool hear_file(const char* path, double hint_bpm, FileContent* content, Ears* ears,
                      Error* error) {
  Envelope channels[CHANNELS_HEARD] = {0};
  const int count = envelopes_read(path, channels, CHANNELS_HEARD, error);
  bool heard = count > 0;
  for (int i = 0; heard && i < count; i++) {
    heard = hear_channel(channels, count, i, hint_bpm, content, ears) || fail_for_memory(error);
  }
  for (int i = 0; i < CHANNELS_HEARD; i++) envelope_free(&channels[i]);
  return heard;
}

static bool holds(const FileContent* content, Content what) {
  return content->sides[0] == what || content->sides[1] == what;
}

// Among stems, a side that seldom sounds is more likely an instrument than a guide. A song's only
// file is not taken from the hall for its sound alone.
static void route(SongFile* file, const FileContent* content, bool is_alone, bool may_split,
                  Ears* ears) {
  const bool has_click = holds(content, HOLDS_CLICK);
  const bool has_music = holds(content, HOLDS_MUSIC);
  const bool has_ears_side = has_click || (is_alone && holds(content, HOLDS_GUIDE));
  const bool is_named = is_ears_role(file->role);
  if (may_split && has_music && has_ears_side && (is_alone || !is_named)) {
    file->routing.split = content->sides[0] == HOLDS_MUSIC ? SPLIT_RIGHT : SPLIT_LEFT;
    ears->has_click |= has_click;
  } else if (is_alone ? is_named && has_click : is_named || (content->keeps_time && !has_music)) {
    file->routing.first = bus_output(BUS_EARS) + 1;
    file->routing.last = file->routing.first + 1;
    ears->has_click |= has_click || file->role == ROLE_CLICK;
  }
}

static void put_first(SongFiles* files, int index) {
  const SongFile file = files->audio[index];
  for (; index > 0; index--) files->audio[index] = files->audio[index - 1];
  files->audio[0] = file;
}

// Only the clip can be split, so then no MIDI file can be the clip. A sequenced instrument may
// sound just like a click.
bool ears_find(SongFiles* files, double hint_bpm, Ears* ears, Error* error) {
  for (int i = 0; i < files->count; i++) {
    SongFile* file = &files->audio[i];
    FileContent content = {0};
    const bool is_instrument = file->role == ROLE_INSTRUMENT && files->count > 1;
    if (!is_instrument && !hear_file(file->path, hint_bpm, &content, ears, error)) {
      return song_file_failed(files, i, error);
    }
    route(file, &content, files->count == 1, !files->audio[0].routing.split, ears);
    if (file->routing.split || (!is_for_the_ears(file) && is_for_the_ears(&files->audio[0]))) {
      put_first(files, i);
    }
  }
  if (files->audio[0].routing.split) files->midi = NULL;
  return true;
}

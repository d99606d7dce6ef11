#include "app/import/song_groups.h"

#include <stdlib.h>
#include <string.h>

#include "app/import/stem_match.h"
#include "app/import/track_names.h"
#include "base/numbers.h"
#include "base/text.h"
#include "setlist/clip_files.h"

typedef struct {
  const char* path;
  TrackName name;
  bool is_midi;
  int leader;  // the first audio track of its song, or itself
} NamedTrack;

typedef struct {
  NamedTrack* at;
  int count, audio_count;
} Tracks;

// Of the same track in several formats the best is taken, and its MIDI file goes along unasked.
static int rank_of(const char* path) {
  static const char* const LOSSLESS[] = {".wav", ".flac", ".aiff", ".aif", NULL};
  if (is_among(file_ending(path), LOSSLESS)) return 3;
  const FileKind kind = file_kind_by_name(path);
  return kind == FILE_AUDIO ? 2 : kind == FILE_MIDI;
}

static bool is_outranked(char* const* paths, int count, int index) {
  const char* path = paths[index];
  const size_t size = (size_t)(file_ending(path) - path);
  for (int i = 0; i < count; i++) {
    if (file_ending(paths[i]) != paths[i] + size || strncasecmp(paths[i], path, size) != 0) {
      continue;
    }
    if (rank_of(paths[i]) > rank_of(path) - (i < index)) return true;
  }
  return false;
}

static void read_names(char* const* paths, int count, Tracks* tracks) {
  const char* first_audio = NULL;
  int shared_words = TRACK_NAME_SIZE;
  for (int i = 0; i < count; i++) {
    if (is_outranked(paths, count, i)) continue;
    const bool is_midi = file_kind_by_name(paths[i]) == FILE_MIDI;
    tracks->at[tracks->count] = (NamedTrack){paths[i], .is_midi = is_midi, .leader = tracks->count};
    tracks->count++;
    if (is_midi) continue;
    if (!tracks->audio_count++) first_audio = paths[i];
    shared_words = min_int(shared_words, track_names_shared_words(first_audio, paths[i]));
  }
  for (NamedTrack* track = tracks->at; track < tracks->at + tracks->count; track++) {
    const bool has_fellows = tracks->audio_count > 1 && !track->is_midi;
    track->name = track_name_read(track->path, has_fellows ? shared_words : 0);
  }
}

static bool is_stem_of(const NamedTrack* track, const char* song) {
  return !track->is_midi && track->name.role && !strcmp(track->name.song, song);
}

// "Opener.wav" is the clip if its stems are all for the ears, and else a mix of them.
static bool is_a_mix(const Tracks* tracks, const NamedTrack* track) {
  for (const NamedTrack* stem = tracks->at; stem < tracks->at + tracks->count; stem++) {
    if (is_stem_of(stem, track->name.song) && !is_ears_role(stem->name.role)) {
      return !track->name.role && !track->is_midi;
    }
  }
  return false;
}

static void join_by_name(const Tracks* tracks) {
  for (NamedTrack* track = tracks->at; track < tracks->at + tracks->count; track++) {
    for (int i = tracks->count - 1; i >= 0 && !is_a_mix(tracks, track); i--) {
      if (is_stem_of(&tracks->at[i], track->name.song)) track->leader = i;
    }
  }
}

// If most are stems of one song, so are the others that are named like them.
static bool are_named_as_one(const Tracks* tracks, const NamedTrack* leader) {
  int stems = 0;
  for (const NamedTrack* track = tracks->at; track < tracks->at + tracks->count; track++) {
    if (track->is_midi) continue;
    const char* song = leader->name.song;
    if (strncmp(track->name.song, song, strlen(song)) != 0 || is_a_mix(tracks, track)) return false;
    stems += is_stem_of(track, song);
  }
  return stems && 2 * stems + is_ears_role(leader->name.role) > tracks->audio_count;
}

// The track that leads a folder which is one song, or -1.
static int folder_leader(const Tracks* tracks) {
  const char* paths[MOST_STEMS + 1];
  int count = 0;
  int first = -1;
  for (int i = 0; tracks->audio_count > 1 && i < tracks->count; i++) {
    const NamedTrack* track = &tracks->at[i];
    if (track->is_midi) continue;
    if (track->name.role && are_named_as_one(tracks, track)) return i;
    if (first < 0) first = i;
    if (count < COUNT_OF(paths)) paths[count++] = track->path;
  }
  if (count < tracks->audio_count || !stems_match(paths, count)) return -1;
  *tracks->at[first].name.title = '\0';
  return first;
}

static void title_by_folder(const char* path, char title[NAME_SIZE]) {
  static const char* const NO_TITLES[] = {"stems", "multitracks", "tracks", "audio", "wav", NULL};
  char folder[PATH_SIZE];
  if (!file_real_folder(path, folder)) return;
  for (int level = 0; level < 2 && (!level || is_among(title, NO_TITLES)); level++) {
    char* slash = strrchr(folder, '/');
    if (!slash) return;
    *slash = '\0';
    track_title(file_name(folder), NAME_SIZE, title);
  }
}

static bool add_song(Songs* songs, const Tracks* tracks, int leader, Error* error) {
  SongFiles song = {0};
  for (const NamedTrack* track = tracks->at; track < tracks->at + tracks->count; track++) {
    if (track->leader != leader) continue;
    if (track->is_midi) {
      song.midi = track->path;
    } else if (song.count < COUNT_OF(song.audio)) {
      song.audio[song.count++] = (SongFile){.path = track->path, .role = track->name.role};
    } else {
      return fail(error, "a song may have only %d stems", MOST_STEMS);
    }
  }
  const NamedTrack* first = &tracks->at[leader];
  if (song.count > 1) {
    memcpy(song.title, first->name.title, NAME_SIZE);
    if (!*song.title) title_by_folder(first->path, song.title);
  } else {
    const char* name = file_name(first->path);
    track_title(name, (size_t)(file_ending(name) - name), song.title);
  }
  SongFiles* at = realloc(songs->at, (size_t)(songs->count + 1) * sizeof *at);
  if (!at) return fail_for_memory(error);
  songs->at = at;
  at[songs->count++] = song;
  return true;
}

bool songs_add_tracks(Songs* songs, char* const* paths, int count, bool is_whole, Error* error) {
  Tracks tracks = {.at = calloc((size_t)count + 1, sizeof(NamedTrack))};
  if (!tracks.at) return fail_for_memory(error);
  read_names(paths, count, &tracks);
  join_by_name(&tracks);
  const int leader = is_whole ? folder_leader(&tracks) : -1;
  const bool has_one_midi = tracks.count == tracks.audio_count + 1;
  for (int i = 0; leader >= 0 && i < tracks.count; i++) {
    if (!tracks.at[i].is_midi || has_one_midi) tracks.at[i].leader = leader;
  }
  bool added = true;
  for (int i = 0; i < tracks.count; i++) {
    if (tracks.at[i].leader == i && !add_song(songs, &tracks, i, error)) added = false;
  }
  free(tracks.at);
  return added;
}

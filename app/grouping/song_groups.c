#include "app/grouping/song_groups.h"

#include <stdlib.h>
#include <string.h>

#include "app/grouping/mixes.h"
#include "app/grouping/stem_evidence.h"
#include "app/grouping/stem_links.h"
#include "app/system/parallel.h"
#include "base/numbers.h"
#include "base/text.h"
#include "decode/audio_reader.h"
#include "setlist/clip_files.h"

// Of the same track in several formats the best is taken, and its MIDI file goes along unasked.
static int rank_of(const char* path) {
  static const char* const LOSSLESS[] = {".wav", ".flac", ".aiff", ".aif", NULL};
  if (is_among(file_ending(path), LOSSLESS)) return 3;
  const FileKind kind = file_kind_by_name(path);
  return kind == FILE_AUDIO ? 2 : kind == FILE_MIDI;
}

// Returns NULL if there is none.
static const char* better_copy(char* const* paths, int count, int index) {
  const char* path = paths[index];
  const size_t size = (size_t)(file_ending(path) - path);
  for (int i = 0; i < count; i++) {
    if (file_ending(paths[i]) != paths[i] + size || strncasecmp(paths[i], path, size) != 0) {
      continue;
    }
    if (rank_of(paths[i]) > rank_of(path) - (i < index)) return paths[i];
  }
  return NULL;
}

static void add_track(FolderTracks* tracks, const char* path) {
  const int number = tracks->count++;
  tracks->at[number] = (FolderTrack){{.path = path},
                                     .is_midi = file_kind_by_name(path) == FILE_MIDI,
                                     .length_s = NAN,
                                     .proposal = number,
                                     .song = number};
}

// Returns how many are audio.
static int read_names(const FolderTracks* tracks) {
  const char* first_audio = NULL;
  int count = 0;
  int shared_words = TRACK_NAME_SIZE;
  for (const FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->is_midi) continue;
    if (!count++) first_audio = track->file.path;
    shared_words = min_int(shared_words, track_names_shared_words(first_audio, track->file.path));
  }
  for (FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    track->name =
        track_name_read(track->file.path, count > 1 && !track->is_midi ? shared_words : 0);
    track->file.named = track->name.is_vague ? STEM_UNKNOWN : track->name.kind;
  }
  return count;
}

static void read_length(void* tracks, int number) {
  FolderTrack* track = &((FolderTracks*)tracks)->at[number];
  AudioReader* reader = track->is_midi ? NULL : audio_reader_open(track->file.path, 0, &(Error){0});
  const AudioInfo* info = reader ? audio_reader_info(reader) : NULL;
  if (info) track->length_s = (double)info->frames / info->rate_hz;
  audio_reader_close(reader);
}

static int count_proposed(const FolderTracks* tracks, int proposal) {
  int count = 0;
  for (int i = 0; i < tracks->count; i++) count += tracks->at[i].proposal == proposal;
  return count;
}

// What is not named as a stem goes with the longest name of a song that it begins with.
static void propose_by_name(const FolderTracks* tracks) {
  for (FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    int longest = -1;
    for (const FolderTrack* stem = tracks->at; !track->is_midi && stem < tracks_end(tracks);
         stem++) {
      const int length = (int)strlen(stem->name.song);
      if (stem->is_midi || !stem->file.named || length <= longest ||
          strncmp(track->name.song, stem->name.song, (size_t)length + !!track->file.named) != 0) {
        continue;
      }
      longest = length;
      track->proposal = (int)(stem - tracks->at);
    }
  }
}

static void propose_by_length(const FolderTracks* tracks) {
  for (FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    for (const FolderTrack* other = tracks->at; other < tracks_end(tracks); other++) {
      if (other->proposal == track->proposal || !lengths_agree(track->length_s, other->length_s)) {
        continue;
      }
      if (count_proposed(tracks, track->proposal) == 1) track->proposal = other->proposal;
    }
  }
}

typedef struct {
  const FolderTracks* tracks;
  const KnownFiles* known;
} TrackHearing;

static void hear(void* context, int number) {
  const TrackHearing* hearing = context;
  const FolderTracks* tracks = hearing->tracks;
  FolderTrack* track = &tracks->at[number];
  bool has_new = false;
  for (const FolderTrack* other = tracks->at; other < tracks_end(tracks); other++) {
    has_new |=
        other->proposal == track->proposal && !known_files_find(hearing->known, other->file.path);
  }
  if (has_new && count_proposed(tracks, track->proposal) > 1) {
    track->file.sound = track_sound_read(track->file.path, &(Error){0});
  }
}

// Each is one side of the hall, or of the ears.
static void pair_sides(SongFiles* song) {
  for (SongFile* left = song->audio; left < song->audio + song->count; left++) {
    for (SongFile* right = song->audio; right < song->audio + song->count; right++) {
      if (!track_names_are_sides(left->path, right->path) || !left->sound || !right->sound ||
          left->sound->channels + right->sound->channels > 2) {
        continue;
      }
      left->routing.first = left->routing.last = 1;
      right->routing.first = right->routing.last = 2;
    }
  }
}

static void place_midi(const FolderTracks* tracks, FolderTrack* midi, bool may_be_folders) {
  int only = -1;
  int songs = 0;
  for (const FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->is_midi) continue;
    if (track->name.kind && !strcmp(track->name.song, midi->name.song)) midi->song = track->song;
    if (track->song == track - tracks->at) songs++, only = track->song;
  }
  if (may_be_folders && songs == 1 && tracks_in_song(tracks, only) > 1) midi->song = only;
}

// Neither "stems" nor the folders that Forebeat makes name a song.
static void title_by_folder(const Songs* songs, const char* path, char title[NAME_SIZE]) {
  static const char* const NO_TITLES[] = {"stems", "multitracks", "tracks", "audio",
                                          "wav",   "mp3",         NULL};
  char folder[PATH_SIZE];
  const char* own = songs->tracks ? songs->tracks : "";
  text_copy(title, NAME_SIZE, UNTITLED);
  if (!file_real_folder(path, folder)) return;
  for (int level = 0; level < 2 && (!level || is_among(title, NO_TITLES)); level++) {
    const char* rest = *own && !strncmp(folder, own, strlen(own)) ? folder + strlen(own) : NULL;
    char* slash = strrchr(folder, '/');
    if (!slash || (rest && strlen(rest + strspn(rest, "0123456789")) <= 1 && strlen(rest) <= 3)) {
      text_copy(title, NAME_SIZE, UNTITLED);
      return;
    }
    *slash = '\0';
    track_title(file_name(folder), NAME_SIZE, title);
    slash = strrchr(folder, '/');
    if (slash) slash[1] = '\0';
  }
}

static void give_title(const Songs* songs, const FolderTracks* tracks, int number,
                       SongFiles* song) {
  const char* name = file_name(song_path(song));
  if (song->count < 2) {
    track_title(name, (size_t)(file_ending(name) - name), song->title);
    return;
  }
  for (const FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->song != number || track->is_midi || !track->name.kind) continue;
    if (!*song->title || track->file.named) memcpy(song->title, track->name.title, NAME_SIZE);
    if (track->file.named) break;
  }
  if (!*song->title &&
      (tracks_in_song(tracks, number) < tracks->count || song->audio->routing.first)) {
    track_names_shared_title(name, song->audio[song->count - 1].path, song->title);
  }
  if (!*song->title) title_by_folder(songs, song_path(song), song->title);
}

// Among stems, an instrument counts wherever a name has it.
static bool gather(const FolderTracks* tracks, int number, SongFiles* song) {
  if (tracks_in_song(tracks, number) > COUNT_OF(song->audio)) return false;
  for (FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->song != number) continue;
    if (track->is_midi) song->midi = track->file.path;
    if (track->is_midi) continue;
    song->audio[song->count++] = track->file;
    track->file.sound = NULL;
  }
  for (SongFile* file = song->audio; song->count > 1 && file < song->audio + song->count; file++) {
    const NameWords words = name_words_of_file(file->path);
    const NameWords others = name_words_of_file(song->audio[file == song->audio].path);
    const StemKind first = stem_kind_at_end(&words, 1).kind;
    if (!file->named && strcmp(words.at->text, others.at->text) != 0 && first != STEM_OTHER) {
      file->named = first;
    }
  }
  pair_sides(song);
  return true;
}

static bool add_song(Songs* songs, const FolderTracks* tracks, int number, Error* error) {
  SongFiles* at = realloc(songs->at, (size_t)(songs->count + 1) * sizeof *at);
  if (!at) return fail_for_memory(error);
  songs->at = at;
  SongFiles* song = &at[songs->count];
  *song = (SongFiles){0};
  if (!gather(tracks, number, song)) {
    return fail(error, "a song may have only %d stems", MOST_STEMS);
  }
  give_title(songs, tracks, number, song);
  songs->count++;
  return true;
}

static void sort(const Songs* songs, FolderTracks* tracks, bool is_whole) {
  const int audio_count = read_names(tracks);
  if (audio_count > 1) parallel_for(tracks->count, read_length, tracks);
  propose_by_name(tracks);
  propose_by_length(tracks);
  parallel_for(audio_count > 1 ? tracks->count : 0, hear, &(TrackHearing){tracks, songs->known});
  stems_link(tracks);
  mixes_find(tracks);
  for (FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->is_midi) place_midi(tracks, track, is_whole && tracks->count == audio_count + 1);
  }
}

bool songs_add_tracks(Songs* songs, char* const* paths, int count, bool is_whole, Error* error) {
  FolderTracks tracks = {.at = calloc((size_t)count + 1, sizeof(FolderTrack))};
  if (!tracks.at) return fail_for_memory(error);
  for (int i = 0; i < count; i++) {
    const char* better = better_copy(paths, count, i);
    if (!better) add_track(&tracks, paths[i]);
    if (better && file_kind_by_name(paths[i]) == FILE_AUDIO && !file_is_same(better, paths[i])) {
      log_write(songs->log, LOG_WARNING, "%s is left out, since %s is used", paths[i],
                file_name(better));
    }
  }
  sort(songs, &tracks, is_whole);
  bool added = true;
  for (int i = 0; i < tracks.count; i++) {
    if (tracks.at[i].song == i && !add_song(songs, &tracks, i, error)) added = false;
  }
  for (int i = 0; i < tracks.count; i++) track_sound_free(tracks.at[i].file.sound);
  free(tracks.at);
  return added;
}

void song_of_files(char* const* paths, int count, SongFiles* song) {
  FolderTrack all[MOST_STEMS + 1];
  FolderTracks tracks = {all, 0};
  for (int i = 0; i < min_int(count, COUNT_OF(all)); i++) add_track(&tracks, paths[i]);
  read_names(&tracks);
  for (int i = 0; i < tracks.count; i++) all[i].proposal = all[i].song = 0;
  parallel_for(tracks.count, hear, &(TrackHearing){&tracks, NULL});
  mixes_find(&tracks);
  for (int i = 0; i < tracks.count; i++) all[i].song = 0;
  gather(&tracks, 0, song);
  give_title(&(Songs){0}, &tracks, 0, song);
}

void songs_free(Songs* songs) {
  for (int i = 0; i < songs->count; i++) song_files_free(&songs->at[i]);
  free(songs->at);
}

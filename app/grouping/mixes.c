#include "app/grouping/mixes.h"

#include <string.h>

#include "app/grouping/stem_evidence.h"

// Shares of power, as shared_power() gives them.
static const double LEAST_OF_A_STEM = 0.015;  // in a mix that has it
static const double MOST_OF_TWO_STEMS = 0.08;
static const double LEAST_OF_A_MIX = 0.75;  // that its stems must account for
static const double LEAST_OF_A_VERSION = 0.3;

enum { FITTING_ROUNDS = 100 };

static bool is_heard_music(const FolderTrack* track) {
  return track->file.sound && track_sound_holds(track->file.sound, HOLDS_MUSIC) &&
         !kind_is_for_the_ears(track->file.named) && !track->file.routing.is_off;
}

static bool are_fellows(const FolderTrack* a, const FolderTrack* b) {
  return a != b && a->song == b->song && is_heard_music(b) &&
         !track_names_are_sides(a->file.path, b->file.path) &&
         !track_names_are_sides(b->file.path, a->file.path);
}

static bool is_instrument(const FolderTrack* track) {
  return kind_is_instrument(track->file.named);
}

// A song's tracks, and the correlation of each with each.
typedef struct {
  int count;
  FolderTrack* at[MOST_STEMS + 1];
  double with[MOST_STEMS + 1][MOST_STEMS + 1];
} Correlations;

static void correlate(const FolderTracks* tracks, int song, Correlations* all) {
  bool has_candidate = false;
  all->count = 0;
  for (FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->song != song || !is_heard_music(track) || all->count == COUNT_OF(all->at)) continue;
    all->at[all->count++] = track;
    has_candidate |= !is_instrument(track);
  }
  for (int i = 0; has_candidate && i < all->count; i++) {
    for (int k = 0; k <= i; k++) {
      all->with[i][k] = all->with[k][i] =
          wave_correlation(all->at[i]->file.sound, all->at[k]->file.sound);
    }
  }
}

// By least squares. No gain may be negative, or a stem would be its mix less the others.
static bool is_sum_of_others(const Correlations* all, int mix, bool of_instruments) {
  double gains[MOST_STEMS + 1] = {0};
  for (int round = 0; round < FITTING_ROUNDS; round++) {
    for (int i = 0; i < all->count; i++) {
      if (!are_fellows(all->at[mix], all->at[i]) ||
          (of_instruments && !is_instrument(all->at[i]))) {
        continue;
      }
      double unexplained = all->with[i][mix];
      for (int k = 0; k < all->count; k++) unexplained -= gains[k] * all->with[i][k];
      gains[i] = fmax(gains[i] + unexplained, 0);
    }
  }
  int parts = 0;
  double explained = 0;
  for (int i = 0; i < all->count; i++) {
    parts += gains[i] * gains[i] > LEAST_OF_A_STEM;
    explained += gains[i] * all->with[i][mix];
  }
  return parts > 1 && explained > LEAST_OF_A_MIX;
}

static int count_instruments(const FolderTracks* tracks, int song) {
  int count = 0;
  for (const FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    count += track->song == song && is_instrument(track) && track->file.named != STEM_DRUMS;
  }
  return count;
}

// "Opener.wav" beside "Opener bass.wav" may have been mastered past knowing. A mix with no drums
// and its drums are one song.
static bool is_version(const FolderTracks* tracks, const FolderTrack* track) {
  for (const FolderTrack* other = tracks->at; other < tracks_end(tracks); other++) {
    if (other == track || other->song != track->song || other->file.named == STEM_DRUMS) continue;
    if (is_instrument(other) &&
        (track->file.named == STEM_MIX ||
         (!track->name.kind && !strcmp(track->name.song, other->name.song)))) {
      return true;
    }
    if (is_heard_music(track) && are_fellows(track, other) &&
        shared_power(track->file.sound, other->file.sound) > LEAST_OF_A_VERSION) {
      return true;
    }
  }
  return false;
}

// Drums beside a mix that has them are kept only to find the grid.
static void turn_off_doubled_drums(const FolderTracks* tracks, FolderTrack* mix) {
  for (FolderTrack* drums = tracks->at; drums < tracks_end(tracks); drums++) {
    if (drums->file.named != STEM_DRUMS || !is_heard_music(mix) || !are_fellows(mix, drums) ||
        shared_power(mix->file.sound, drums->file.sound) < MOST_OF_TWO_STEMS) {
      continue;
    }
    mix->file.routing.kind = STEM_MIX;
    drums->file.routing.is_off = true;
  }
}

// Those that are named as instruments are tried first, since any other may be a mix too.
static void turn_off_mixes(const FolderTracks* tracks, int song) {
  Correlations all;
  correlate(tracks, song, &all);
  for (int i = 0; i < all.count; i++) {
    FolderTrack* track = all.at[i];
    if (is_instrument(track)) continue;
    if ((track->file.named == STEM_MIX && count_instruments(tracks, song) > 1) ||
        is_sum_of_others(&all, i, true) || is_sum_of_others(&all, i, false)) {
      track->file.routing = (Routing){.is_off = true, .kind = STEM_MIX};
    }
  }
}

void mixes_find(const FolderTracks* tracks) {
  for (int song = 0; song < tracks->count; song++) {
    if (tracks_in_song(tracks, song) > 2) turn_off_mixes(tracks, song);
  }
  for (int i = tracks->count - 1; i >= 0; i--) {
    FolderTrack* track = &tracks->at[i];
    if (is_instrument(track) || kind_is_for_the_ears(track->file.named) ||
        track->file.routing.is_off) {
      continue;
    }
    if (is_version(tracks, track)) tracks_set_apart(tracks, track);
    turn_off_doubled_drums(tracks, track);
  }
}

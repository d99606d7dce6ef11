#include "app/grouping/stem_links.h"

#include <string.h>

#include "app/grouping/stem_evidence.h"

// Of the brightest to the dullest: more than between two mixes of a song, or two keys.
static const float LEAST_PITCH_RATIO = 1.4F;
static const double LONGEST_TAIL_S = 1;

static bool is_named(const FolderTrack* track) { return track->name.kind && !track->name.is_vague; }

static bool is_music(const FolderTrack* track) {
  const TrackSound* sound = track->file.sound;
  return (!is_named(track) || kind_is_instrument(track->name.kind)) &&
         (!sound || track_sound_holds(sound, HOLDS_MUSIC));
}

// One is named as a stem, and the other's name begins as its song's does.
static bool are_named_together(const FolderTrack* a, const FolderTrack* b) {
  if (track_names_are_sides(a->file.path, b->file.path) ||
      track_names_are_sides(b->file.path, a->file.path)) {
    return true;
  }
  if (!is_named(a)) {
    const FolderTrack* first = a;
    a = b, b = first;
  }
  return is_named(a) && (is_named(b) ? !strcmp(a->name.song, b->name.song)
                                     : !strncmp(a->name.song, b->name.song, strlen(a->name.song)));
}

static bool has_fellow(const FolderTracks* tracks, const FolderTrack* track, StemKind kind) {
  for (const FolderTrack* other = tracks->at; other < tracks_end(tracks); other++) {
    if (other != track && other->proposal == track->proposal && other->name.kind == kind &&
        lengths_agree(other->length_s, track->length_s)) {
      return true;
    }
  }
  return false;
}

// Stems may be cut where each falls silent. But two songs at one tempo have their attacks together
// too, and then each length has its own bass, or whatever it may be.
static bool are_of_two_sets(const FolderTracks* tracks, const FolderTrack* a,
                            const FolderTrack* b) {
  for (StemKind kind = STEM_DRUMS; kind < STEM_KINDS; kind++) {
    const bool has_fellows[] = {has_fellow(tracks, a, kind), has_fellow(tracks, b, kind)};
    if ((has_fellows[0] && (has_fellows[1] || b->name.kind == kind)) ||
        (has_fellows[1] && a->name.kind == kind)) {
      return true;
    }
  }
  return false;
}

static bool play_together(const FolderTracks* tracks, const FolderTrack* a, const FolderTrack* b) {
  const TrackSound* first = a->file.sound;
  const TrackSound* second = b->file.sound;
  if (!first || !second) return false;
  return lengths_agree(a->length_s, b->length_s)
             ? attacks_agree(first, second)
             : are_named_together(a, b) && !are_of_two_sets(tracks, a, b) &&
                   attacks_coincide(first, second);
}

static void join(const FolderTracks* tracks, int a, int b) {
  for (FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->song == max_int(a, b)) track->song = min_int(a, b);
  }
}

// All the clear tempi of the one against all of the other.
static bool conflict(const FolderTracks* tracks, int first, int second) {
  bool has_conflict = false;
  for (const FolderTrack* a = tracks->at; a < tracks_end(tracks); a++) {
    if (a->song != first || !a->file.sound || !has_clear_tempo(a->file.sound)) continue;
    for (const FolderTrack* b = tracks->at; b < tracks_end(tracks); b++) {
      if (b->song != second || !b->file.sound || !has_clear_tempo(b->file.sound)) continue;
      if (!tempi_conflict(a->file.sound, b->file.sound)) return false;
      has_conflict = true;
    }
  }
  return has_conflict;
}

static StemKinds kinds_of(const FolderTracks* tracks, int song) {
  StemKinds kinds = 0;
  for (const FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->song == song) kinds |= (StemKinds)(1U << track->file.named);
  }
  return kinds;
}

// Each is a band of its own.
static bool have_same_kinds(const FolderTracks* tracks, int first, int second) {
  return __builtin_popcount(kinds_of(tracks, first) & kinds_of(tracks, second)) > 1;
}

// A pad, a singer or a guide has few attacks to show, and may go along if nothing speaks against
// it. Those of the same length are tried first.
static bool may_go_along(const FolderTracks* tracks, const FolderTrack* track,
                         const FolderTrack* with, bool of_any_length) {
  const bool is_core = tracks_in_song(tracks, with->song) > 1;
  const bool is_alone = tracks_in_song(tracks, track->song) == 1;
  const bool are_named = are_named_together(track, with);
  if (is_core && !is_alone && have_same_kinds(tracks, track->song, with->song)) return false;
  if (lengths_agree(track->length_s, with->length_s)) return are_named || (is_core && is_alone);
  if (!of_any_length || !are_named || !is_alone) return false;
  return !track->file.sound || !is_music(track) ||
         (is_named(track) && is_core && !has_clear_tempo(track->file.sound) &&
          track->length_s < with->length_s + LONGEST_TAIL_S);
}

// Loops, or mixes in several keys, are as long as each other and have their attacks together too.
static bool are_alike_in_tone(const FolderTracks* tracks, int song) {
  float lowest_hz = INFINITY;
  float highest_hz = 0;
  int count = 0;
  for (const FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    if (track->song != song || !is_music(track)) continue;
    if (!track->file.sound) return false;
    for (const FolderTrack* other = tracks->at; other < track; other++) {
      if (other->song == song && is_music(other) && are_named_together(track, other)) return false;
    }
    lowest_hz = fminf(lowest_hz, track->file.sound->pitch_hz);
    highest_hz = fmaxf(highest_hz, track->file.sound->pitch_hz);
    count++;
  }
  return count > 1 && highest_hz < LEAST_PITCH_RATIO * lowest_hz;
}

static bool may_be_joined(const FolderTrack* a, const FolderTrack* b) {
  return a->proposal == b->proposal && a->song != b->song;
}

static void link_weakly(const FolderTracks* tracks, bool of_any_length) {
  for (const FolderTrack* track = tracks->at; track < tracks_end(tracks); track++) {
    for (const FolderTrack* with = tracks->at; with < tracks_end(tracks); with++) {
      if (may_be_joined(track, with) && may_go_along(tracks, track, with, of_any_length) &&
          !conflict(tracks, track->song, with->song)) {
        join(tracks, track->song, with->song);
      }
    }
  }
}

void stems_link(const FolderTracks* tracks) {
  for (const FolderTrack* a = tracks->at; a < tracks_end(tracks); a++) {
    for (const FolderTrack* b = tracks->at; b < a; b++) {
      if (may_be_joined(a, b) && play_together(tracks, a, b) &&
          !conflict(tracks, a->song, b->song)) {
        join(tracks, a->song, b->song);
      }
    }
  }
  link_weakly(tracks, false);
  link_weakly(tracks, true);
  for (int song = 0; song < tracks->count; song++) {
    if (!are_alike_in_tone(tracks, song)) continue;
    for (FolderTrack* track = tracks->at + song + 1; track < tracks_end(tracks); track++) {
      if (track->song == song && is_music(track)) tracks_set_apart(tracks, track);
    }
  }
}

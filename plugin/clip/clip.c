#include "clip/clip.h"

#include <stdlib.h>
#include <string.h>

#include "clip/form_reader.h"
#include "midi/smf.h"
#include "midi/transpose.h"
#include "setlist/stems.h"

// Keeps only the tempi that differ from the one before.
static void keep_tempi(Sequence* metas) {
  size_t kept = 0;
  for (const Event* event = metas->events; event != sequence_end(metas); event++) {
    if (event_bytes(metas, event)[1] != META_TEMPO) continue;
    if (kept && smf_quarter_s(metas, event) == smf_quarter_s(metas, &metas->events[kept - 1])) {
      continue;
    }
    metas->events[kept++] = *event;
  }
  metas->count = kept;
}

static void play_as_listed(Clip* clip, Sequence* file, const ListedSong* listed) {
  clip->semitones = listed->semitones;
  transpose_notes(file, listed->semitones, clip->channels.unpitched);
  clip->options.mutes |= channel_kinds_select(&clip->channels, listed->live);
  if (clip->options.mutes & MUTES_DRUMS) clip->options.mutes |= clip->channels.unpitched;
  for (int i = 0; listed->has_timed_sections && i < listed->section_count; i++) {
    Marker* marker = &clip->timed_sections.at[clip->timed_sections.count++];
    marker->time_s = listed->sections_s[i];
    memcpy(marker->name, listed->sections[i].name, NAME_SIZE);
  }
}

// An empty path makes a song with no MIDI.
static bool load_midi(Clip* clip, const char* path, const ListedSong* listed, Error* error) {
  Sequence file = {0};
  SongStart song_start;
  const char* cause = *path ? smf_read(path, &file, &clip->tempi) : NULL;
  if (cause) return fail(error, "%s", cause);
  clip->channels = channel_kinds_find(&file, &clip->tempi);
  if (listed) play_as_listed(clip, &file, listed);
  const bool made =
      form_read(&file, &clip->tempi, listed, &clip->form, &song_start, error) &&
      (form_read_bar_times(&clip->tempi, song_start.origin, &clip->bar_times) ||
       fail_for_memory(error)) &&
      midi_part_make(&clip->notes, &file, song_start.origin, song_start.pickup, error);
  sequence_free(&file);
  if (!made) return false;
  keep_tempi(&clip->tempi);
  clip->has_written_sections = clip->form.section_count || clip->timed_sections.count;
  clip->has_lead_in = song_start.has_lead_in;
  clip->origin_quarters = song_start.origin;
  clip->pickup_quarters = song_start.origin - song_start.pickup;
  return true;
}

// A recording is transposed by being held at another rate, which the stretcher makes up for.
static bool add_audio(Clip* clip, const char* path, const ListedSong* listed, Routing routing,
                      AudioSupport audio, Error* error) {
  clip->is_recorded = true;
  if (!audio.decoder) return listed || fail(error, "only Forebeat Stage plays audio");
  const double rate_hz = audio.rate_hz / transpose_ratio(listed ? listed->semitones : 0);
  if (!clip->recording) clip->recording = audio.decoder->create(rate_hz);
  if (!clip->recording) return fail_for_memory(error);
  clip->has_guide |= routing.kind == STEM_GUIDE && !routing.is_off;
  return audio.decoder->add(clip->recording, path, routing, error);
}

bool clip_add_stem(Clip* clip, const char* path, const ListedSong* listed, Routing routing,
                   AudioSupport audio, Error* error) {
  if (file_kind(path) == FILE_MIDI) return fail(error, "a stem must be audio, not MIDI");
  return add_audio(clip, path, listed, routing, audio, error);
}

static bool load_audio(Clip* clip, const ClipFiles* files, const ListedSong* listed,
                       AudioSupport audio, Error* error) {
  Routing routing =
      listed ? stem_as_played(listed, listed->clip, listed->clip_routing) : (Routing){0};
  routing.split = listed ? listed->split : SPLIT_NONE;
  if (!add_audio(clip, files->path, listed, routing, audio, error)) return false;
  clip->has_own_click = clip->recording && split_is_to_ears(routing.split) && !routing.is_off;
  return load_midi(clip, files->midi_path, listed, error) ||
         fail(error, "%.100s, beside it: %s", file_name(files->midi_path), error->text);
}

static bool load(Clip* clip, const ClipFiles* files, const ListedSong* listed, AudioSupport audio,
                 Error* error) {
  const char* path = files->path;
  if (*path && file_kind(path) == FILE_AUDIO) return load_audio(clip, files, listed, audio, error);
  if (!load_midi(clip, path, listed, error)) return false;
  return listed || clip->notes.channels || clip->notes.has_patches ||
         fail(error, "the MIDI file has no notes");
}

Clip* clip_load(const ClipFiles* files, const ListedSong* listed, AudioSupport audio,
                Error* error) {
  Clip* clip = calloc(1, sizeof *clip);
  if (!clip) {
    fail_for_memory(error);
    return NULL;
  }
  clip->gain = gain_of_db(listed ? listed->level_db : 0);
  clip->options = listed ? listed->options : NO_OPTIONS;
  if (load(clip, files, listed, audio, error)) return clip;
  clip_free(clip);
  return NULL;
}

Clip* clip_load_unheard(const ClipFiles* files, const ListedSong* listed, Error* error) {
  Clip* clip = clip_load(files, listed, (AudioSupport){0}, error);
  if (clip) clip->is_unheard = true;
  return clip;
}

void clip_free(Clip* clip) {
  while (clip) {
    Clip* next = clip->next;
    midi_part_free(&clip->notes);
    drum_part_free(&clip->drums);
    drum_part_free(&clip->arranged_drums);
    for (int i = 0; i < clip->call_count; i++) free((void*)clip->calls[i].own.samples);
    free(clip->calls);
    sequence_free(&clip->tempi);
    sequence_free(&clip->bar_times);
    recording_release(clip->recording);
    recording_release(clip->replaced);
    free(clip);
    clip = next;
  }
}

#include "app/lyrics/song_lyrics.h"

#include <math.h>

#include "app/lyrics/chordpro.h"
#include "app/lyrics/lyrics_reader.h"
#include "clip/part_reader.h"
#include "clip/tempo_map.h"
#include "speech/vocabulary.h"

enum { USUAL_LINE_BARS = 2 };  // in a section with no end

bool song_lyrics_read(const char* list_path, const ListedSong* song, Lyrics* lyrics, Error* error) {
  char path[PATH_SIZE];
  if (!*song->lyrics) return true;
  if (!file_find(list_path, song->lyrics, path)) {
    return fail(error, "there is no file %.200s", song->lyrics);
  }
  return lyrics_read(path, lyrics, error) || fail(error, "%.100s: %s", song->lyrics, error->text);
}

typedef struct {
  const Lyrics* written;
  Chart chart;
  TempoMap map;
  Lyrics placed;
} LinePlacing;

typedef struct {
  int first, end;
} LineRange;

// A line begins on a bar line where there are bars enough.
static bool spread(LinePlacing* placing, LineRange lines, int64_t first_bar, int64_t end_bar,
                   Error* error) {
  const int count = lines.end - lines.first;
  const int64_t room = end_bar ? end_bar - first_bar : (int64_t)USUAL_LINE_BARS * count;
  const double from = beats_of(chart_form_tick(&placing->chart, first_bar));
  const double beats = beats_of(chart_form_tick(&placing->chart, first_bar + room)) - from;
  LyricLine line = {.time_s = tempo_map_seconds(&placing->map, from)};
  bool is_added = count || lyrics_add(&placing->placed, &line, error);
  for (int i = 0; is_added && i < count; i++) {
    line = placing->written->lines[lines.first + i];
    line.time_s = tempo_map_seconds(
        &placing->map,
        room >= count ? beats_of(chart_form_tick(&placing->chart, first_bar + i * room / count))
                      : from + i * beats / count);
    is_added = lyrics_add(&placing->placed, &line, error);
  }
  return is_added;
}

static bool begins_paragraph(const Lyrics* lyrics, int line) {
  return !line || lyrics->lines[line].paragraph != lyrics->lines[line - 1].paragraph;
}

// Gives each section the first line of its own paragraph, or -1. Returns how many have one.
static int match(const Lyrics* lyrics, const Form* form, int firsts[MOST_SECTIONS]) {
  bool is_taken[MOST_LYRIC_LINES] = {false};
  int matched = 0;
  for (int section = 0; section < form->section_count; section++) {
    const char* name = form->sections[section].name;
    int last = -1;
    for (int line = 0; line < lyrics->count && (last < 0 || is_taken[last]); line++) {
      if (begins_paragraph(lyrics, line) && labels_agree(lyrics->lines[line].label, name)) {
        last = line;
      }
    }
    const bool is_spent = last >= 0 && is_taken[last] && vocabulary_find(name) == WORD_VERSE;
    firsts[section] = is_spent ? -1 : last;
    if (last >= 0) is_taken[last] = true;
    matched += firsts[section] >= 0;
  }
  return matched;
}

// So that no word is lost, a paragraph with no section of its own goes with the one before it.
static LineRange lines_from(const Lyrics* lyrics, const int* firsts, int sections, int first) {
  LineRange lines = {0, lyrics->count};
  if (first < 0) return (LineRange){0};
  for (int i = 0; i < sections; i++) {
    if (firsts[i] >= 0 && firsts[i] < first) lines.first = first;
    if (firsts[i] > first) lines.end = min_int(lines.end, firsts[i]);
  }
  return lines;
}

bool song_lyrics_place(Lyrics* lyrics, Clip* clip, Error* error) {
  if (lyrics->is_timed || !lyrics->count) return true;
  LinePlacing placing = {.written = lyrics, .chart = clip_written_chart(clip)};
  placing.map =
      tempo_map_for_timecode(tempo_map_of(clip, placing.chart.beat, (RecordingSettings){0}));
  const Form* form = &clip->form;
  int firsts[MOST_SECTIONS];
  const bool has_matches = match(lyrics, form, firsts) > 0;
  bool is_placed = has_matches ||
                   spread(&placing, (LineRange){0, lyrics->count}, 0, placing.chart.length, error);
  for (int i = 0; has_matches && is_placed && i < form->section_count; i++) {
    is_placed = spread(&placing, lines_from(lyrics, firsts, form->section_count, firsts[i]),
                       form->sections[i].bar, chart_section_end(&placing.chart, i), error);
  }
  placing.placed.is_timed = true;
  placing.placed.semitones = lyrics->semitones;
  lyrics_free(lyrics);
  *lyrics = placing.placed;
  if (!is_placed) lyrics_free(lyrics);
  return is_placed;
}

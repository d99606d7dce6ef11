#include "app/supervisor/tempo_log.h"

#include <string.h>

enum { FEWEST_BARS = 4 };  // any fewer were a false start

static void end_song(TempoLog* log) {
  if (log->present.count >= FEWEST_BARS) {
    log->last = log->present;
    log->songs++;
  }
  log->present.count = log->present.section_count = log->bar = 0;
}

static void note_section(TempoLog* log, const SongReadout* song) {
  SongTempi* tempi = &log->present;
  const bool goes_on = tempi->section_count && song->bars_left <= log->bars_left &&
                       !strcmp(tempi->sections[tempi->section_count - 1].name, song->section);
  log->bars_left = song->bars_left;
  if (goes_on || !*song->section || tempi->section_count == MOST_SECTIONS) return;
  Section* section = &tempi->sections[tempi->section_count++];
  memcpy(section->name, song->section, NAME_SIZE);
  section->bar = tempi->count;
}

// Each bar is taken after its first beat, when all of the readout is of that bar.
void tempo_log_follow(TempoLog* log, const LiveReport* report) {
  const Readout* display = &report->display;
  const Status* status = &display->status;
  SongTempi* tempi = &log->present;
  const bool is_over = status->state == STATE_LISTENING && !status->in_break;
  if (log->bar && (is_over || (status->state && status->bar < log->bar - 1))) end_song(log);
  if (!status->state || status->bar <= log->bar || status->phase + (float)status->beat < 1.5F ||
      display->practice_percent || tempi->count == MOST_LOGGED_BARS) {
    return;
  }
  if (!tempi->count) memcpy(tempi->title, display->song.song, NAME_SIZE);
  log->bar = status->bar;
  note_section(log, &display->song);
  tempi->bars[tempi->count].bpm = status->bpm;
  tempi->bars[tempi->count++].written_bpm = readout_song_bpm(display);
}

#include "app/cli/status_line.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/console.h"
#include "engine/controls.h"

#define RAMP_WIDTH 16
enum { PART_SIZE = 32 };

// A box that waits for days must not fill its log.
static bool is_worth_logging(const Status* status) {
  static Status logged = {.state = -1};
  const bool same = status->state == logged.state && status->mic_state == logged.mic_state;
  logged = *status;
  return status->bpm > 0 || !same;
}

void status_line_show(const Status* status, unsigned call) {
  const bool terminal = isatty(STDOUT_FILENO);
  if (terminal ? console_is_behind() : call % STATUS_LINES_A_SECOND || !is_worth_logging(status)) {
    return;
  }
  char place[PART_SIZE] = "";
  char mic[PART_SIZE] = "";
  if (status->beat) (void)snprintf(place, PART_SIZE, " %4d.%d", status->bar, status->beat);
  if (status->mic_state == MIC_FINE) (void)snprintf(mic, PART_SIZE, "  mic %3.0f", status->mic_db);
  if (status->mic_state > MIC_FINE) {
    (void)snprintf(mic, PART_SIZE, "  %s", mic_state_name(status->mic_state));
  }
  console_print("%s%-11s %6.1f BPM%s [%-*.*s] error %+6.1f ms  sure %3.0f %%%s%s",
                terminal ? "\r" : "",
                control_label(&CONTROLS[control_find("state")], (float)status->state), status->bpm,
                place, RAMP_WIDTH, (int)(status->phase * RAMP_WIDTH), "################",
                status->error_ms, 100 * status->confidence, mic, terminal ? "\033[K" : "\n");
}

void status_line_end(void) {
  if (isatty(STDOUT_FILENO)) console_print("\n");
}

void status_line_song(const SongReadout* song) {
  static SongReadout shown;
  if (song->number != shown.number && song->number) {
    log_news(CONSOLE, "Song %d of %d: %s", song->number, song->count, song->song);
  }
  if (strcmp(song->section, shown.section) != 0 && *song->section) {
    log_news(CONSOLE, "  %s", song->section);
  }
  shown = *song;
}

void status_line_peers(int peers) {
  static int shown = -1;
  if (peers != shown) log_news(CONSOLE, "Link: %d other%s", peers, peers == 1 ? "" : "s");
  shown = peers;
}

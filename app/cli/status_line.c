#include "app/cli/status_line.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "engine/controls.h"

enum { RAMP_WIDTH = 16 };

// A box that waits for days must not fill its log.
static bool is_worth_logging(const Status* status) {
  static Status logged = {.state = -1};
  const bool same = status->state == logged.state && status->mic_state == logged.mic_state;
  logged = *status;
  return status->bpm > 0 || !same;
}

void status_line_show(const Status* status, unsigned call) {
  const bool terminal = isatty(STDOUT_FILENO);
  if (!terminal && (call % STATUS_LINES_A_SECOND || !is_worth_logging(status))) return;
  const int filled = (int)(status->phase * RAMP_WIDTH);
  printf("%s%-11s %6.1f BPM", terminal ? "\r" : "",
         control_label(&CONTROLS[control_find("state")], (float)status->state), status->bpm);
  if (status->beat) printf(" %4d.%d", status->bar, status->beat);
  printf(" [%-*.*s] error %+6.1f ms  sure %3.0f %%", RAMP_WIDTH, filled, "################",
         status->error_ms, 100 * status->confidence);
  if (status->mic_state == MIC_FINE) printf("  mic %3.0f", status->mic_db);
  if (status->mic_state > MIC_FINE) printf("  %s", mic_state_name(status->mic_state));
  printf("%s", terminal ? "\033[K" : "\n");
  (void)fflush(stdout);
}

void status_line_end(void) {
  if (isatty(STDOUT_FILENO)) putchar('\n');
}

void status_line_say(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  printf("%s", isatty(STDOUT_FILENO) ? "\r\033[K" : "");
  vprintf(format, arguments);
  va_end(arguments);
  putchar('\n');
  (void)fflush(stdout);
}

void status_line_song(const SongReadout* song) {
  static SongReadout shown;
  if (song->number != shown.number && song->number) {
    status_line_say("Song %d of %d: %s", song->number, song->count, song->song);
  }
  if (strcmp(song->section, shown.section) != 0 && *song->section) {
    status_line_say("  %s", song->section);
  }
  shown = *song;
}

void status_line_peers(int peers) {
  static int shown = -1;
  if (peers != shown) status_line_say("Link: %d other%s", peers, peers == 1 ? "" : "s");
  shown = peers;
}

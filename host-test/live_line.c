#include "live_line.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "engine/controls.h"

enum { RAMP_WIDTH = 16 };

void live_line_show(const Status* status, unsigned call) {
  const bool terminal = isatty(STDOUT_FILENO);
  if (!terminal && call % LIVE_LINES_A_SECOND) return;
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

void live_line_end(void) {
  if (isatty(STDOUT_FILENO)) putchar('\n');
}

static const char* fresh_line(void) { return isatty(STDOUT_FILENO) ? "\r\033[K" : ""; }

void live_line_programme(const Programme* programme) {
  static Programme shown;
  if (programme->number != shown.number && programme->number) {
    printf("%sSong %d of %d: %s\n", fresh_line(), programme->number, programme->count,
           programme->song);
  }
  if (strcmp(programme->section, shown.section) != 0 && *programme->section) {
    printf("%s  %s\n", fresh_line(), programme->section);
  }
  shown = *programme;
  (void)fflush(stdout);
}

void live_line_lead(float set_ms, Latency latency) {
  printf("%sLead %.1f ms: %.1f set, and JACK's latency of %.1f in and %.1f out\n", fresh_line(),
         set_ms + latency.input_ms + latency.output_ms, set_ms, latency.input_ms,
         latency.output_ms);
  (void)fflush(stdout);
}

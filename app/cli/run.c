#include "app/cli/run.h"

#include "app/cli/apply_options.h"
#include "app/cli/console.h"
#include "app/cli/status_line.h"
#include "app/rig/live.h"
#include "app/system/program.h"
#include "host-test/state.h"

static bool play(Live* live, Host* host, const Options* options, const TestSignal* file) {
  // Whether it can save is found out now, not after the gig.
  if (options->save_state && !host_can_save(options->save_state)) return false;
  const double length_s = options->input ? file->midi.end_s + options->tail_s : INFINITY;
  if (!live_start(live, host, file, length_s, NULL)) return false;
  LiveReport report;
  for (unsigned call = 0; live_update(live, &report); call++) {
    if (report.link_peers >= 0) status_line_peers(report.link_peers);
    status_line_song(&report.display.song);
    status_line_show(&report.status, call);
    program_sleep(1.0 / STATUS_LINES_A_SECOND);
  }
  status_line_end();
  const bool saved = !options->save_state || host_save(host, options->save_state);
  return live_stop(live) && saved;
}

bool run_live(const Options* options, const Bundle* bundle, const Sequence* input) {
  if (!console_start()) return false;
  Live* live = live_new(&options->rig, status_line_say);
  // Wrong options are reported whether or not there is a server, so the plugin comes first.
  Host* host = host_from_options(options, bundle, USUAL_RATE_HZ, false);
  const double rate_hz = host ? live_join(live, &(bool){false}) : 0;
  if (rate_hz > 0 && rate_hz != USUAL_RATE_HZ) {
    host_free(host);
    host = host_from_options(options, bundle, rate_hz, false);
  }
  const TestSignal file = {.midi = *input};
  const bool done = host && rate_hz > 0 && play(live, host, options, &file);
  console_flush();
  live_close(live);
  host_free(host);
  return done;
}

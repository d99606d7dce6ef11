#include "app/cli/run.h"

#include "app/cli/apply_options.h"
#include "app/cli/console.h"
#include "app/cli/status_line.h"
#include "app/devices/devices.h"
#include "app/lv2/window.h"
#include "app/system/program.h"
#include "host-test/state.h"

static void show(Live* live, HostedWindow* window) {
  const LiveReport* report = NULL;
  for (unsigned call = 0; !program_is_interrupted() && !live->played && (report = devices_update());
       call++) {
    if (window && !window_update(window, devices_missing_kit())) break;
    if (report->link_peers >= 0) status_line_peers(report->link_peers);
    status_line_song(&report->display.song);
    status_line_show(&report->status, call);
    program_sleep(1.0 / STATUS_LINES_A_SECOND);
  }
  status_line_end();
}

// Whether it can save is found out now, not after the gig.
static bool play(const Options* options, const Bundle* bundle, Live* live, HostedWindow** window,
                 Error* error) {
  const char* folder = options->save_state;
  if (folder && !state_can_save(folder, error)) return false;
  if (options->window && !(*window = window_open(bundle, live, error))) return false;
  if (!devices_start(live, error)) return false;
  show(live, *window);
  const bool saved = !folder || states_save(bundle, &live->playback->processor, folder, error);
  return devices_stop(error) && saved;
}

// Wrong options are reported whether or not there is a server, so the playback comes first.
static Playback* join(const Options* options, const Bundle* bundle, Error* error) {
  Playback* playback = playback_from_options(options, bundle, USUAL_RATE_HZ, error);
  const double rate_hz = playback ? devices_open(&options->rig, CONSOLE, error) : 0;
  if (rate_hz == USUAL_RATE_HZ) return playback;
  playback_free(playback);
  return rate_hz > 0 ? playback_from_options(options, bundle, rate_hz, error) : NULL;
}

bool run_live(const Options* options, const Bundle* bundle, const Sequence* input, Error* error) {
  if (!console_start(error)) return false;
  program_catch_signals();
  const TestSignal file = {.midi = *input};
  Live* live = live_new(join(options, bundle, error), error);
  if (live && options->input) {
    live->file = &file;
    live->length_s = input->end_s + options->tail_s;
  }
  HostedWindow* window = NULL;
  const bool done = live && play(options, bundle, live, &window, error);
  if (devices_close()) {
    window_close(window);
    live_free(live);
  }
  return done;
}

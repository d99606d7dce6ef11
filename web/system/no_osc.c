// osc/sender.h for a browser, which cannot send UDP. The page says so, and offers none of OSC's
// controls.
#include <stddef.h>

#include "osc/sender.h"

struct OscSender {
  char nothing;
};

OscSender* osc_sender_new(OscReport report, void* context) {
  static OscSender sender;
  (void)report, (void)context;
  return &sender;
}

void osc_sender_free(OscSender* sender) { (void)sender; }

void osc_sender_set_destination(OscSender* sender, const Destination* destination) {
  (void)sender, (void)destination;
}

void osc_sender_post(OscSender* sender, Profile profile, Cue cue, double at_s) {
  (void)sender, (void)profile, (void)cue, (void)at_s;
}

void osc_sender_flush(OscSender* sender) { (void)sender; }

OscProblem osc_sender_problem(const OscSender* sender) {
  (void)sender;
  return OSC_FINE;
}

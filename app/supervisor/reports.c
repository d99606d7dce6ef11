#include "app/supervisor/reports.h"

#include "app/supervisor/orders.h"
#include "app/supervisor/place.h"

static const double LONGEST_LEARN_S = 20;  // whoever pressed Learn a pad has gone by then
enum { PLAYED_BAR = 9 };                   // a song that gets so far is no mere trying of the kit

static void note_refusals(Supervisor* supervisor, const LiveReport* report) {
  static const char* const CAUSES[] = {
      [REFUSED_NOT_ARMED] = "Go did nothing, because the song is not armed: press Arm first",
      [REFUSED_NOT_LOADED] = "Go did nothing, because the song was still loading: press it again",
      [REFUSED_LATE] = TOO_LATE};
  const Refusals refusals = report->display.status.refusals;
  if (report->late_presses != supervisor->report.late_presses) {
    orders_note_refusal(supervisor, TOO_LATE);
  }
  if (refusals.count != supervisor->report.display.status.refusals.count) {
    orders_note_refusal(supervisor, CAUSES[refusals.cause]);
  }
}

// Or the next stroke of the gig would become a command.
static void end_forgotten_learning(Supervisor* supervisor, const LiveReport* report) {
  if (report->display.learning != supervisor->report.display.learning) {
    supervisor->learn_until_s = wall_now_s() + LONGEST_LEARN_S;
  }
  const bool song_begins = report->status.state && !supervisor_is_playing(supervisor);
  if (report->display.learning && (song_begins || wall_now_s() > supervisor->learn_until_s)) {
    supervisor_command(supervisor, REMOTE_CONTROL, control_find("learn"), ROLE_NONE, "");
  }
}

void reports_take(Supervisor* supervisor, const LiveReport* report) {
  if (supervisor_is_stalled(supervisor)) supervisor->steady_s = wall_now_s() + BACKLOG_S;
  note_refusals(supervisor, report);
  end_forgotten_learning(supervisor, report);
  supervisor->has_played |= report->status.bar == PLAYED_BAR && !report->has_drummer;
  const PadMap* pads = &report->display.pads;
  if (supervisor->is_running && memcmp(pads, &supervisor->report.display.pads, sizeof *pads) != 0) {
    pads_format(pads, supervisor->told.pads);
    memcpy(supervisor->memory.player.pads, supervisor->told.pads, PADS_TEXT_SIZE);
    supervisor->changes++;
  }
  supervisor->is_running = true;
  supervisor->report = *report;
  supervisor->report_s = wall_now_s();
  *supervisor->complaint = *supervisor->failure = '\0';
  recorder_hear(&supervisor->recorder, report);
  place_follow_report(supervisor);
  orders_tell_changes(supervisor);
}

void reports_take_devices(Supervisor* supervisor, const DeviceList* devices) {
  const size_t size = device_list_size(devices);
  const char* taught = devices->wiring.taught_pedal;
  if (!memcmp(&supervisor->devices, devices, size)) return;
  if (*taught && strcmp(taught, supervisor->devices.wiring.taught_pedal) != 0) {
    memory_add_pedal(&supervisor->memory, taught);
  }
  memcpy(&supervisor->devices, devices, size);
  memory_know_ports(&supervisor->memory, devices);
  supervisor->changes++;
}

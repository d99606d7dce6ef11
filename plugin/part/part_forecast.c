#include "part/part_forecast.h"

#include "part/tuning.h"

// From 0 to 1. The groove knows tonight's playing, but only once it has heard a bar of it.
static float say_of(const PartFollower* listener, int64_t bar) {
  const DrumPart* part = listener->settings.part;
  if (bar >= part->bar_count || listener->match < POOR_MATCH || listener->missed_beats > 1) {
    return 0;
  }
  if (bar <= 0) return 1;
  const PartBar* written = &part->bars[bar];
  const bool is_new = written->section != written[-1].section || !written[-1].is_drummed;
  if (is_new || !written->is_drummed) return 1;
  return clampf((listener->match - FAIR_MATCH) / (CLOSE_MATCH - FAIR_MATCH), 0, 1);
}

// Strokes belong to the nearest slot, in quarter notes from the form's top.
static void read_slot(const DrumPart* part, const Chart* chart, ChartBar bar, Place place,
                      Habit habits[DRUMS]) {
  const double beat_quarters = (double)chart->beat.grains / GRAINS_A_QUARTER;
  const double here = place_position(place);
  const double to_form = beats_of(bar.form_first - bar.first);
  const double from = ((place_position(place - 1) + here) / 2 + to_form) * beat_quarters;
  const double to = ((place_position(place + 1) + here) / 2 + to_form) * beat_quarters;
  for (int i = drum_part_find(part, from); i < part->stroke_count; i++) {
    const PartStroke* written = &part->strokes[i];
    if (written->quarters >= to) break;
    const float late = (float)(written->quarters / beat_quarters - to_form - here);
    for (Drum drum = 0; drum < DRUMS; drum++) {
      const uint8_t velocity = written->stroke.velocity[drum];
      if (velocity) habits[drum] = (Habit){1, late, velocity, written->stroke.note[drum]};
    }
  }
}

void part_forecast(const PartFollower* listener, const Chart* chart, Place place,
                   Forecast forecasts[DRUMS]) {
  if (!listener->settings.part) return;
  const ChartBar bar = chart_bar_at(chart, place_position(place) + 1e-6);
  const float say = say_of(listener, bar.form_bar);
  if (say == 0) return;
  Habit habits[DRUMS] = {0};
  read_slot(listener->settings.part, chart, bar, place, habits);
  for (Drum drum = 0; drum < DRUMS; drum++) {
    Forecast* forecast = &forecasts[drum];
    if (habits[drum].share * say > forecast->chance * (1 - say)) forecast->habit = habits[drum];
    forecast->chance = blend(forecast->chance, habits[drum].share, say);
  }
}

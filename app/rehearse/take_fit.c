#include "app/rehearse/take_fit.h"

#include "app/rehearse/meter_search.h"
#include "app/rehearse/part_file.h"

static const double FARTHEST_PACE = 1.2;
static const float LEAST_PLACED = 0.7F;  // of its strokes
static const float LEAST_LEAD = 0;       // over having no pulse, in nats
enum { FEWEST_BEATS = 8 };
enum { ENDING_BARS = 2 };  // by which a big finish may overrun, or a last chord go without drums
enum { OUTROS_A_SONG = 4 };

bool take_has_beat(const DrumTake* take, const TakeBeats* beats, Error* error) {
  if (!take->count) return fail(error, "the take has no drums in it");
  const double played_s = take->strokes[take->count - 1].time_s - take->strokes[0].time_s;
  if (beats->grid.count < FEWEST_BEATS && played_s < FEWEST_BEATS) {
    return fail(error, "the take is too short: play the whole song");
  }
  return (beats->grid.count >= FEWEST_BEATS && beats->placed >= LEAST_PLACED &&
          beats->lead > LEAST_LEAD) ||
         fail(error, "the take has no steady beat that could be followed");
}

static bool has_tempo(const PlayedSong* song, const Expectation* expected, const char* title,
                      Error* error) {
  const double first = played_position(song, song->take->strokes[song->beats.first].time_s);
  const double written_w = tempo_map_written_w(&expected->map, fmax(first, 0) + 1);
  return written_w == 0 || fabs(log(played_w(song) / written_w)) < log(FARTHEST_PACE) ||
         fail(error, "the take is at %.0f BPM, and %s is at %.0f", 60 * played_w(song), title,
              60 * written_w);
}

static bool has_meter(const PlayedSong* song, const Expectation* expected, const char* title,
                      Error* error) {
  const Form* form = expected->chart.form;
  if (!form || form->meter_count != 1) return true;
  const int written = (int)lround(played_bar(song, 1));
  const int played = meter_against(song->take, &song->beats, written);
  return !played ||
         fail(error, "the take has %d beats to the bar, and %s has %d", played, title, written);
}

// A take may stop with its drums, where the song has an outro with none.
static int64_t first_bar_of_outro(const Expectation* expected) {
  const int64_t length = expected->chart.length;
  const Form* form = expected->chart.form;
  const int64_t last = form->section_count > 1 ? form->sections[form->section_count - 1].bar
                                               : length - length / OUTROS_A_SONG;
  return expected->drummed_bars && expected->drummed_bars < last ? expected->drummed_bars : last;
}

static bool has_length(const PlayedSong* song, const Expectation* expected, const char* title,
                       Error* error) {
  const int64_t length = expected->chart.length;
  if (!length) return true;
  if (song->bars > length + ENDING_BARS) {
    return fail(error,
                "the take has drums for %ld bars, and %s lasts %ld: play it as it is written",
                (long)song->bars, title, (long)length);
  }
  const int64_t lasted =
      chart_bar_at(&song->chart, played_position(song, song->take->length_s)).number;
  return song->bars >= first_bar_of_outro(expected) || lasted + ENDING_BARS >= length ||
         fail(error, "the take ends in bar %ld, and %s lasts %ld: %s", (long)song->bars, title,
              (long)length,
              song->beats.is_counted ? "play all of it" : "count in, and play all of it");
}

bool take_fits(const PlayedSong* song, const Expectation* expected, const char* title,
               Error* error) {
  return has_tempo(song, expected, title, error) && has_meter(song, expected, title, error) &&
         has_length(song, expected, title, error);
}

#include "app/sections/guide_cues.h"

#include <string.h>

#include "app/content/envelope.h"
#include "base/median.h"
#include "decode/audio_reader.h"

enum { PIECE_FRAMES = 2048, WINDOW_MS = 10 };
static const float AUDIBLE = 1e-3F;  // of the loudest power
static const double LEAST_WORD_S = 0.15;
static const double SPILL_S = 0.1;  // by which a count's last word may run into the next bar
static const double MOST_CUED_SHARE = 0.55;  // of the bars. With more it is a singer

static bool hear(const char* path, int channel, Envelope* envelope) {
  float samples[PIECE_FRAMES * MOST_OUTPUTS];
  AudioReader* reader = audio_reader_open(path, 0, &(Error){0});
  const AudioInfo* info = reader ? audio_reader_info(reader) : NULL;
  const bool is_open = info && channel < info->channels && info->channels <= MOST_OUTPUTS &&
                       envelope_init(envelope, audio_reader_frames(reader), (int)info->rate_hz);
  for (int frames = PIECE_FRAMES; is_open && frames == PIECE_FRAMES;) {
    frames = audio_reader_read(reader, samples, PIECE_FRAMES);
    envelope_feed(envelope, samples + channel, frames, info->channels);
  }
  audio_reader_close(reader);
  return is_open && !envelope_is_silent(envelope);
}

static int find_in(const Envelope* envelope, const double* lines_s, int count,
                   bool begins[MOST_PROPOSED_BARS]) {
  double shares[MOST_PROPOSED_BARS] = {0};
  double sorted[MOST_PROPOSED_BARS];
  bool is_cued[MOST_PROPOSED_BARS];
  int cued = 0;
  int found = 0;
  for (int bar = 0; bar < count; bar++) {
    const Span span = {lines_s[bar] + SPILL_S, lines_s[bar + 1] + SPILL_S};
    shares[bar] = envelope_share_above(envelope, span, WINDOW_MS, AUDIBLE * envelope->loudest);
  }
  memcpy(sorted, shares, (size_t)count * sizeof *sorted);
  sort_numbers(sorted, count);
  for (int bar = 0; bar < count; bar++) {
    is_cued[bar] =
        (shares[bar] - sorted[count / 3]) * (lines_s[bar + 1] - lines_s[bar]) > LEAST_WORD_S;
    cued += is_cued[bar];
  }
  for (int bar = 1; cued < MOST_CUED_SHARE * count && bar < count; bar++) {
    begins[bar] = is_cued[bar - 1] && !is_cued[bar];
    found += begins[bar];
  }
  return found;
}

static int find_in_file(const char* path, int channel, const double* lines_s, int count,
                        bool begins[MOST_PROPOSED_BARS]) {
  Envelope envelope = {0};
  const int found = hear(path, channel, &envelope) ? find_in(&envelope, lines_s, count, begins) : 0;
  envelope_free(&envelope);
  return found;
}

// The guide is a stem, or shares a stem or a side with the click.
int guide_cues_find(const SongFiles* files, const double* lines_s, int count,
                    bool begins[MOST_PROPOSED_BARS]) {
  int found = 0;
  for (int is_guide = 1; is_guide >= 0; is_guide--) {
    for (const SongFile* file = files->audio; file < files->audio + files->count; file++) {
      const Split split = file->routing.split;
      if (is_guide != (file->routing.kind == STEM_GUIDE)) continue;
      for (int side = 0; !found && side < SIDES_HEARD; side++) {
        const bool is_heard =
            split ? split_is_to_ears(split) && side == split_channel(split) : is_for_the_ears(file);
        if (is_heard) found = find_in_file(file->path, side, lines_s, count, begins);
      }
    }
  }
  return found;
}

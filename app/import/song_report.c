#include "app/import/song_report.h"

#include <string.h>

#include "app/analysis/bar_finder.h"
#include "app/analysis/beat_network.h"
#include "app/analysis/ears.h"
#include "app/analysis/hall_mix.h"
#include "app/content/clicks.h"
#include "app/edit/doubt_text.h"
#include "base/numbers.h"
#include "base/text.h"
#include "decode/audio_reader.h"
#include "decode/decoder.h"
#include "decode/tempo_tag.h"

static const double SHORTEST_S = 4;
static const double LEAST_CLICKED_SHARE = 0.6;  // of the music: a shorter click is only a count
static const float FIRST_CLICK_NATS = 12;       // that a click with no accents begins on one
static const double AGREEMENT_S = 0.04;
static const double LONGEST_PROPOSED_S = 3600;
// After more bars of click or silence than this, the band is playing by itself, from the usual
// count on.
enum { LONGEST_COUNT_BARS = 4, USUAL_COUNT_BARS = 2 };

// What is known on the way.
typedef struct {
  StemKinds live;
  double hint_bpm;
  Clip* midi;  // the first audio file with the song's MIDI file, if that has a tempo
  Doubt map_doubt;
  Ears ears;
  HallMix mix;
  Frames chances, tones;
  bool has_markers;
} Findings;

// A program that cannot write a title's letters puts question marks for them.
static bool read_tags(const SongFiles* files, SongReport* report, Findings* found, Error* error) {
  const char* path = files->audio[0].path;
  AudioReader* reader = audio_reader_open(path, 0, error);
  if (!reader) return song_file_failed(files, 0, error);
  const char* title = audio_reader_info(reader)->title;
  if (name_words(title, strlen(title)).count && !strstr(title, "???")) {
    memcpy(report->title, title, NAME_SIZE);
  }
  const Markers* markers = &audio_reader_info(reader)->markers;
  found->has_markers = markers->count && !markers_are_slices(markers);
  found->hint_bpm = audio_reader_bpm(reader, path);
  if (found->hint_bpm == 0) found->hint_bpm = tempo_in_name(files->title);
  audio_reader_close(reader);
  return true;
}

static void note_channels(const Clip* clip, SongReport* report) {
  report->midi = clip->channels;
  report->lost_channels = clip->notes.sequence.lost_channels;
}

static bool read_midi(const SongFiles* files, SongReport* report, Findings* found, Error* error) {
  ClipFiles pair = {0};
  text_copy(pair.path, PATH_SIZE, files->audio[0].path);
  clip_files_pair(&pair);
  if (files->midi) text_copy(pair.midi_path, PATH_SIZE, files->midi);
  if (!*pair.midi_path) return true;
  Clip* clip = clip_load(&pair, NULL, (AudioSupport){&SOUND_FILES, ANALYSIS_RATE_HZ}, error);
  if (!clip) return false;
  note_channels(clip, report);
  found->has_markers |= clip->has_written_sections;
  if (clip->tempi.count && !(clip->has_lead_in && files->has_stale_map)) {
    found->midi = clip;
    found->map_doubt = doubt_of_map(pair.midi_path);
    if (found->hint_bpm == 0) found->hint_bpm = clip->form.quarters_bpm;
  } else {
    clip_free(clip);
  }
  return true;
}

// One tempo in a MIDI file may be no more than a program's default, but changes are meant.
static bool has_tempo_map(const Findings* found) {
  return found->midi && (found->midi->tempi.count > 1 || found->midi->has_lead_in);
}

static bool click_lasts(const Findings* found, Span music) {
  const BeatGrid* grid = &found->ears.click.grid;
  if (!grid->count) return false;
  const double from_s = fmax(grid->beats[0].time_s, music.from_s);
  const double to_s = fmin(grid->beats[grid->count - 1].time_s, music.to_s);
  return envelope_is_silent(&found->mix.envelope) ||
         to_s - from_s >= LEAST_CLICKED_SHARE * (music.to_s - music.from_s);
}

static bool hear_hall(const SongFiles* files, SongReport* report, Findings* found, Error* error) {
  Spectrogram* spectrogram = spectrogram_new();
  bool heard = spectrogram ? hall_mix_measure(files, found->live, spectrogram, &found->mix, error)
                           : fail_for_memory(error);
  if (heard) {
    report->length_s = found->mix.length_s;
    report->lufs = found->mix.lufs;
    report->sound = envelope_span(&found->mix.envelope);
    const bool is_known =
        has_tempo_map(found) || (found->ears.click.has_bars && click_lasts(found, report->sound));
    Spectra spectra = {0};
    heard = (spectrogram_finish(spectrogram, &spectra) && tones_of_sound(&spectra, &found->tones) &&
             (is_known || beat_chances(&spectra, &found->chances))) ||
            fail_for_memory(error);
    frames_free(&spectra.attacks);
    frames_free(&spectra.notes);
  }
  spectrogram_free(spectrogram);
  return heard;
}

static bool take_click(Findings* found, SongReport* report) {
  ClickBeats* click = &found->ears.click;
  BeatGrid* grid = &report->beats;
  *grid = click->grid;
  click->grid = (BeatGrid){0};
  report->source = FROM_CLICK;
  if (!click->has_bars &&
      !find_bars_in_music(grid, &found->chances, FIRST_CLICK_NATS, &(double){0})) {
    return false;
  }
  const bool is_alone = envelope_is_silent(&found->mix.envelope);
  const int meter = grid_meter(grid);
  double begins_s =
      is_alone ? grid->beats[0].time_s : music_begins_s(&found->mix.envelope, grid_period_s(grid));
  if (grid_position(grid, begins_s) > (LONGEST_COUNT_BARS + 0.5) * meter) {
    begins_s = grid_time_s(grid, USUAL_COUNT_BARS * meter);
  }
  return timing_of_music(grid, begins_s, &report->timing);
}

static bool take_tag(const Findings* found, SongReport* report) {
  BeatGrid* grid = &report->beats;
  grid_free(grid);
  grid->bpm = found->hint_bpm;
  report->source = FROM_TAG;
  report->doubt.is_unsure = true;
  for (int i = 0;; i++) {
    const GridBeat beat = {report->sound.from_s + i * 60 / grid->bpm, i % USUAL_METER, 0};
    if (i > 1 && beat.time_s >= report->sound.to_s) return true;
    if (!grid_add(grid, beat)) return false;
  }
}

// A silence that is too long for a count is bars that the band plays alone. Bar 1 is then the first
// that the file has whole.
static bool begin_with_silence(double begins_s, SongReport* report) {
  const BeatGrid* grid = &report->beats;
  const int meter = grid_meter(grid);
  const double silent_beats = grid_position(grid, report->sound.from_s) - grid_position(grid, 0);
  if (silent_beats <= (LONGEST_COUNT_BARS + 0.5) * meter) {
    return timing_of_music(grid, begins_s, &report->timing);
  }
  const bool made = timing_of_whole_file(grid, &report->timing);
  report->silent_bars = timing_bars_before(&report->timing, begins_s + AGREEMENT_S) - 1;
  return made;
}

static bool take_music(const Findings* found, SongReport* report) {
  BeatGrid* grid = &report->beats;
  const Span sound = report->sound;
  if (sound.to_s - sound.from_s >= SHORTEST_S &&
      !music_beats(&found->chances, sound, found->hint_bpm, grid, &report->doubt)) {
    return false;
  }
  if (!grid->count && found->hint_bpm > 0 && !take_tag(found, report)) return false;
  return !grid->count ||
         begin_with_silence(music_begins_s(&found->mix.envelope, grid_period_s(grid)), report);
}

static bool agrees(const BeatGrid* heard, const BeatGrid* written) {
  for (int i = 0; i < heard->count; i++) {
    const double time_s = heard->beats[i].time_s;
    const double half_beat = round(2 * grid_position(written, time_s)) / 2;
    if (fabs(grid_time_s(written, half_beat) - time_s) > AGREEMENT_S) return false;
  }
  return true;
}

// It gives way only to what was heard, and if it has notes, only to what was heard clearly.
static bool take_midi(const Findings* found, SongReport* report) {
  Timing written = {0};
  bool made = timing_of_clip(found->midi, report->length_s, &written);
  const bool was_heard = report->source != FROM_TAG;
  const bool is_right = made && was_heard && agrees(&report->beats, &written.grid);
  const bool is_overruled =
      was_heard && !is_right &&
      ((report->beats.count && !report->doubt.passage_count) || !found->midi->notes.channels);
  if (!made || is_overruled) {
    grid_free(&written.grid);
    return made;
  }
  song_report_free(report);
  report->timing = written;
  report->source = FROM_MIDI;
  report->silent_bars = 0;
  report->doubt = is_right ? found->map_doubt : (Doubt){.is_unsure = true};
  return grid_copy(&written.grid, &report->beats);
}

static bool find_beats(const SongFiles* files, Findings* found, SongReport* report, Error* error) {
  if (files->count == 1 && files->audio->routing.kind == STEM_TIMECODE) {
    return fail(error, "it is only timecode");
  }
  const bool has_click = click_lasts(found, report->sound);
  if (!has_click && envelope_is_silent(&found->mix.envelope)) {
    return fail(
        error, isfinite(report->lufs) ? "its two sides cancel out: keep only one" : "it is silent");
  }
  const bool made = (has_tempo_map(found) ||
                     (has_click ? take_click(found, report) : take_music(found, report))) &&
                    (!found->midi || take_midi(found, report));
  if (!made) return fail_for_memory(error);
  if (report->beats.count) return true;
  const double sound_s = report->sound.to_s - report->sound.from_s;
  static const char ADVICE[] = "If it has a tempo, put that in its name, like \"intro 96bpm\"";
  return sound_s < SHORTEST_S
             ? fail(error, "it sounds for only %.1f s, too short to find a beat. %s", sound_s,
                    ADVICE)
             : fail(error, "it has no beat that can be found, as with speech. %s", ADVICE);
}

static bool propose_sections(const SongFiles* files, const Frames* tones, double end_s,
                             SongReport* report) {
  const Timing* timing = &report->timing;
  return proposal_make(files, tones, &timing->grid, timing->pickup, end_s, &report->sections);
}

static void take_named_tempo(double bpm, SongReport* report) {
  BeatGrid* grid = &report->timing.grid;
  for (int i = 0; i < grid->count; i++) grid->beats[i].time_s *= grid->bpm / bpm;
  report->length_s *= grid->bpm / bpm;
  report->source = FROM_TAG;
  grid->bpm = bpm;
}

static bool report_on_midi(const char* path, SongReport* report, Error* error) {
  ClipFiles file = {0};
  text_copy(file.path, PATH_SIZE, path);
  Clip* clip = clip_load(&file, NULL, (AudioSupport){0}, error);
  if (!clip) return false;
  report->source = FROM_MIDI;
  report->length_s = clip->notes.sequence.end_s;
  report->lacks_tempo = !clip->tempi.count;
  note_channels(clip, report);
  bool made = timing_of_clip(clip, report->length_s, &report->timing);
  Frames tones = {0};
  if (made && !clip->has_written_sections && report->length_s < LONGEST_PROPOSED_S) {
    made = tones_of_notes(&clip->notes.sequence, clip->channels.unpitched, &tones) &&
           propose_sections(&(SongFiles){0}, &tones, report->length_s, report);
  }
  frames_free(&tones);
  const double bpm = report->lacks_tempo ? tempo_in_name(file_name(path)) : 0;
  if (made && bpm > 0) take_named_tempo(bpm, report);
  made = made && grid_copy(&report->timing.grid, &report->beats);
  clip_free(clip);
  return made || fail_for_memory(error);
}

bool song_report_make(SongFiles* files, StemKinds live, SongReport* report, Error* error) {
  if (!files->count) return report_on_midi(files->midi, report, error);
  Findings found = {.live = live};
  const bool made =
      read_tags(files, report, &found, error) &&
      ears_find(files, found.hint_bpm, &found.ears, error) &&
      read_midi(files, report, &found, error) && hear_hall(files, report, &found, error) &&
      find_beats(files, &found, report, error) &&
      (found.has_markers || propose_sections(files, &found.tones, report->sound.to_s, report) ||
       fail_for_memory(error));
  report->has_own_click = found.ears.has_click;
  clip_free(found.midi);
  grid_free(&found.ears.click.grid);
  envelope_free(&found.mix.envelope);
  frames_free(&found.chances);
  frames_free(&found.tones);
  return made;
}

void song_report_free(SongReport* report) {
  grid_free(&report->beats);
  grid_free(&report->timing.grid);
}

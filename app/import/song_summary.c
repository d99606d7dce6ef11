#include "app/import/song_summary.h"

#include "app/edit/timing_output.h"

static void remark_on_file(FILE* output, const SongFile* file, bool is_alone, StemKinds live) {
  const Routing routing = file->routing;
  const char* name = file_name(file->path);
  const char* side = split_channel(routing.split) ? "the right side" : "the left side";
  if (routing.split) {
    (void)fprintf(
        output, split_is_to_ears(routing.split) ? "; %s to the ears" : "; %s is timecode, and off",
        side);
  }
  if (is_for_the_ears(file)) {
    (void)fprintf(output, "; %s to the ears", name);
  } else if (kinds_have(live, routing.kind) && !is_alone) {
    (void)fprintf(output, "; %s is left out (live = %s)", name, stem_kind_name(routing.kind));
  } else if (routing.is_off) {
    (void)fprintf(output, "; %s is off, as %s", name,
                  routing.kind == STEM_MIX        ? "a mix of the other stems"
                  : routing.kind == STEM_TIMECODE ? "timecode"
                                                  : "the mix has it");
  } else if (routing.kind == STEM_MIX) {
    (void)fprintf(output, "; %s seems to have drums, which cannot be left out",
                  is_alone ? "it" : name);
  }
}

void song_summary_remark(FILE* output, const SongFiles* files, const SongReport* report,
                         StemKinds live) {
  for (int i = 0; i < files->count; i++) {
    remark_on_file(output, &files->audio[i], files->count == 1, live);
  }
  for (StemKind kind = 0; kind < STEM_KINDS; kind++) {
    for (int channel = 0; kinds_have(live, kind) && channel < MIDI_CHANNELS; channel++) {
      if (!(report->midi.of[kind] >> channel & 1)) continue;
      (void)fprintf(output, "; MIDI channel %d is left out (live = %s)", channel + 1,
                    stem_kind_name(kind));
    }
  }
  if (report->lost_channels) {
    (void)fprintf(output, "; its MIDI ports need more than 16 channels, so %d %s not played",
                  report->lost_channels, report->lost_channels == 1 ? "is" : "are");
  }
  if (report->silent_bars) {
    (void)fprintf(output, "; its first %d bars are silent, for the band alone",
                  report->silent_bars);
  }
  if (report->lacks_tempo && report->source != FROM_TAG) {
    (void)fputs("; it states no tempo", output);
  }
}

void song_summary_write(FILE* output, const SongFiles* files, const SongReport* report,
                        StemKinds live) {
  static const char* const SOURCES[] = {[FROM_MUSIC] = "",
                                        [FROM_CLICK] = ", by its click",
                                        [FROM_MIDI] = ", by its MIDI file",
                                        [FROM_TAG] = ", by its stated tempo"};
  char timing[TIMING_TEXT_SIZE];
  timing_describe(&report->timing, timing);
  char doubted[DOUBT_TEXT_SIZE];
  doubt_name(&report->doubt, doubted);
  const long seconds = lround(report->length_s);
  (void)fprintf(output, "%s: %s, %ld:%02ld, %s%s%s%s", song_report_title(files, report), timing,
                seconds / 60, seconds % 60, report->doubt.is_unsure ? "NOT SURE" : "sure",
                *doubted ? " of " : "", doubted, SOURCES[report->source]);
  if (files->count > 1) (void)fprintf(output, "; %d stems", files->count);
  song_summary_remark(output, files, report, live);
  if (report->sections.count) {
    (void)fprintf(output, "; %d sections are proposed%s", report->sections.count,
                  report->sections.is_by_guide ? ", by its guide" : "");
  }
  (void)fputc('\n', output);
}

void song_summary_update(FILE* output, const SongUpdate* update) {
  for (int i = 0; i < update->count; i++) {
    const Novelty novelty = update->files[i].novelty;
    if (novelty != FILE_IS_NEW && novelty != FILE_IS_NEW_MIX) continue;
    (void)fprintf(output, "; %s is %s", file_name(update->files[i].path),
                  novelty == FILE_IS_NEW ? "a new stem" : "a new mix");
  }
}

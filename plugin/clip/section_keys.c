#include "clip/section_keys.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "clip/part_reader.h"
#include "setlist/section_names.h"

enum { LONGEST_CUE_FILE_S = 10 };

static bool refuse_last(const Chart* written, Error* error) {
  const Section* last = &written->form->sections[written->form->section_count - 1];
  return written->length && last->bar >= written->length
             ? fail(error, "%s begins after the song's last bar, which is %lld", last->name,
                    (long long)written->length)
             : fail(error, "%s has no end in this song, so it can only come last in the order",
                    last->name);
}

static bool arrange(Clip* clip, const Chart* written, const char* typed, Error* error) {
  if (!section_order_find(&clip->form, typed, &clip->order, error)) return false;
  Form* form = calloc(1, sizeof *form);
  if (!form) return fail_for_memory(error);
  const Chart chart = arrangement_chart(written, &clip->order, form);
  const bool is_whole = form->section_count == clip->order.count;
  clip->opening_quarters = chart_written_beats(&chart, 0) * chart.beat.grains / GRAINS_A_QUARTER;
  const bool done = is_whole ? part_arrange(clip, &chart, error) : refuse_last(written, error);
  free(form);
  return done;
}

bool cue_file_is_for(const char* path, const char* section_name) {
  char name[PATH_SIZE];
  file_bare_name(path, name);
  return texts_look_alike(name, section_name);
}

static bool cut_word(const Recording* recording, SpokenWord* word) {
  const Mix* mix = &recording->buses[BUS_HALL];
  float* sound = calloc((size_t)recording->frames + 1, sizeof *sound);
  int8_t* samples = malloc(LONGEST_WORD_FRAMES);
  for (int64_t i = 0; sound && i < recording->frames * mix->channels; i++) {
    const float scale = mix->scales[i / mix->channels / SPAN_FRAMES];
    if (scale > 0) sound[i / mix->channels] += scale * (float)mix->samples[i];
  }
  const bool is_made = sound && samples;
  *word =
      (SpokenWord){samples, is_made ? spoken_word_cut(sound, (int)recording->frames, samples) : 0};
  free(sound);
  return is_made;
}

static bool read_word(const char* path, const Decoder* decoder, SpokenWord* word, Error* error) {
  Recording* recording = decoder->create(SPEECH_RATE_HZ);
  bool is_read =
      recording ? decoder->add(recording, path, (Routing){0}, error) : fail_for_memory(error);
  is_read = is_read && (recording->frames <= (int64_t)LONGEST_CUE_FILE_S * SPEECH_RATE_HZ ||
                        fail(error, "a cue file may last up to %d seconds", LONGEST_CUE_FILE_S));
  while (is_read && !recording_is_whole(recording)) is_read = decoder->decode(recording, error);
  is_read = is_read && (cut_word(recording, word) || fail_for_memory(error));
  recording_release(recording);
  return is_read && (word->frames || fail(error, "it is silent"));
}

bool cue_file_check(const char* path, const Decoder* decoder, Error* error) {
  SpokenWord word = {0};
  const bool is_read = read_word(path, decoder, &word, error);
  free((void*)word.samples);
  return is_read;
}

// One whose section has gone is passed over.
static bool add_own_word(SectionCall* call, const ListedSong* song, const char* origin,
                         const Decoder* decoder, Error* error) {
  for (int i = 0; decoder && i < song->cue_file_count; i++) {
    const char* typed = song->cue_files[i];
    char path[PATH_SIZE];
    if (!cue_file_is_for(typed, call->name)) continue;
    if (!file_find(origin, typed, path)) return fail(error, "there is no file %.200s", typed);
    return read_word(path, decoder, &call->own, error) ||
           fail(error, "%.100s: %s", typed, error->text);
  }
  return true;
}

static bool add_calls(Clip* clip, const ListedSong* song, const char* origin,
                      const Decoder* decoder, Error* error) {
  const Form* form = &clip->form;
  clip->calls = calloc((size_t)form->section_count + 1, sizeof *clip->calls);
  if (!clip->calls) return fail_for_memory(error);
  for (int i = 0; i < form->section_count; i++) {
    if (form_name_section(form, i).nth > 1) continue;
    SectionCall* call = &clip->calls[clip->call_count++];
    memcpy(call->name, form->sections[i].name, NAME_SIZE);
    call->word = vocabulary_find(call->name);
    if (!add_own_word(call, song, origin, decoder, error)) return false;
  }
  return true;
}

bool section_keys_apply(Clip* clip, const ListedSong* song, const char* origin, AudioSupport audio,
                        int* line, Error* error) {
  if (!*song->order && !song->sends.count && song->options.cue_gain == 0) return true;
  const Chart written = clip_written_chart(clip);
  *line = song->key_lines[KEY_ORDER];
  if (*song->order && !arrange(clip, &written, song->order, error)) return false;
  clip->sends = song->sends;
  for (int i = 0; i < song->sends.count; i++) {
    const SectionSend* send = &song->sends.at[i];
    *line = send->line;
    if (!section_name_find(&clip->form, send->section.name, &clip->sends.at[i].section, error)) {
      return false;
    }
  }
  *line = song->key_lines[KEY_CUE_FILE];
  return song->options.cue_gain == 0 || add_calls(clip, song, origin, audio.decoder, error);
}

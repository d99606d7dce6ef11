#include "rig.h"

#include <ftw.h>
#include <lv2/atom/util.h>
#include <stdlib.h>

#include "midi/smf.h"

const char* const PRESET_NAMES[10] = {"click",         "shadow",  "bass",     "backing",
                                      "clock",         "visuals", "resolume", "interval",
                                      "rivest-bengio", "qlcplus"};

static Bundle bundles[PLUGIN_KINDS];

static void close_bundles(void) {
  for (PluginKind i = 0; i < PLUGIN_KINDS; i++) bundle_close(&bundles[i]);
}

const Bundle* rig_bundle(void) {
  if (bundles->world) return &bundles[PLUGIN_MIDI];
  for (PluginKind i = 0; i < PLUGIN_KINDS; i++) {
    if (!bundle_open(&bundles[i], i, &(Error){0})) abort();
  }
  if (atexit(close_bundles)) abort();
  return &bundles[PLUGIN_MIDI];
}

Rig* rig_new_at(const char* preset, double bpm, double rate_hz, uint32_t block) {
  Rig* rig = calloc(1, sizeof *rig);
  if (!rig || !(rig->host = host_new(rig_bundle(), rate_hz, false, &(Error){0}))) abort();
  CHECK(host_restore(rig->host, bundle_preset(rig_bundle(), preset, &(Error){0})));
  rig->host->quiet = true;
  rig_set(rig, "freewheel", 1);  // no OSC, unless a test asks for it
  rig->drummer = drummer_make(bpm, 7);
  rig->offline = (Offline){.host = rig->host, .block = block, .input = &rig->drummer.midi};
  return rig;
}

Rig* rig_new(const char* preset, double bpm) { return rig_new_at(preset, bpm, 48000, 256); }

Rig* rig_counted(const char* preset, double bpm, int bars) {
  Rig* rig = rig_new(preset, bpm);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
  return rig;
}

Rig* rig_as(PluginKind kind, Rig* rig) {
  Host* host = host_new(&bundles[kind], rig->host->rate_hz, false, &(Error){0});
  if (!host) abort();
  host->quiet = true;
  memcpy(host->controls, rig->host->controls, sizeof host->controls);
  host_free(rig->host);
  rig->host = rig->offline.host = host;
  return rig;
}

void rig_free(Rig* rig) {
  rig->host->out_bytes = PORT_BYTES;
  offline_silence(&rig->offline);
  CHECK_EQUAL(rig_sounding(rig), 0);
  host_free(rig->host);
  sequence_free(&rig->offline.output);
  sequence_free(&rig->drummer.midi);
  free(rig);
}

void rig_set(Rig* rig, const char* symbol, double value) {
  *host_control(rig->host, symbol) = (float)value;
}

double rig_get(const Rig* rig, const char* symbol) { return *host_control(rig->host, symbol); }

void rig_press(Rig* rig, const char* symbol) {
  rig_set(rig, symbol, 1);
  offline_block(&rig->offline, 1);
  rig_set(rig, symbol, 0);
}

void rig_until(Rig* rig, double time_s) {
  drummer_finish(&rig->drummer);
  CHECK(offline_run_until(&rig->offline, time_s));
}

void rig_play(Rig* rig) { rig_until(rig, rig->drummer.now_s - 0.08); }

double rig_beat_s(const Rig* rig, double beat) {
  const int whole = clamp_int((int)beat, 0, rig->drummer.beat_count - 2);
  const double start_s = rig->drummer.beats[whole].time_s;
  return start_s + (beat - whole) * (rig->drummer.beats[whole + 1].time_s - start_s);
}

const Notes* notes_in(const Sequence* midi, int note, double from_s, double to_s) {
  static Notes notes;
  notes.count = 0;
  for (size_t i = 0; i < midi->count && notes.count < MOST_NOTES; i++) {
    const Event* event = &midi->events[i];
    const Message message = event_message(midi, event);
    if (!is_note_on(message) || event->time_s < from_s || event->time_s >= to_s) continue;
    if (note != ANY_NOTE && message.data1 != note) continue;
    notes.at[notes.count++] =
        (Note){event->time_s, message_channel(message) + 1, message.data1, message.data2};
  }
  return &notes;
}

const Notes* rig_notes(const Rig* rig, int note, double from_s, double to_s) {
  return notes_in(&rig->offline.output, note, from_s, to_s);
}

bool rig_text_has(Rig* rig, Text wanted, const char* words) {
  Host* host = rig->host;
  host_send_signal(host, host->uris.patch_get);
  offline_block(&rig->offline, 1);
  const char* value = host_text(host, wanted);
  return value && (*words ? strstr(value, words) != NULL : !*value);
}

Readout rig_display(Rig* rig) {
  const Host* host = rig->host;
  Readout display = {0};
  host_send_signal(rig->host, host->uris.watch);
  offline_block(&rig->offline, (uint32_t)host->rate_hz / DISPLAYS_A_SECOND + 1);
  CHECK(host_display(host, &display));
  return display;
}

int rig_sounding(const Rig* rig) {
  const Sequence* output = &rig->offline.output;
  bool on[MIDI_CHANNELS][MIDI_NOTES] = {{false}};
  int count = 0;
  for (size_t i = 0; i < output->count; i++) {
    const Message message = event_message(output, &output->events[i]);
    if (!is_note(message)) continue;
    count += is_note_on(message) - on[message_channel(message)][message.data1];
    on[message_channel(message)][message.data1] = is_note_on(message);
  }
  return count;
}

int rig_count(const Rig* rig, uint8_t status) {
  const Sequence* output = &rig->offline.output;
  int count = 0;
  for (size_t i = 0; i < output->count; i++) {
    count += *event_bytes(output, &output->events[i]) == status;
  }
  return count;
}

int rig_wrong_clicks(const Rig* rig, int first, double window_s) {
  const Drummer* drummer = &rig->drummer;
  const double lead_s = rig_get(rig, "lead_ms") / 1000;
  int wrong = 0;
  int matched = 0;
  for (int beat = first; beat < drummer->beat_count; beat++) {
    const double time_s = drummer->beats[beat].time_s - lead_s;
    const int note = drummer->beats[beat].downbeat ? DOWNBEAT : BEAT;
    wrong += rig_notes(rig, note, time_s - window_s, time_s + window_s)->count != 1;
    matched += rig_notes(rig, ANY_NOTE, time_s - window_s, time_s + window_s)->count;
  }
  const double last_s = drummer->beats[drummer->beat_count - 1].time_s - lead_s;
  return wrong +
         rig_notes(rig, ANY_NOTE, drummer->beats[first].time_s - lead_s - window_s,
                   last_s + window_s)
             ->count -
         matched;
}

bool sequences_equal(const Sequence* a, const Sequence* b) {
  if (a->count != b->count || a->stored != b->stored) return false;
  for (size_t i = 0; i < a->count; i++) {
    if (a->events[i].time_s != b->events[i].time_s) return false;
  }
  return !a->count || !memcmp(a->store, b->store, a->stored);
}

static char scratch_root[] = "/tmp/forebeat-test-XXXXXX";
static int scratch_folders;

static int remove_entry(const char* path, const struct stat* status, int type, struct FTW* walk) {
  (void)status, (void)type, (void)walk;
  return remove(path);
}

static void remove_scratch(void) { nftw(scratch_root, remove_entry, 8, FTW_DEPTH | FTW_PHYS); }

const char* scratch_path(const char* folder, const char* name) {
  static char paths[4096][256];
  static int used;
  if (used == COUNT_OF(paths)) abort();
  (void)snprintf(paths[used], sizeof paths[used], "%s/%s", folder, name);
  return paths[used++];
}

const char* scratch_folder(void) {
  if (!scratch_folders++ && (!mkdtemp(scratch_root) || atexit(remove_scratch))) abort();
  return mkdtemp((char*)scratch_path(scratch_root, "XXXXXX"));
}

void write_midi_file(const char* path, const Sequence* midi) {
  FILE* file = fopen(path, "wb");
  CHECK(file && !smf_write(file, midi) && !fclose(file));
}

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "midi/ports.h"
#include "midi/smf.h"
#include "system/file.h"

static const size_t MOST_BYTES = (size_t)SMF_MOST_MEBIBYTES << 20;
static const char* const TOO_LARGE = "the file is larger than the limit of 16 MiB";
static const char* const CUT_SHORT = "the MIDI file is cut short";
static const char* const NO_MEMORY = "out of memory";

// Reading past the end gives zeros and sets `overrun`, so callers check once.
typedef struct {
  const uint8_t* at;
  size_t left;
  bool overrun;
} Cursor;

static Cursor take(Cursor* cursor, size_t size) {
  if (size > cursor->left) {
    cursor->overrun = true;
    size = cursor->left;
  }
  const Cursor taken = {cursor->at, size, false};
  cursor->at += size;
  cursor->left -= size;
  return taken;
}

static uint32_t take_number(Cursor* cursor, size_t size) {
  const Cursor bytes = take(cursor, size);
  uint32_t number = 0;
  for (size_t i = 0; i < bytes.left; i++) number = number << 8 | bytes.at[i];
  return number;
}

static uint32_t take_quantity(Cursor* cursor) {
  uint32_t quantity = 0;
  uint32_t byte = 0x80;
  for (int i = 0; i < 4 && byte & 0x80; i++) {
    byte = take_number(cursor, 1);
    quantity = quantity << 7 | (byte & 0x7F);
  }
  return quantity;
}

static bool take_tag(Cursor* cursor, const char* tag) {
  const Cursor bytes = take(cursor, 4);
  return bytes.left == 4 && !memcmp(bytes.at, tag, 4);
}

// While a file is read, an event's `quarters` holds its tick and its `time_s` its port, and meta
// events are among the rest.
typedef struct {
  Sequence* sequence;
  double tick, last_tick;
  uint8_t running_status;
  bool in_sysex;  ///< the last event is a SysEx message whose end is yet to come
  int port, port_count;
  uint64_t port_names[MOST_PORTS];  ///< their hashes
  Cursor track_name;
  unsigned track_channels;  ///< that have notes
} SmfReader;

static const char* add(SmfReader* reader, const uint8_t* bytes, size_t size) {
  reader->in_sysex = false;
  return sequence_add(reader->sequence, reader->port, reader->tick, bytes, size) ? NULL : NO_MEMORY;
}

// The first is that of tracks which name none, and of port 0.
static void choose_port(SmfReader* reader, uint32_t type, Cursor name) {
  const uint64_t hash = type == META_PORT && !*name.at ? 0 : hash_bytes(0, name.at, name.left);
  reader->port = 0;
  while (reader->port < reader->port_count && reader->port_names[reader->port] != hash) {
    reader->port++;
  }
  if (reader->port == MOST_PORTS) reader->port--;
  if (reader->port == reader->port_count) reader->port_names[reader->port_count++] = hash;
}

static const char* read_meta(SmfReader* reader, Cursor* track) {
  const uint32_t type = take_number(track, 1);
  const Cursor data = take(track, take_quantity(track));
  if (type == META_END) track->left = 0;
  if (type == META_TRACK_NAME) reader->track_name = data;
  if ((type == META_PORT || type == META_DEVICE) && data.left) choose_port(reader, type, data);
  const bool wanted = type == META_MARKER || (type == META_SIGNATURE && data.left >= 2) ||
                      (type == META_TEMPO && data.left >= 3);
  if (!wanted) return NULL;
  if (add(reader, (const uint8_t[]){SMF_META, (uint8_t)type}, 2)) return NO_MEMORY;
  return sequence_extend(reader->sequence, data.at, data.left) ? NULL : NO_MEMORY;
}

// F0 begins a SysEx message. F7 goes on with one, or else holds a message verbatim.
static const char* read_sysex(SmfReader* reader, Cursor* track, uint8_t status) {
  const Cursor data = take(track, take_quantity(track));
  if (status == MIDI_SYSEX_END && !reader->in_sysex) {
    const bool is_message = data.left && data.at[0] >= MIDI_NOTE_OFF && data.at[0] != SMF_META;
    return is_message ? add(reader, data.at, data.left) : NULL;
  }
  if (status == MIDI_SYSEX && add(reader, &status, 1)) return NO_MEMORY;
  reader->in_sysex = !data.left || data.at[data.left - 1] != MIDI_SYSEX_END;
  return sequence_extend(reader->sequence, data.at, data.left) ? NULL : NO_MEMORY;
}

static const char* read_event(SmfReader* reader, Cursor* track) {
  reader->tick += take_quantity(track);
  if (!track->left) return CUT_SHORT;
  const uint8_t status =
      *track->at & 0x80 ? (uint8_t)take_number(track, 1) : reader->running_status;
  if (!status) return "a track of the MIDI file has data with no status byte";
  if (status == SMF_META) return read_meta(reader, track);
  if (status == MIDI_SYSEX || status == MIDI_SYSEX_END) return read_sysex(reader, track, status);

  // Bare system messages have no place in a file, but some recorders leave them in.
  size_t size = status == MIDI_SONG_POSITION ? 3 : status == 0xF1 || status == 0xF3 ? 2 : 1;
  if (status < MIDI_SYSEX) {
    reader->running_status = status;
    size = message_size(status);
  }
  uint8_t bytes[3] = {status};
  for (size_t i = 1; i < size; i++) bytes[i] = (uint8_t)take_number(track, 1);
  if ((bytes[1] | bytes[2]) & 0x80) return "a track of the MIDI file has a damaged message";
  if (is_note_on(message_parse(bytes, size))) reader->track_channels |= 1U << (status & 0x0F);
  return add(reader, bytes, size);
}

static const char* add_track_name(SmfReader* reader) {
  const Cursor name = reader->track_name;
  if (!name.left || __builtin_popcount(reader->track_channels) != 1) return NULL;
  const uint8_t head[] = {SMF_META, META_TRACK_NAME,
                          (uint8_t)__builtin_ctz(reader->track_channels)};
  if (add(reader, head, sizeof head)) return NO_MEMORY;
  return sequence_extend(reader->sequence, name.at, name.left) ? NULL : NO_MEMORY;
}

static const char* read_track(SmfReader* reader, Cursor track, bool follows_last) {
  reader->tick = follows_last ? reader->last_tick : 0;
  reader->running_status = 0;
  reader->in_sysex = false;
  reader->port = 0;
  reader->track_name = (Cursor){0};
  reader->track_channels = 0;
  while (track.left) {
    const char* error = read_event(reader, &track);
    if (error || track.overrun) return error ? error : CUT_SHORT;
  }
  reader->last_tick = fmax(reader->last_tick, reader->tick);
  return add_track_name(reader);
}

double smf_quarter_s(const Sequence* metas, const Event* tempo) {
  Cursor microseconds = {event_bytes(metas, tempo) + 2, 3, false};
  return fmax(take_number(&microseconds, 3), 1) / 1e6;
}

// Turns ticks into seconds and quarter notes, and takes the meta events out.
static const char* apply_tempo_map(Sequence* sequence, Sequence* metas, uint32_t division,
                                   double last_tick) {
  const bool smpte = division & 0x8000;
  const uint32_t frames = 256 - (division >> 8);
  const double smpte_hz = (frames == 29 ? 30000.0 / 1001 : frames) * (division & 0xFF);
  double quarter_s = 0.5;
  Event change = {0};  // the last change of tempo
  double change_tick = 0;
  size_t kept = 0;
  for (size_t i = 0; i <= sequence->count; i++) {
    Event event = i < sequence->count ? sequence->events[i] : (Event){.quarters = last_tick};
    const double tick = event.quarters;
    const double since_s = (tick - change_tick) * (smpte ? 1 / smpte_hz : quarter_s / division);
    event.time_s = change.time_s + since_s;
    event.quarters = smpte ? change.quarters + since_s / quarter_s : tick / division;
    sequence->end_s = event.time_s;
    sequence->end_quarters = event.quarters;
    if (!event.size) continue;
    const uint8_t* bytes = event_bytes(sequence, &event);
    if (*bytes != SMF_META) {
      sequence->events[kept++] = event;
      continue;
    }
    if (metas && !sequence_add(metas, event.time_s, event.quarters, bytes, event.size)) {
      return NO_MEMORY;
    }
    if (bytes[1] != META_TEMPO) continue;
    quarter_s = smf_quarter_s(sequence, &event);
    change = event;
    change_tick = tick;
  }
  sequence->count = kept;
  return NULL;
}

// An RMID file keeps the MIDI file in its "data" chunk.
static Cursor unwrap_riff(Cursor file) {
  Cursor riff = file;
  if (!take_tag(&riff, "RIFF")) return file;
  take(&riff, 8);
  while (riff.left) {
    const bool is_data = take_tag(&riff, "data");
    const size_t size = __builtin_bswap32(take_number(&riff, 4));
    const Cursor chunk = take(&riff, size + size % 2);
    if (is_data) return chunk;
  }
  return file;
}

static const char* read_chunks(Cursor file, Sequence* sequence, Sequence* metas) {
  if (!file.left) return "the file is empty";
  if (!take_tag(&file, "MThd")) return "not a MIDI file";
  Cursor header = take(&file, take_number(&file, 4));
  const uint32_t type = take_number(&header, 2);
  const uint32_t tracks = take_number(&header, 2);
  const uint32_t division = take_number(&header, 2);
  if (header.overrun) return CUT_SHORT;
  if (type > 2) return "the MIDI file's type is not 0, 1 or 2";
  if (!(division & 0x8000 ? division & 0xFF : division)) return "the MIDI file's division is 0";

  SmfReader reader = {.sequence = sequence, .port_count = 1};
  for (uint32_t read = 0; read < tracks;) {
    const bool is_track = take_tag(&file, "MTrk");
    const Cursor chunk = take(&file, take_number(&file, 4));
    if (file.overrun) return CUT_SHORT;
    const char* error = is_track ? read_track(&reader, chunk, type == 2) : NULL;
    if (error) return error;
    read += is_track;
  }
  ports_join(sequence);
  sequence_sort(sequence);
  return apply_tempo_map(sequence, metas, division, reader.last_tick);
}

const char* smf_parse(const uint8_t* bytes, size_t size, Sequence* sequence, Sequence* metas) {
  *sequence = (Sequence){0};
  if (metas) *metas = (Sequence){0};
  if (size > MOST_BYTES) return TOO_LARGE;
  const char* error = read_chunks(unwrap_riff((Cursor){bytes, size, false}), sequence, metas);
  if (error) sequence_free(sequence);
  if (error && metas) sequence_free(metas);
  return error;
}

const char* smf_read(const char* path, Sequence* sequence, Sequence* metas) {
  *sequence = (Sequence){0};
  if (metas) *metas = (Sequence){0};
  FileBytes file;
  const char* error = file_read(path, MOST_BYTES + 1, &file);
  if (!error) error = smf_parse(file.bytes, file.size, sequence, metas);
  free(file.bytes);
  return error;
}

#include "web/devices/audio_thread.h"

#include <string.h>

#include "app/system/program.h"
#include "web/devices/page_rig.h"
#include "web/system/script.h"

enum { BLOCK_FRAMES = 128 };  // Web Audio's
enum { QUEUED_MESSAGES = 2048, MOST_HEARD_AT_ONCE = 128, MIC_RING_FRAMES = 1 << 14 };
enum { STACK_BYTES = 1 << 20, THREAD_LOCAL_BYTES = 1 << 12 };
static const double POLL_S = 0.001;

typedef struct {
  Ring ring;
  TimedMessage at[QUEUED_MESSAGES];
} MessageQueue;

// The linker makes this.
// NOLINTNEXTLINE(*-reserved-identifier,cert-dcl*,readability-identifier-naming)
void __wasm_init_tls(void* memory);

atomic_uint audio_connections[CLIENT_PORTS];

static struct {
  _Atomic(Live*) live;
  atomic_bool is_in_block;
  _Atomic float mic_delay_ms;
  MessageQueue in, out;

  // The audio thread's own.
  DropoutWatch dropouts;
  float mic_ring[MIC_RING_FRAMES];
  uint32_t mic_frames;
  float buffers[1 + MOST_OF_A_KIND][BLOCK_FRAMES];
} audio;

static void push(MessageQueue* queue, TimedMessage message) {
  const int i = ring_back(&queue->ring, QUEUED_MESSAGES);
  if (i < 0) return;
  queue->at[i] = message;
  ring_push(&queue->ring);
}

void audio_thread_run(Live* live) {
  if (live) audio.dropouts = (DropoutWatch){0};
  audio.live = live;
  while (!live && audio.is_in_block) program_sleep(POLL_S);
}

void audio_thread_delay_microphone(float delay_ms) { audio.mic_delay_ms = delay_ms; }

bool audio_thread_has_midi_out(void) { return ring_front(&audio.out.ring, QUEUED_MESSAGES) >= 0; }

void audio_thread_give_midi(TimedMessage message) { push(&audio.in, message); }

FOR_SCRIPTS const TimedMessage* web_take_midi(void) {
  static TimedMessage message;
  const int i = ring_front(&audio.out.ring, QUEUED_MESSAGES);
  if (i < 0) return NULL;
  message = audio.out.at[i];
  ring_pop(&audio.out.ring);
  return &message;
}

FOR_SCRIPTS unsigned web_connections(ClientPort own) { return audio_connections[own]; }

FOR_SCRIPTS void* web_audio_stack(void) {
  static _Alignas(16) char stack[STACK_BYTES];
  return stack + sizeof stack;
}

FOR_SCRIPTS void web_audio_attach(void) {
  static _Alignas(16) char thread_local_data[THREAD_LOCAL_BYTES];
  __wasm_init_tls(thread_local_data);
}

FOR_SCRIPTS float* web_audio_buffers(void) { return audio.buffers[0]; }

static void hear_microphone(Playback* playback) {
  const uint32_t late =
      (uint32_t)fmin(audio.mic_delay_ms / 1000 * playback->rate_hz, MIC_RING_FRAMES - 1);
  for (int i = 0; i < BLOCK_FRAMES; i++, audio.mic_frames++) {
    audio.mic_ring[audio.mic_frames % MIC_RING_FRAMES] = audio.buffers[0][i];
    playback->mic[i] = audio.mic_ring[(audio.mic_frames - late) % MIC_RING_FRAMES];
  }
}

// Each is heard at its own time and the input's latency, however long the page took to pass it on.
// Of what a frozen page has held up, only the ends of notes still matter.
static void hear_midi(Live* live, double start_s) {
  const double latency_s = ((Latency)live->latency).input_ms / 1000;
  for (int i = 0, heard = 0;
       heard < MOST_HEARD_AT_ONCE && (i = ring_front(&audio.in.ring, QUEUED_MESSAGES)) >= 0;
       heard++) {
    const TimedMessage* message = &audio.in.at[i];
    const double ahead_s = message->time_s + latency_s - start_s;
    const double offset = ahead_s * live->playback->rate_hz;
    if (offset >= BLOCK_FRAMES) return;
    if (ahead_s > -LONGEST_DELAY_S || is_note_off(message_parse(message->bytes, message->size))) {
      live_hear(live, (uint32_t)fmax(offset, 0), message->bytes, message->size);
    }
    ring_pop(&audio.in.ring);
  }
}

// Each is stamped with the time at which its frame's sound is heard.
static void send_midi(const Live* live, double start_s) {
  const Playback* playback = live->playback;
  const double heard_s = start_s + ((Latency)live->latency).output_ms / 1000;
  for (const BlockEvent* event = playback->midi_out.first;
       audio_connections[CLIENT_MIDI_OUT] && event < event_buffer_end(&playback->midi_out);
       event = block_event_next(event)) {
    TimedMessage message = {
        heard_s + (double)event->frame / playback->rate_hz, (uint8_t)event->size, {0}};
    const uint8_t* bytes = block_event_bytes(event);
    if (*bytes == MIDI_SYSEX ? !is_timecode(bytes, event->size)
                             : event->size > sizeof message.bytes) {
      continue;
    }
    memcpy(message.bytes, bytes, event->size);
    push(&audio.out, message);
  }
}

static void send_sound(const Playback* playback, int channels) {
  for (int output = 0; output < playback->outputs; output++) {
    const unsigned connected = audio_connections[CLIENT_AUDIO_OUT + output];
    for (int channel = 0; channel < channels; channel++) {
      for (int i = 0; connected >> channel & 1 && i < BLOCK_FRAMES; i++) {
        audio.buffers[1 + channel][i] += playback->out[output][i];
      }
    }
  }
}

// A browser asks for several blocks at once, so their times are those that the watch has settled
// on.
static void run_block(Live* live, int channels) {
  Playback* playback = live->playback;
  const double rate_hz = playback->rate_hz;
  const double length_s = BLOCK_FRAMES / rate_hz;
  const double lost_s =
      dropout_watch(&audio.dropouts, wall_now_s(), (double)playback->frame / rate_hz, length_s);
  hear_microphone(playback);
  live_begin(live, BLOCK_FRAMES, (uint32_t)fmin(round(lost_s * rate_hz), INT32_MAX), false);
  const double start_s = audio.dropouts.origin_s + (double)playback->frame / rate_hz;
  hear_midi(live, start_s);
  live_end(live, start_s + length_s);
  send_midi(live, start_s);
  send_sound(playback, channels);
}

FOR_SCRIPTS void web_audio_block(int channels) {
  memset(audio.buffers[1], 0, (size_t)channels * sizeof audio.buffers[1]);
  audio.is_in_block = true;
  Live* live = audio.live;
  if (live) run_block(live, channels);
  audio.is_in_block = false;
}

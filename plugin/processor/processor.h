// All of Forebeat behind one small set of calls: a block of sound, MIDI and timing in; sound, MIDI
// and jobs out. The plugins, the app's player and `render` each run one.
//
// A block is processor_begin(), any commands, each message in order of time, and processor_end().
// All but the first two calls here is real-time safe, and belongs to the audio thread.
#pragma once

#include "engine/controls.h"
#include "midi/event_buffer.h"
#include "session/block.h"
#include "session/loading.h"

enum { LONGEST_BLOCK = 8192 };  ///< that Forebeat's own hosts give it

/// What its owner does for it. Each but `log` is called on the audio thread.
typedef struct {
  void* context;
  /// Carries a job to another thread for loader_work(), whose result is for loading_receive().
  bool (*schedule)(void* context, const LoadJob* job, size_t size);
  void (*note_hit)(void* context, Hit hit);  ///< may be NULL
  Log log;
} ProcessorOwner;

typedef struct {
  uint32_t frames;
  const float* mic;              ///< may be NULL, or the same buffer as an output
  float* outputs[MOST_OUTPUTS];  ///< NULL from the first that is not in use
  EventBuffer midi_out;
} Block;

typedef struct Processor Processor;

/// What stage.h adds to a block. A binary that does without it needs none of its libraries.
typedef struct {
  void (*advance)(Processor* processor, uint32_t offset);  ///< in place of engine_advance()
  void (*sound_click)(Processor* processor, ClickKind kind);
  void (*say)(Processor* processor, Utterance utterance);
  bool (*reads)(const Processor* processor, const Recording* recording);  ///< still, as it fades
  void (*free)(Processor* processor);
} StageCalls;

struct Processor {
  Session session;
  ProcessorOwner owner;
  const StageCalls* stage_calls;  ///< NULL if it has only MIDI,
  struct Stage* stage;            ///< as is this

  float values[CONTROL_COUNT];  ///< of the inputs, as they were given
  Settings controls;            ///< the same, within their ranges
  bool has_new_controls;
  HostTiming timing;
  bool has_timing;
  Block block;     ///< its owner fills in the buffers
  uint32_t heard;  ///< frames of that which have been taken in
};

/// `processor` must be zeroed, and is to be freed whether or not memory runs out. `bundle` is the
/// folder that has the built-in clips.
bool processor_init(Processor* processor, ProcessorOwner owner, double rate_hz, const char* bundle);
void processor_free(Processor* processor);

/// It holds from the present frame of a block, or else from the start of the next.
void processor_set_control(Processor* processor, int control, float value);

/// For the next block only. Without it, the processor tells lost time by the clock.
void processor_set_timing(Processor* processor, HostTiming timing);

/// `midi_out` must be empty, and has its room until the block ends.
void processor_begin(Processor* processor, uint32_t frames, EventBuffer midi_out);

/// Does all that is due before a frame of the block.
void processor_advance(Processor* processor, int64_t offset);

void processor_hear(Processor* processor, int64_t offset, const uint8_t* bytes, size_t size);

/// What has gone out is then in `block`.
Status processor_end(Processor* processor);

/// What the `outputs` control asks for, as far as there are buffers for it.
Outputs processor_outputs(const Processor* processor);

/// Bypasses it and closes its thru, so that it ends every note. Call it before each of
/// SILENCING_BLOCKS blocks, which must have no input.
enum { SILENCING_BLOCKS = 3 };
void processor_silence(Processor* processor, int block);

// Commands. Texts and set lists are given by session/loading.h.

/// Presses a command's button; or turns Hold or Repeat on or off.
void processor_press(Processor* processor, Role role, bool on);

/// The next pad or footswitch gets this role.
void processor_learn(Processor* processor, Role role);

void processor_reset(Processor* processor);

/// From 0; or negative to stay with the present song.
void processor_choose_song(Processor* processor, int song, Purpose purpose);

/// As engine_choose_section() and engine_practise().
void processor_choose_section(Processor* processor, int section);
void processor_practise(Processor* processor, Practice practice);

/// After a fault, the band may be in the middle of the song. `place` is where a Readout last had
/// it, or zero.
void processor_interrupt(Processor* processor, Ramp place);

#include "track/judge.h"

#include <string.h>

#include "base/network_layer.h"
#include "track/tables/tables.h"

static const float SUREST_VERDICT = 7;  // one odd bar must not outweigh many plain ones

_Static_assert(sizeof(WrittenBeat) == BEAT_INPUTS, "each byte is an input");

BeatDigest judge_digest(const WrittenBeat* beat) {
  BeatDigest digest;
  memcpy(digest.feature, JUDGE_BEAT_BIAS, sizeof digest.feature);
  const uint8_t* inputs = (const uint8_t*)beat;
  for (int word = 0; word < BEAT_INPUTS; word += (int)sizeof(uint32_t)) {  // most are empty
    uint32_t bytes = 0;
    memcpy(&bytes, inputs + word, sizeof bytes);
    for (int i = word; bytes && i < word + (int)sizeof bytes; i++) {
      if (!inputs[i]) continue;
      layer_add(digest.feature, JUDGE_BEAT[i], 0.3F + (float)inputs[i] / UINT8_MAX, BEAT_FEATURES);
    }
  }
  digest.count = layer_rectify(digest.feature, BEAT_FEATURES, digest.positive);
  return digest;
}

void judge_context_inputs(JudgeContext context, float inputs[CONTEXT_INPUTS]) {
  memset(inputs, 0, CONTEXT_INPUTS * sizeof *inputs);
  const float span =
      logf(context.w * 60 / SLOWEST_BPM) / logf((float)FASTEST_UNCOUNTED_BPM / SLOWEST_BPM);
  const float band = clampf(span, 0, 0.999F) * (TEMPO_BANDS - 1);
  const int below = (int)band;
  inputs[below + 1] = band - (float)below;
  inputs[below] = 1 - inputs[below + 1];
  inputs[TEMPO_BANDS + context.beats_per_bar - 2] = 1;

  float* rest = &inputs[TEMPO_BANDS + MOST_BEATS - 1];
  rest[0] = (float)max_int(JUDGED_BEATS - context.beats_heard, 0) / JUDGED_BEATS;
  rest[1] = 2 * (1 - context.fit);
  rest[2] = clampf(0.25F - context.edge, 0, 2);
  rest[3] = 1;
}

void judge_verdicts(const BeatDigest beats[JUDGED_BEATS], JudgeContext context,
                    float verdicts[MOST_BEATS]) {
  float inputs[CONTEXT_INPUTS];
  judge_context_inputs(context, inputs);
  float hidden[JUDGE_HIDDEN] = {0};
  layer_apply(hidden, JUDGE_HIDDEN, JUDGE_CONTEXT[0], inputs, CONTEXT_INPUTS);
  for (int age = 0; age < min_int(context.beats_heard, JUDGED_BEATS); age++) {
    const BeatDigest* beat = &beats[age];
    layer_gather(hidden, JUDGE_HIDDEN, JUDGE_WINDOW[age][0], beat->feature, beat->positive,
                 beat->count);
  }
  memcpy(verdicts, JUDGE_OUTPUT_BIAS, MOST_BEATS * sizeof *verdicts);
  layer_apply(verdicts, MOST_BEATS, JUDGE_OUTPUT[0], hidden, JUDGE_HIDDEN);
  for (int beat = 0; beat < MOST_BEATS; beat++) {
    verdicts[beat] = clampf(verdicts[beat], -SUREST_VERDICT, SUREST_VERDICT);
  }
}

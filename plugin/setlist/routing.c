#include "setlist/routing.h"

#include "base/numbers.h"

// Outputs are from 0 here.
static Send send_to(Routing routing, int channel, int output) {
  const int pair = output / 2;
  const bool has_pair = routing.first <= 2 * pair + 1 && routing.last >= 2 * pair + 2;
  if (has_pair || pair <= BUS_EARS) return (Send){channel, (Bus)pair, (Side)(output % 2), 1};
  return (Send){channel, (Bus)output, SIDE_BOTH, 1};
}

// Channels take the outputs in turn, and those that share one are averaged.
static void spread(Routing routing, int channels, Sends* sends) {
  const int outputs = routing.last - routing.first + 1;
  for (int i = 0; i < max_int(channels, outputs); i++) {
    const int sharing = max_int((channels - i % outputs + outputs - 1) / outputs, 1);
    Send* send = &sends->at[sends->count++];
    *send = send_to(routing, i % channels, routing.first - 1 + i % outputs);
    send->gain /= (float)sharing;
  }
  if (channels == 1 && outputs == 2 && sends->at[0].bus == sends->at[1].bus) {
    sends->at[0].side = SIDE_BOTH;
    sends->count = 1;
  }
}

bool routing_sends(Routing routing, int channels, Sends* sends, Error* error) {
  const char* plural = channels == 1 ? "" : "s";
  const int outputs = routing.last - routing.first + 1;
  if (channels > MOST_OUTPUTS) {
    return fail(error, "it has %d channels, and the limit is %d", channels, MOST_OUTPUTS);
  }
  if (outputs > 2 && outputs != channels) {
    return fail(error, "it has %d channel%s, and %d-%d are %d outputs", channels, plural,
                routing.first, routing.last, outputs);
  }
  if (routing.split && channels == 1) return fail(error, "it is mono, and cannot be split");
  if (!routing.first) {
    routing.first = 1;
    routing.last = max_int(channels, 2);
  }
  sends->count = 0;
  spread(routing, channels, sends);
  if (routing.split) {
    const int click = routing.split == SPLIT_LEFT ? 0 : 1;
    sends->at[click] = (Send){click, BUS_EARS, SIDE_BOTH, 1};
    sends->at[1 - click].side = SIDE_BOTH;
  }
  for (Send* send = sends->at; send < sends->at + sends->count; send++) {
    send->gain *= gain_of_db(routing.level_db);
  }
  return true;
}

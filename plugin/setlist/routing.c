#include "setlist/routing.h"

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

// The side with the music goes out as a mono file would, and any more channels to their own
// outputs.
static void split_sides(Routing routing, int channels, Sends* sends) {
  const int aside = split_channel(routing.split);
  const bool is_own = !routing.first || channels > 2;
  spread(is_own ? (Routing){.first = 1, .last = 2} : routing, 1, sends);
  for (int i = 0; i < sends->count; i++) sends->at[i].channel = 1 - aside;
  if (split_is_to_ears(routing.split)) {
    sends->at[sends->count++] = (Send){aside, BUS_EARS, SIDE_BOTH, 1};
  }
  for (int channel = 2; channel < channels; channel++) {
    sends->at[sends->count++] = send_to((Routing){.first = 1, .last = channels}, channel, channel);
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
  sends->count = 0;
  if (routing.split) {
    split_sides(routing, channels, sends);
  } else {
    spread(routing.first ? routing : (Routing){.first = 1, .last = max_int(channels, 2)}, channels,
           sends);
  }
  return true;
}

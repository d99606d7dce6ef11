#include "decode/packet_list.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// No sound is decoded, but cover art is, and ffmpeg grumbles at that under the name of the
// picture's codec. Its other complaints have the container's name, or the file's.
static bool is_about_container(const char* line) {
  static const char* const CONTAINERS[] = {"[mov,", "[aac @", "[asf @", "[matroska,", "file:"};
  for (size_t i = 0; i < sizeof CONTAINERS / sizeof *CONTAINERS; i++) {
    if (!strncmp(line, CONTAINERS[i], strlen(CONTAINERS[i]))) return !strstr(line, "cover");
  }
  return false;
}

// A packet is listed as "stream, decoding time, playing time, duration, ...", in the ticks of a
// line like "#tb 0: 1/44100". Any other line that is no comment is a complaint.
static void read_line(const char* line, PacketList* packets) {
  static const char TICK[] = "#tb 0:";
  char* rest = NULL;
  if (!strncmp(line, TICK, strlen(TICK))) {
    const double seconds = (double)strtol(line + strlen(TICK), &rest, 10);
    packets->tick_s = *rest ? seconds / fmax((double)strtol(rest + 1, NULL, 10), 1) : 0;
  } else if (!strncmp(line, "0,", 2) && (rest = strchr(line + 2, ','))) {
    const double begins = (double)strtoll(rest + 1, &rest, 10);
    const double lasts = *rest ? (double)strtoll(rest + 1, NULL, 10) : 0;
    if (packets->end_s == 0) packets->start_s = begins * packets->tick_s;
    packets->end_s = fmax(packets->end_s, (begins + lasts) * packets->tick_s);
  } else if (*line != '#' && is_about_container(line)) {
    packets->damaged = true;
  }
}

PacketList packet_list_read(FILE* listing) {
  PacketList packets = {0};
  char* line = NULL;
  for (size_t room = 0; getline(&line, &room, listing) > 0;) read_line(line, &packets);
  free(line);
  return packets;
}

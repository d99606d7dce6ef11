// Reads ffmpeg's "framecrc" listing of a file, which tells its real length without decoding it.
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct {
  double tick_s, start_s, end_s;
  bool damaged;
} PacketList;

PacketList packet_list_read(FILE* listing);

// Runs another program, and reads what it writes. Not for the audio thread.
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "system/pipes.h"

/// Starts zeroed.
typedef struct {
  int id;
  FILE* output;
} Process;

/// Finds `words[0]` on the PATH. The list ends with NULL. The program's complaints are read along
/// with its output, or else dropped. Returns 0, or an errno.
int process_start(Process* process, const char* const* words, bool with_complaints);

/// The same for one that writes to open pipes, which it has under their own numbers.
int process_start_with_pipes(Process* process, const char* const* words, Pipes* pipes);

/// Whether a program is on the PATH.
bool process_can_find(const char* name);

/// Stops reading, and waits for the program to notice. Does nothing if none was started.
void process_end(Process* process);

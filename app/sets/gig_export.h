// A whole gig as one zip: its set list, and under `tracks`, every file that the list needs. All is
// work for a job.
#pragma once

#include "app/import/zip.h"
#include "system/folder.h"
#include "system/path.h"

#include <stdio.h>

/// Starts zeroed.
typedef struct {
  ZipWriter* zip;
  Paths paths, names;  ///< of each file: where it is, and what the zip calls it
  int next;
  FILE* file;    ///< that is being copied,
  int64_t left;  ///< and how much of it
  bool is_whole;
} GigExport;

/// Fails if any song lacks a file.
bool gig_export_begin(GigExport* gig, const char* list_path, Error* error);

/// Gives the zip's next bytes, to be freed, until it is whole.
bool gig_export_next(GigExport* gig, FileBytes* piece, Error* error);

/// Also after a failure.
void gig_export_end(GigExport* gig);

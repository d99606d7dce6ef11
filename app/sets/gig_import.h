// Takes in a zip that gig_export.h has made: as a new list, beside the one that a drop is for. It
// replaces no file. It is work for a job.
#pragma once

#include "app/sets/drops.h"

/// What the zip must be called in the drop's folder.
#define GIG_ZIP "gig.zip"

/// Whether it is just a zip of tracks. It then takes that name, to be imported as any drop is.
bool gig_zip_is_pack(const Drop* drop, const char* name);

/// Gives the new list's path. The drop is left to be cleared.
bool gig_import(const Drop* drop, char list_path[PATH_SIZE], Error* error);

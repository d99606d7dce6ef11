// Makes a request's body a file in a drop.
#pragma once

#include "app/api/request.h"
#include "app/sets/drops.h"

/// A request's context must be this, or begin with it.
typedef struct {
  Drop* drop;
  const char* name;  ///< in the drop
  Step* next;        ///< for when the file is whole; or NULL
  SafeFile file;
} Upload;

/// The drop must have been prepared.
Step upload_receive;

/// Throws away a file that is not whole.
void upload_end(Upload* upload);

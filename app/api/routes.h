// The API: a method, a path and a body, to an answer. HTTP and OSC both come in here.
#pragma once

#include "app/api/parts.h"

typedef struct {
  const char *method, *path;
  Access access;
  int64_t size;           ///< of its body; or -1 if that is not stated
  const char* name;       ///< of the file that the body is; or NULL
  double sent_s;          ///< when the user asked, by wall_now_s(); or infinity for now
  const char* body_path;  ///< where that file is already, on the lists' own disk; or NULL
} RequestHead;

/// Takes it as far as it can go without waiting. It is to be abandoned. With a `refusal`, it is
/// only answered with that. Returns NULL if memory runs out.
Request* api_begin(App* app, const RequestHead* head, const Error* refusal);

/// Makes a POST that may command, and leaves any failure to the log.
void api_tell(App* app, const char* path, const char* body);

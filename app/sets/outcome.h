// What became of something that a user asked of the app. The numbers are HTTP's. With any but the
// first, there has been a complaint.
#pragma once

#include "host-test/complain.h"

typedef enum {
  OUTCOME_DONE = 200,
  OUTCOME_WRONG = 400,
  OUTCOME_NO_KEY = 401,
  OUTCOME_FORBIDDEN = 403,
  OUTCOME_NOT_FOUND = 404,
  OUTCOME_CONFLICT = 409,  ///< with a song that is playing, or with someone else's change
  OUTCOME_NO_LENGTH = 411,
  OUTCOME_TOO_LARGE = 413,
  OUTCOME_WRONG_TYPE = 415,
  OUTCOME_UNAVAILABLE = 503,
  OUTCOME_UNWRITTEN = 507,
} Outcome;

#define REFUSE(outcome, ...) (complain(__VA_ARGS__), (Outcome)(outcome))

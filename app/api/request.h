// One request to the API, and its answer. No step of it waits: one that needs a job, an edit of the
// list or more of the body names the step that is to follow, and returns.
#pragma once

#include "app/json/json.h"
#include "app/sets/open_list.h"
#include "app/settings/access_keys.h"

enum { PART_SIZE = 64, PIECE_BYTES = 1 << 18 };

typedef struct App App;
typedef struct Request Request;

/// The request is answered once a step has failed, or has named no other.
typedef bool Step(App* app, Request* request, Error* error);

typedef enum {
  REQUEST_BUSY,
  REQUEST_READING,  ///< its asker is to give it more of the body
  REQUEST_WRITING,  ///< its asker is to take more of the file
  REQUEST_ANSWERED,
} RequestState;

struct Request {
  // What was asked.
  Access access;
  char part[PART_SIZE];       ///< of its path, where its route has a *
  char name[PATH_SIZE];       ///< of the file that its body is; or empty
  char body_path[PATH_SIZE];  ///< where that file is already, to be moved; or empty
  double sent_s;              ///< when the user asked, by wall_now_s()
  int64_t unread;             ///< bytes of the body; -1 if that is not stated
  cJSON* body;                ///< of a POST; or NULL

  // The answer.
  RequestState state;
  cJSON* answer;          ///< an empty object, to be filled in
  Error error;            ///< empty unless it has failed; the answer then has it too
  const char* file_type;  ///< of a file that it gives instead,
  int64_t file_bytes;     ///< and its size; or -1 if that is not known
  bool has_new_keys;      ///< of which the asker is to keep the one that commands

  // How far it has got.
  App* app;
  Step *next, *work;
  Job job;
  ListChange change;
  double due_s;
  uint8_t* piece;  ///< of the body or the file
  size_t piece_size, piece_taken;
  void* context;                                 ///< its handler's own, which is freed with it,
  void (*clean_up)(App* app, Request* request);  ///< after this, if it is not NULL
  bool is_abandoned;
  Request* later;
};

// For its asker.

/// Each returns how many bytes were wanted, or were ready.
size_t request_give(Request* request, const void* bytes, size_t size);
size_t request_take(Request* request, void* bytes, size_t room);

/// HTTP's, for a request with this error, which may be empty.
unsigned request_status(const Error* error);

/// To be called once, whether or not it has been answered. What it has begun is finished, and any
/// failure is then logged.
void request_abandon(Request* request);

// For its steps. Each of the first five returns true, unless memory runs out.

/// Goes on in a later turn of the loop, and after at least so long.
bool request_after_pause(Request* request, double pause_s, Step* next);

/// `work` is done on another thread, and may use only the request. `next` may be NULL.
bool request_after_work(Request* request, JobQueue* queue, Step* work, Step* next);

/// `next` is to look at how `request->change` went.
bool request_after_change(Request* request, OpenList* list, ListChange change, Step* next);

/// Goes on when `piece` has the next of the body; or with less, if the asker has gone.
bool request_after_reading(Request* request, Step* next, Error* error);

/// Goes on when the asker has taken `piece`, or has gone.
bool request_after_writing(Request* request, Step* next);

/// Gives it a zeroed context; or NULL.
void* request_make_context(Request* request, size_t size, Error* error);

/// Its part as a number from 1, or else 0.
int request_number(const Request* request);

// For the app.

/// Takes each step that need not wait.
void request_advance(Request* request);

/// Answers it with its error.
void request_refuse(Request* request);

/// Its job and its change must have ended, or have been dropped.
void request_free(Request* request);

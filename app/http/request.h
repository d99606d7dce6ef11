// One HTTP request that has been let in, and its answer.
#pragma once

#include <civetweb.h>
#include <stdint.h>
#include <stdio.h>

#include "app/http/access.h"
#include "app/http/json.h"

#define KEY_COOKIE "forebeat_key"
enum { LARGEST_BODY = 1 << 16, PART_SIZE = 64 };

typedef struct {
  struct mg_connection* connection;
  Access access;
  char part[PART_SIZE];  ///< of its path, where its route has a *
  cJSON* body;           ///< NULL if it has none
  cJSON* answer;         ///< an empty object, to be filled in
  bool is_answered;      ///< in some other way
  char headers[512];     ///< any more for the answer, each with its line end
} Request;

Outcome request_read_body(Request* request);

/// Its part as a number from 1, or else 0.
int request_number(const Request* request);

/// Returns false unless the query has that name, with a value that is text and fits.
bool request_query(const Request* request, const char* name, char* value, size_t room);

/// When the user asked for it, by wall_now_s(): as its query's `sent_ms` says, or else now.
double request_sent_s(const Request* request);

/// The size of its body, or -1 if that is not stated.
int64_t request_size(const Request* request);

/// A ReadUpload, whose context is the request.
int request_read(void* request, void* bytes, size_t room);

/// Has the browser keep a key for the requests that follow.
void request_keep_key(Request* request, const char* key);

void request_send(Request* request, Outcome outcome, const char* type, const void* bytes,
                  size_t size);

/// Frees the text.
void request_send_json(Request* request, Outcome outcome, char* text);

/// Begins an answer of so many bytes, which are to be written to the stream. That is to be closed.
FILE* request_stream(Request* request, const char* type, size_t size);

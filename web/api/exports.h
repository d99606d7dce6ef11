// The app, for web/page/app_worker.js. All is for that worker's own thread.
#pragma once

#include "app/api/request.h"

/// Returns NULL, or why it cannot start.
const char* web_start(bool was_interrupted);
void web_turn(void);

/// Its edition counts its changes. The text is NULL past the last topic.
const char* web_topic(int topic);
unsigned web_topic_edition(int topic);

/// As api_begin(), for one who may command.
Request* web_request(const char* method, const char* path, const char* name, double size,
                     double sent_s, const char* body_path);
RequestState web_request_state(const Request* request);
const char* web_request_file_type(const Request* request);
unsigned web_request_status(const Request* request);

/// As JSON, to be freed.
char* web_request_answer(Request* request);

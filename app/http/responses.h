// The answers of the API, and the page's files, as HTTP has them.
#pragma once

#include <microhttpd.h>

#include "app/api/request.h"

// Each returns NULL if memory runs out.

/// For a request that has been answered. A person who opens the page is told of a failure in plain
/// text.
struct MHD_Response* response_of_answer(Request* request, bool is_for_person);

/// NULL too if the page has no such file.
struct MHD_Response* response_of_page_file(const char* path);

/// Sends one, and lets go of it. `key` is for the browser to keep, unless it is empty.
enum MHD_Result response_send(struct MHD_Connection* connection, struct MHD_Response* response,
                              const Error* error, const char* key);

#define KEY_COOKIE "forebeat_key"

#include "app/server/osc_input.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/api/routes.h"
#include "app/system/event_loop.h"
#include "app/system/network.h"

#define PREFIX "/forebeat/"
#define CONTROL PREFIX "controls/"

enum { MOST_A_TURN = 256 };

// A message with no argument is a press.
static double number_in(const char* types, lo_arg** arguments, int count) {
  if (!count || *types == LO_TRUE) return 1;
  if (*types == LO_FALSE) return 0;
  return lo_is_numerical_type((lo_type)*types) ? (double)lo_hires_val((lo_type)*types, *arguments)
                                               : NAN;
}

// Other addresses may be meant for others.
static int obey(const char* address, const char* types, lo_arg** arguments, int count,
                lo_message message, void* app) {
  (void)message;
  const bool is_control =
      !strncmp(address, CONTROL, strlen(CONTROL)) && control_find(address + strlen(CONTROL)) >= 0;
  if (!is_control && strcmp(address, PREFIX "place") != 0) return 0;
  char path[2 * PART_SIZE];
  (void)snprintf(path, sizeof path, "/api/%s", address + strlen(PREFIX));
  char* body = json_print(cJSON_CreateNumber(number_in(types, arguments, count)));
  if (body) api_tell(app, path, body);
  free(body);
  return 0;
}

// liblo cannot be told to keep to loopback, so its socket is replaced. Nor is it let keep bundles
// for later, which anyone could fill the memory with.
static lo_server start(const OscInput* input, int port, Error* error) {
  lo_server server = lo_server_new(NULL, NULL);
  if (!server) {
    fail_as(error, FAILED_CONFLICT, "cannot listen for OSC");
    return NULL;
  }
  lo_server_enable_queue(server, 0, 0);
  lo_server_add_method(server, NULL, NULL, obey, input->app);
  if (!network_rebind(lo_server_get_socket_fd(server), port, input->is_on_lan, error)) {
    lo_server_free(server);
    return NULL;
  }
  event_loop_watch(lo_server_get_socket_fd(server));
  return server;
}

bool osc_input_listen(OscInput* input, int port, Error* error) {
  lo_server server = port && port != input->port ? start(input, port, error) : NULL;
  if (server || !port) {
    if (input->server) lo_server_free(input->server);
    input->server = server;
    input->port = port;
  }
  if (input->port == port) input->awaited_port = 0;
  return input->port == port;
}

void osc_input_retry(OscInput* input, Error* problem) {
  *problem->text = '\0';
  if (input->awaited_port && !osc_input_listen(input, input->awaited_port, problem)) {
    fail(problem, "No command can come by OSC: %s", problem->text);
  }
}

void osc_input_update(const OscInput* input) {
  for (int i = 0; input->server && i < MOST_A_TURN && lo_server_wait(input->server, 0) > 0; i++) {
    lo_server_recv_noblock(input->server, 0);
  }
}

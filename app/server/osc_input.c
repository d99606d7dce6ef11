#include "app/server/osc_input.h"

#include "app/supervisor/commands.h"
#include "app/system/network.h"
#include "system/wall_clock.h"

// A message with no argument is a press.
static double number_in(const char* types, lo_arg** arguments, int count) {
  if (!count || *types == LO_TRUE) return 1;
  if (*types == LO_FALSE) return 0;
  return lo_is_numerical_type((lo_type)*types) ? (double)lo_hires_val((lo_type)*types, *arguments)
                                               : NAN;
}

// Other addresses may be meant for others.
static int obey(const char* address, const char* types, lo_arg** arguments, int count,
                lo_message message, void* supervisor) {
  static const char CONTROL[] = "/forebeat/controls/";
  (void)message;
  const double number = number_in(types, arguments, count);
  if (!strncmp(address, CONTROL, strlen(CONTROL))) {
    const char* symbol = address + strlen(CONTROL);
    if (control_find(symbol) >= 0) command_control(supervisor, symbol, number, wall_now_s());
  }
  if (!strcmp(address, "/forebeat/place")) command_song(supervisor, number, wall_now_s());
  return 0;
}

// liblo cannot be told to keep to loopback, so its socket is replaced. Nor is it let keep bundles
// for later, which anyone could fill the memory with.
static lo_server_thread start(const OscInput* input, int port) {
  lo_server_thread thread = lo_server_thread_new(NULL, NULL);
  if (!thread) {
    complain("cannot listen for OSC");
    return NULL;
  }
  lo_server server = lo_server_thread_get_server(thread);
  lo_server_enable_queue(server, 0, 0);
  lo_server_thread_add_method(thread, NULL, NULL, obey, input->supervisor);
  if (network_rebind(lo_server_get_socket_fd(server), port, input->is_on_lan) &&
      (!lo_server_thread_start(thread) || complain("cannot start a thread for OSC"))) {
    return thread;
  }
  lo_server_thread_free(thread);
  return NULL;
}

static bool listen_on(OscInput* input, int port) {
  lo_server_thread thread = port && port != input->port ? start(input, port) : NULL;
  if (thread || !port) {
    if (input->thread) lo_server_thread_free(input->thread);
    input->thread = thread;
    input->port = port;
  }
  if (input->port == port) input->awaited_port = 0;
  return input->port == port;
}

bool osc_input_listen(OscInput* input, int port) {
  pthread_mutex_lock(&input->lock);
  const bool is_listening = listen_on(input, port);
  pthread_mutex_unlock(&input->lock);
  return is_listening;
}

void osc_input_retry(OscInput* input, LoadError* problem) {
  Complaints complaints = {0};
  pthread_mutex_lock(&input->lock);
  complain_into(&complaints);
  const bool is_well = !input->awaited_port || listen_on(input, input->awaited_port);
  complain_into(NULL);
  pthread_mutex_unlock(&input->lock);
  fail_with(problem, is_well ? "%s" : "No command can come by OSC: %s", complaints.text);
}

#include "ui/destination.h"

#include <stdio.h>
#include <stdlib.h>

#include "ui/plugin_messages.h"

void destination_format(const View* view, char text[TEXT_SIZE]) {
  const float* ip = &view->values[control_find("osc_ip_1")];
  const char* host = *view->texts[TEXT_OSC_HOST] ? view->texts[TEXT_OSC_HOST] : "127.0.0.1";
  const int port = (int)view_value(view, "osc_port");
  if (ip[0] > 0) {
    (void)snprintf(text, TEXT_SIZE, "%.0f.%.0f.%.0f.%.0f:%d", ip[0], ip[1], ip[2], ip[3], port);
  } else {
    (void)snprintf(text, TEXT_SIZE, strchr(host, ':') && *host != '[' ? "[%.255s]:%d" : "%.255s:%d",
                   host, port);
  }
}

void destination_apply(View* view, char* text) {
  char* host = text + strspn(text, " ");
  char* colon = strrchr(host, ':');
  const bool has_port = colon && (*host == '[' ? colon[-1] == ']' : colon == strchr(host, ':'));
  if (has_port) {
    char* end = NULL;
    const long port = strtol(colon + 1, &end, 10);
    if (end[strspn(end, " ")] || port < 1 || port > UINT16_MAX) {
      (void)snprintf(view->texts[TEXT_ERROR], TEXT_SIZE,
                     "The OSC port must be a number from 1 to 65535, not \"%.40s\"", colon + 1);
      return;
    }
    *colon = '\0';
    plugin_set(view, control_find("osc_port"), (float)port);
  }
  host += *host == '[';
  host[strcspn(host, "] ")] = '\0';
  plugin_set(view, control_find("osc_ip_1"), 0);  // the numbers would win over the name
  plugin_set_text(view, TEXT_OSC_HOST, host);
}

// The OSC destination as one piece of text: "host", "host:port" or "[IPv6]:port".
#pragma once

#include "ui/view.h"

void destination_format(const View* view, char text[TEXT_SIZE]);

/// Sends what was typed to the plugin, or shows what is wrong with it.
void destination_apply(View* view, char* text);

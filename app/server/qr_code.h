// An address as a QR code, by libqrencode.
#pragma once

#include "app/json/json.h"
#include "base/log.h"

/// An array of its rows, each a text of 0 for light and 1 for dark.
cJSON* qr_code_rows(const char* text);

/// In block characters, black on white whatever the terminal's own colours.
void qr_code_log(const char* text, Log log);

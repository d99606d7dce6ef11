#include "app/server/qr_code.h"

#include <qrencode.h>
#include <string.h>

enum { MARGIN = 2, WIDEST = 177 + 2 * MARGIN };

static QRcode* encode(const char* text) { return QRcode_encodeString8bit(text, 0, QR_ECLEVEL_L); }

static int is_dark(const QRcode* code, int x, int y) {
  return x >= 0 && y >= 0 && x < code->width && y < code->width &&
         code->data[y * code->width + x] & 1;
}

cJSON* qr_code_rows(const char* text) {
  QRcode* code = encode(text);
  cJSON* rows = cJSON_CreateArray();
  for (int y = 0; code && y < code->width; y++) {
    char row[WIDEST] = "";
    for (int x = 0; x < code->width; x++) row[x] = (char)('0' + is_dark(code, x, y));
    cJSON_AddItemToArray(rows, cJSON_CreateString(row));
  }
  QRcode_free(code);
  return rows;
}

void qr_code_log(const char* text, Log log) {
  static const char* const HALVES[] = {" ", "▀", "▄", "█"};
  QRcode* code = encode(text);
  for (int y = -MARGIN; code && y < code->width + MARGIN; y += 2) {
    char line[WIDEST * sizeof "█"];
    char* end = line;
    for (int x = -MARGIN; x < code->width + MARGIN; x++) {
      end = stpcpy(end, HALVES[is_dark(code, x, y) + 2 * is_dark(code, x, y + 1)]);
    }
    log_news(log, "\033[30;107m%s\033[0m", line);
  }
  QRcode_free(code);
}

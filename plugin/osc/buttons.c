#include "osc/buttons.h"

#include <string.h>

static const double HOLD_S = 0.05;  // two frames of DMX, so that a flash is seen

static OscMessage take(Buttons* buttons, int index) {
  const OscMessage release = buttons->down[index].release;
  memmove(&buttons->down[index], &buttons->down[index + 1],
          (size_t)(--buttons->count - index) * sizeof buttons->down[0]);
  return release;
}

bool buttons_press(Buttons* buttons, const OscMessage* press, double now_s, OscMessage* release) {
  int index = 0;
  while (index < buttons->count &&
         strcmp(buttons->down[index].release.address, press->address) != 0) {
    index++;
  }
  const bool was_down = index < buttons->count;
  if (was_down) *release = take(buttons, index);
  if (buttons->count == MOST_BUTTONS) return was_down;
  buttons->down[buttons->count].release = *press;
  buttons->down[buttons->count].release.value = 0;
  buttons->down[buttons->count++].at_s = now_s + HOLD_S;
  return was_down;
}

double buttons_due_s(const Buttons* buttons) {
  return buttons->count ? buttons->down[0].at_s : INFINITY;
}

OscMessage buttons_release(Buttons* buttons) { return take(buttons, 0); }

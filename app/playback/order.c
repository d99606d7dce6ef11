#include "app/playback/order.h"

#include <stddef.h>
#include <string.h>

Order order_of_control(int control, float value) {
  const Role role = control_role(control);
  if (role) return (Order){.kind = ORDER_PRESS, .number = (int)role, .value = value};
  if (control == control_find("learn")) return (Order){.kind = ORDER_LEARN, .number = (int)value};
  if (control == control_find("practice")) {
    return (Order){.kind = ORDER_PRACTICE, .practice = {(int)value, -1, 0}};
  }
  if (control == control_find("reset") && value > 0) return (Order){.kind = ORDER_RESET};
  return (Order){.kind = ORDER_CONTROL, .number = control, .value = value};
}

bool order_ends_song(const Order* order) {
  const Role role = order->kind == ORDER_PRESS ? (Role)order->number : ROLE_NONE;
  return role == ROLE_STOP || role_changes_song(role) || order->kind == ORDER_RESET ||
         (order->kind == ORDER_SONG && order->number >= 0);
}

size_t order_size(const Order* order) { return offsetof(Order, text) + strlen(order->text) + 1; }

void order_obey(const Order* order, Processor* processor) {
  switch (order->kind) {
    case ORDER_CONTROL:
      processor_set_control(processor, order->number, order->value);
      break;
    case ORDER_PRESS:
      processor_press(processor, (Role)order->number, order->value > 0);
      break;
    case ORDER_LEARN:
      processor_learn(processor, (Role)order->number);
      break;
    case ORDER_RESET:
      processor_reset(processor);
      break;
    case ORDER_TEXT:
      loading_set_text(&processor->session, (Text)order->number, order->text);
      break;
    case ORDER_LIST:
      loading_open_list(&processor->session, order->text, order->last_good, order->number);
      break;
    case ORDER_SONG:
      processor_choose_song(processor, order->number, order->purpose);
      break;
    case ORDER_SECTION:
      processor_choose_section(processor, order->number);
      break;
    case ORDER_PRACTICE:
      processor_practise(processor, order->practice);
      break;
    case ORDER_INTERRUPTION:
      processor_interrupt(processor, order->place);
      break;
    case ORDER_SIGNAL:
      if (order->purpose) processor_choose_song(processor, -1, order->purpose);
      break;
  }
}

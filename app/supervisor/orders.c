#include "app/supervisor/orders.h"

#include <string.h>

#include "base/text.h"

bool orders_send(const Orders* orders, MessageKind kind, const Order* order) {
  return channel_send(&orders->channel, (int)kind, order, order_size(order));
}

// With no songs there is a click to play to. The generated drummer is not also heard by microphone.
static float value_to_tell(const Orders* orders, int control, float value, bool has_drummer) {
  const char* symbol = CONTROLS[control].symbol;
  if (!strcmp(symbol, "player") && value == PLAYER_BACKING && !*orders->told.list) {
    return PLAYER_CLICK;
  }
  return !strcmp(symbol, "source") && has_drummer ? SOURCE_MIDI : value;
}

// The processor itself keeps an edit from the song that is playing, but not another list.
static void tell_list(Orders* orders, const PlayerSettings* wanted, const SetPlace* place,
                      bool is_in_song) {
  const char* list = place->songs ? wanted->list : "";
  const bool is_same = !strcmp(list, orders->told.list);
  if (is_same ? !*list || place->edition == orders->told_edition : is_in_song) return;
  Order order = {.kind = *list ? ORDER_LIST : ORDER_TEXT,
                 .number = *list ? wanted->song : TEXT_CLIP};
  text_copy(order.last_good, sizeof order.last_good, wanted->last_good);
  text_copy(order.text, sizeof order.text, list);
  if (!orders_send(orders, MESSAGE_ORDER, &order)) return;
  text_copy(orders->told.list, PATH_SIZE, list);
  orders->told_edition = place->edition;
}

static void tell_text(const Orders* orders, Text text, const char* value, char* told) {
  if (!strcmp(value, told)) return;
  Order order = {.kind = ORDER_TEXT, .number = (int)text};
  text_copy(order.text, sizeof order.text, value);
  if (orders_send(orders, MESSAGE_ORDER, &order)) memcpy(told, value, strlen(value) + 1);
}

static bool has_same_ports(const RigChoice* a, const RigChoice* b) {
  return !memcmp(a->ports, b->ports, sizeof a->ports) &&
         !memcmp(a->outputs.chosen, b->outputs.chosen, sizeof a->outputs.chosen);
}

void orders_tell_changes(Orders* orders, const PlayerSettings* wanted, const SetPlace* place,
                         const PlayerView* player) {
  PlayerSettings* told = &orders->told;
  tell_list(orders, wanted, place, player_is_in_song(player));
  for (int i = 0; i < CONTROL_COUNT; i++) {
    const float value = value_to_tell(orders, i, wanted->controls[i], player->report.has_drummer);
    if (value != told->controls[i] &&
        orders_send(orders, MESSAGE_ORDER, &(Order){ORDER_CONTROL, i, .value = value})) {
      told->controls[i] = value;
    }
  }
  tell_text(orders, TEXT_PADS, wanted->pads, told->pads);
  tell_text(orders, TEXT_OSC_HOST, wanted->osc_host, told->osc_host);
  if (!has_same_ports(&wanted->rig, &told->rig) &&
      channel_send(&orders->channel, MESSAGE_RIG, &wanted->rig, sizeof wanted->rig)) {
    told->rig = wanted->rig;
  }
}

void orders_begin(Orders* orders, const PlayerSettings* wanted, const SetPlace* place) {
  PlayerSettings* told = &orders->told;
  *told = *wanted;
  if (!place->songs) *told->list = '\0';
  for (int i = 0; i < CONTROL_COUNT; i++) {
    told->controls[i] = value_to_tell(orders, i, wanted->controls[i], false);
  }
  orders->told_edition = place->edition;
}

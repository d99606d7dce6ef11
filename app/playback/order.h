// One thing that another thread asks of the processor while it plays.
#pragma once

#include "app/playback/test_signal.h"

typedef enum {
  ORDER_CONTROL,  ///< sets that of this number to the value
  ORDER_PRESS,    ///< the Role of this number; or with no value, lets go of it
  ORDER_LEARN,    ///< the Role of this number
  ORDER_RESET,
  ORDER_TEXT,     ///< sets the Text of this number
  ORDER_LIST,     ///< opens the one that the text names, at the song of this number
  ORDER_SONG,     ///< chooses that of this number, if it is not negative, for the purpose
  ORDER_SECTION,  ///< chooses that of this number
  ORDER_PRACTICE,
  ORDER_INTERRUPTION,  ///< says that the band may be at the place
  ORDER_SIGNAL,        ///< plays it on the outputs whose bits the number has, perhaps to measure
} OrderKind;

typedef struct {
  OrderKind kind;
  int number;
  float value;
  double latest_s;  ///< by wall_now_s(), after which it is not obeyed; or 0 for a setting
  Purpose purpose;
  Practice practice;
  unsigned take;             ///< names a rehearsal's
  const TestSignal* signal;  ///< it must last as long as the processor runs
  Ramp place;
  char last_good[SHORT_PATH_SIZE];  ///< a copy of the list
  char text[PADS_TEXT_SIZE];
} Order;

/// Sets a control, or gives the command that it stands for.
Order order_of_control(int control, float value);

bool order_ends_song(const Order* order);

/// Without the room that its text does not use.
size_t order_size(const Order* order);

/// Obeys it, but plays no signal. For the audio thread, within a block.
void order_obey(const Order* order, Processor* processor);

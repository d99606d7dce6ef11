// What the app's one loop waits on. It is woken as something becomes ready, and not again while
// that stays so: whoever watches a socket must read all that it has.
#pragma once

/// Until it is closed. It wakes the loop when it can be read, or written again.
void event_loop_watch(int descriptor);

/// For any thread.
void event_loop_wake(void);

void event_loop_wait(double longest_s);

// Recognises a count-in: a bar of even strokes on one pad, after a silence. Real-time safe.
#pragma once

#include "song/count.h"

/// Whether a run has just become a count-in. If so, `beats` has the first downbeat at 0.
bool count_in_is_complete(const Count* count, const Style* style, Ramp* beats);

/// Whether a run that went on could still be one: the kit may come in after a whole bar.
bool count_in_may_go_on(const Count* count, const Style* style);

/// Whether a run looks like the beginning of one.
bool count_in_is_under_way(const Count* count, const Style* style, double now_s);

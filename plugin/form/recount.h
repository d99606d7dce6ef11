// A recording's grid may be at half or twice the tempo that the band counts. The count then decides
// what a beat and a bar are, and the recording keeps its own speed. Real-time safe.
#pragma once

#include "form/chart.h"

/// 1 if a tempo is about twice the written one, -1 if it is about half, and otherwise 0.
int recount_doublings(double w, double written_w);

/// The same music with its tempo doubled or halved, and as many beats in a bar as before. Each
/// section goes to the nearest bar line. The chart is given `form`, which is written over.
Chart recount_chart(const Chart* written, int doublings, Form* form);

/// The bar of a recounted chart that begins nearest to what was a tick of the written one.
int64_t recount_bar(const Chart* chart, int doublings, int64_t form_tick);

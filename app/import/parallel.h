// Shares jobs among all the cores.
#pragma once

typedef void (*Job)(void* context, int number);

/// Returns once each number below `count` has had its job done.
void parallel_for(int count, Job job, void* context);

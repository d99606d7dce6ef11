// Shares jobs among all the cores.
#pragma once

typedef void (*Share)(void* context, int number);

/// Returns once each number below `count` has had its job done.
void parallel_for(int count, Share job, void* context);

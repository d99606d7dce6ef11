// The median of some numbers. Not for the audio thread, since sorting may allocate.
#pragma once

void sort_numbers(double* numbers, int count);

/// Sorts them. Of two in the middle it gives the larger, and of none, 0.
double median_of(double* numbers, int count);

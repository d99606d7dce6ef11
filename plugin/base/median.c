#include "base/median.h"

#include <stdlib.h>

static int by_size(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

void sort_numbers(double* numbers, int count) {
  qsort(numbers, (size_t)count, sizeof *numbers, by_size);
}

double median_of(double* numbers, int count) {
  sort_numbers(numbers, count);
  return count ? numbers[count / 2] : 0;
}

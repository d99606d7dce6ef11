#include "base/median.h"

#include <stdlib.h>

static int by_size(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

double median_of(double* numbers, int count) {
  qsort(numbers, (size_t)count, sizeof *numbers, by_size);
  return count ? numbers[count / 2] : 0;
}

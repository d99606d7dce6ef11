// CUnit tests that register themselves. Each file is a suite, and a test's name is a sentence.
#pragma once

#include <CUnit/Basic.h>
#include <stdbool.h>

#include "base/numbers.h"

void check_register(const char* file, const char* name, CU_TestFunc test);
void check_between(double value, double low, double high, const char* text, const char* file,
                   unsigned line);

#define TEST(name)                                                 \
  static void name(void);                                          \
  __attribute__((constructor)) static void register_##name(void) { \
    check_register(__FILE__, #name, name);                         \
  }                                                                \
  static void name(void)

#define CHECK(condition) \
  CU_assertImplementation(!!(condition), __LINE__, #condition, __FILE__, "", CU_FALSE)

/// These print the value when they fail.
#define CHECK_BETWEEN(value, low, high) \
  check_between((double)(value), (double)(low), (double)(high), #value, __FILE__, __LINE__)
#define CHECK_NEAR(value, wanted, error) \
  CHECK_BETWEEN(value, (double)(wanted) - (error), (double)(wanted) + (error))
#define CHECK_EQUAL(value, wanted) CHECK_NEAR(value, wanted, 0)

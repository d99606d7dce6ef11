// The test runner. With an argument, it runs only the tests whose file or name contains that.
#include "check.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TESTS = 512 };

static struct {
  const char *file, *name;
  CU_TestFunc test;
} tests[MOST_TESTS];
static int count;

void check_register(const char* file, const char* name, CU_TestFunc test) {
  if (count == MOST_TESTS) abort();
  tests[count].file = file;
  tests[count].name = name;
  tests[count++].test = test;
}

void check_between(double value, double low, double high, const char* text, const char* file,
                   unsigned line) {
  char message[512] = "";
  const bool holds = value >= low && value <= high;
  if (!holds) {
    (void)snprintf(message, sizeof message, "%s is %.9g, not %.9g to %.9g", text, value, low, high);
  }
  CU_assertImplementation(holds, line, message, file, "", CU_FALSE);
}

int main(int argc, char** argv) {
  if (CU_initialize_registry() != CUE_SUCCESS) return EXIT_FAILURE;
  for (int i = 0; i < count; i++) {
    if (argc > 1 && !strstr(tests[i].file, argv[1]) && !strstr(tests[i].name, argv[1])) continue;
    CU_pSuite suite = CU_get_suite(tests[i].file);
    CU_add_test(suite ? suite : CU_add_suite(tests[i].file, NULL, NULL), tests[i].name,
                tests[i].test);
  }
  CU_basic_set_mode(CU_BRM_NORMAL);
  CU_basic_run_tests();
  const bool passed = CU_get_number_of_tests_run() && !CU_get_number_of_failures();
  CU_cleanup_registry();
  return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

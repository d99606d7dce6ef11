// The main() of the C tests. With an argument, it runs only those whose file or name contains that,
// or the one that is FILE:NAME. `--list` names them all in that form.
#include "check.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TESTS = 1000 };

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

static bool is_wanted(const char* file, const char* name, const char* word) {
  const char* colon = strchr(word, ':');
  if (!colon) return strstr(file, word) || strstr(name, word);
  return !strncmp(file, word, (size_t)(colon - word)) && !strcmp(name, colon + 1);
}

int main(int argc, char** argv) {
  const char* word = argc > 1 ? argv[1] : "";
  if (!strcmp(word, "--list")) {
    for (int i = 0; i < count; i++) printf("%s:%s\n", tests[i].file, tests[i].name);
    return EXIT_SUCCESS;
  }
  if (CU_initialize_registry() != CUE_SUCCESS) return EXIT_FAILURE;
  for (int i = 0; i < count; i++) {
    if (!is_wanted(tests[i].file, tests[i].name, word)) continue;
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

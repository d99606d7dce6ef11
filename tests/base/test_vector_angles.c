#include "../support/check.h"
#include "base/numbers.h"
#include "base/vector_angles.h"

TEST(angles_and_sines_are_those_of_the_c_library_all_round_the_circle) {
  for (int step = -300; step <= 300; step++) {
    const float turns = (float)step / 97;
    const double radians = 2 * M_PI * turns;
    const Vector angle =
        vector_angle(vector_all(3 * (float)cos(radians)), vector_all(3 * (float)sin(radians)));
    CHECK_NEAR(vector_sine(vector_all(turns))[1], sin(radians), 2e-4);
    CHECK_NEAR(wrap(angle[2] - turns, 1), 0, 1e-5);
  }
  CHECK_EQUAL(vector_angle(vector_all(0), vector_all(0))[0], 0);
}

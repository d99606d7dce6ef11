// Angles, four at a time, to about a ten-thousandth. They are in whole turns. Real-time safe.
#pragma once

#include <float.h>

#include "base/vector.h"

/// The same angle, from -1/2 to 1/2.
static inline Vector vector_within_turn(Vector turns) {
  const Vector half = vector_if(turns < 0, vector_all(-0.5F), vector_all(0.5F));
  return turns - __builtin_convertvector(__builtin_convertvector(turns + half, IntVector), Vector);
}

/// By Taylor's series.
static inline Vector vector_sine(Vector turns) {
  const Vector within = vector_within_turn(turns);
  const Vector x = 6.2831853F * vector_min(vector_max(within, -0.5F - within), 0.5F - within);
  const Vector xx = x * x;
  return x * (1 - xx * (1.0F / 6) * (1 - xx * (1.0F / 20) * (1 - xx * (1.0F / 42))));
}

/// Of a point, from -1/2 to 1/2. The polynomial is 4.4.47 of Abramowitz and Stegun.
static inline Vector vector_angle(Vector x, Vector y) {
  const Vector wide = vector_abs(x);
  const Vector high = vector_abs(y);
  const Vector t = vector_min(wide, high) / (vector_max(wide, high) + FLT_MIN);
  const Vector tt = t * t;
  const Vector radians =
      t * (0.999866F + tt * (-0.3302995F + tt * (0.180141F + tt * (-0.085133F + tt * 0.0208351F))));
  const Vector in_eighth = radians * (1 / 6.2831853F);
  const Vector in_quarter = vector_if(high > wide, 0.25F - in_eighth, in_eighth);
  const Vector in_half = vector_if(x < 0, 0.5F - in_quarter, in_quarter);
  return vector_if(y < 0, -in_half, in_half);
}

// Small arithmetic that every layer needs.
#pragma once

#include <math.h>
#include <stdint.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

static inline int min_int(int a, int b) { return a < b ? a : b; }
static inline int max_int(int a, int b) { return a > b ? a : b; }
static inline int clamp_int(int x, int low, int high) { return min_int(max_int(x, low), high); }
static inline double clamp(double x, double low, double high) {
  return x > high ? high : x > low ? x : low;  // NaN gives `low`
}
static inline float clampf(float x, float low, float high) {
  return x > high ? high : x > low ? x : low;
}
static inline float squaref(float x) { return x * x; }
static inline float gain_of_db(float db) { return powf(10, db / 20); }

/// The remainder in [0, n), for negative x too.
static inline int modulo(int64_t x, int n) { return (int)(x % n) + (x % n < 0 ? n : 0); }

/// Division that rounds down, for negative x too.
static inline int64_t floor_div(int64_t x, int n) { return x / n - (x % n < 0); }

/// The signed distance from the nearest multiple of `period`.
static inline double wrap(double x, double period) { return x - period * floor(x / period + 0.5); }

/// One step of an exponential moving average: the form of equation 14.
static inline float blend(float old, float target, float alpha) {
  return old + alpha * (target - old);
}

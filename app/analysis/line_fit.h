// The straight line that is nearest to some weighted points, by least squares.
#pragma once

/// Starts zeroed.
typedef struct {
  double weight, x, y, xx, xy;
} LineFit;

static inline void line_fit_add(LineFit* fit, double x, double y, double weight) {
  fit->weight += weight;
  fit->x += weight * x;
  fit->y += weight * y;
  fit->xx += weight * x * x;
  fit->xy += weight * x * y;
}

/// Is 0 until there are points at two places.
static inline double line_fit_slope(const LineFit* fit) {
  const double spread = fit->weight * fit->xx - fit->x * fit->x;
  return spread > 0 ? (fit->weight * fit->xy - fit->x * fit->y) / spread : 0;
}

/// The line through their centre that has another slope.
static inline double line_fit_with_slope(const LineFit* fit, double slope, double x) {
  return fit->weight > 0 ? (fit->y - slope * fit->x) / fit->weight + slope * x : 0;
}

static inline double line_fit_at(const LineFit* fit, double x) {
  return line_fit_with_slope(fit, line_fit_slope(fit), x);
}

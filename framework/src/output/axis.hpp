#pragma once

#include <string>
#include <vector>

namespace tawara {

/// A range of values laid from one pixel to another, with ticks at round values.
class Axis {
 public:
  /// Beyond this, the arithmetic would overflow.
  static constexpr double largest = 1e290;

  /// `margin` is the share of the range to add at each end. An empty or flat range is widened.
  Axis(double low, double high, double margin, int most_intervals, double from, double to);

  std::vector<double> ticks() const;
  std::string text(double tick) const;
  double pixel(double value) const { return from_ + (to_ - from_) * (value - low_) / (high_ - low_); }

 private:
  double from_, to_;
  double low_, high_;
  double step_;
};

}  // namespace tawara

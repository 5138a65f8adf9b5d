#pragma once

namespace tawara {

/// p(s) = 1 + linear s + quadratic s^2, for a stiffness whose edges spread over so many dimensions.
struct Correction {
  /// p(4), which turns the shortest wave's s = 4 into (k h)^2 = pi^2.
  static constexpr double greatest_gain = 2.4674011002723395;

  /// Edges of length h, spread evenly over d dimensions, damp a long wave too little by the share
  /// (k h)^2 / (4 (d + 2)), while s is (k h)^2 / d. On a line that makes the linear term 1/12.
  explicit constexpr Correction(int dimensions)
      : linear(dimensions / (4.0 * (dimensions + 2))), quadratic((greatest_gain - 1 - 4 * linear) / 16) {}

  double linear;
  double quadratic;
};

}  // namespace tawara

#pragma once

#include "tawara/geometry/surface_walker.hpp"

namespace tawara::conduction {

/// Cylindrical coordinates about the left cavity's long axis, found from the two endocardia alone.
class Landmarks {
 public:
  /// The axis runs from the left cavity's deepest point to the middle of its opening, or to `base`.
  /// Throws InputError if there is neither. The surfaces must outlive it.
  Landmarks(const Surface& left, const Surface& right, const std::optional<Vec3>& base);

  /// From the apex toward the base, and as long as the left cavity.
  Vec3 long_axis() const { return length_ * up_; }

  /// 0 at the apex of the left cavity and 1 at its base.
  double height_of(const Vec3& point) const { return dot(point - apex_, up_) / length_; }

  /// Heights run from 0 to 1 in each cavity. Degrees run from the middle of the septum toward the anterior
  /// wall.
  Vec3 on_left(double height, double degrees) const;
  Vec3 on_right_septum(double height, double degrees) const;
  Vec3 on_right_free_wall(double height, double degrees) const;

 private:
  Vec3 on(const Surface& surface, double height, double degrees, double radius) const;

  const Surface& left_;
  const Surface& right_;
  Vec3 apex_, up_, toward_right_;
  double length_ = 0;
  double radius_ = 0;  // of the left cavity
};

}  // namespace tawara::conduction

#pragma once

#include <vector>

#include "report/body.hpp"

namespace tawara::report {

/// What is nearest to the eye at each sample of a picture. page/render.js draws the same way in the browser.
class DepthBuffer {
 public:
  struct Sample {
    float depth = -HUGE_VALF;  // toward the eye
    float value = NAN;
    float light = 0;  // 0 where there is nothing
    bool is_line = false;
    bool is_cut = false;  // the plane of the cut is inside a volume here
  };

  /// Whatever is nearer than the cut is taken away.
  DepthBuffer(int width, int height, double cut)
      : width_(width), height_(height), cut_(cut), samples_(static_cast<std::size_t>(width) * height) {}

  /// `places` are the skin's points in samples: to the right, down, and toward the eye. The map may be null.
  void add(const Skin& skin, const std::vector<Vec3>& places, const SkinMap* map, double line_radius);

  const Sample& at(int x, int y) const { return samples_[static_cast<std::size_t>(y) * width_ + x]; }
  int width() const { return width_; }
  int height() const { return height_; }

 private:
  template <class Visit>
  void each_sample(const Bounds& bounds, double margin, const Visit& visit);

  int width_;
  int height_;
  double cut_;
  std::vector<Sample> samples_;
};

}  // namespace tawara::report

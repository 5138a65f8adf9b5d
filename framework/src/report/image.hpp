#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "output/drawing.hpp"

namespace tawara::report {

Color mixed(Color from, Color to, double share);

/// Pixels, white at first.
class Image {
 public:
  Image(int width, int height);

  int width() const { return width_; }
  int height() const { return height_; }

  /// Covers a share of one pixel. Any outside the image is ignored.
  void paint(int x, int y, Color color, double cover = 1);

  /// With smooth edges, at this many pixels to one of the drawing's.
  void draw(const Drawing& drawing, double scale);

  std::string png() const;

 private:
  void draw(const Drawing::Line& line, double scale);
  void draw(const Drawing::Text& text, double scale);

  int width_;
  int height_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace tawara::report

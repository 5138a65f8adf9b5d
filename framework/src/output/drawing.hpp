#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tawara {

/// 0xRRGGBB.
using Color = std::uint32_t;

/// From the top left corner.
struct Pixel {
  double x = 0;
  double y = 0;
};

/// Lines and text on white, which can become SVG or be painted at any resolution.
struct Drawing {
  /// A line of one point is a dot.
  struct Line {
    std::vector<Pixel> points;
    Color color = 0;
    double width = 1;
  };

  enum class Anchor { start, middle, end };
  enum class Style { plain, bold, upward };

  struct Text {
    Pixel at;  // on the baseline
    std::string text;
    Anchor anchor = Anchor::start;
    Style style = Style::plain;
  };

  static constexpr double text_size = 13;

  double width = 0;
  double height = 0;
  std::vector<Line> lines;
  std::vector<Text> texts;

  /// Places another drawing's corner here, and grows to hold it.
  void add(Drawing part, Pixel corner);
};

/// An image that can be a file or stand inside HTML.
std::string svg_of(const Drawing& drawing);

}  // namespace tawara

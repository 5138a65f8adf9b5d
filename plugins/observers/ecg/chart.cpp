#include "chart.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "tawara/output/round_step.hpp"
#include "tawara/support/index.hpp"
#include "tawara/support/text.hpp"

namespace tawara::ecg {
namespace {

// In pixels.
constexpr double panel_width = 250, panel_height = 200, margin = 10, caption_height = 20;

class Paper {
 public:
  Paper(const std::vector<Trace>& traces, double every, bool for_limbs) : every_(every) {
    for (const Trace& trace : traces) {
      duration_ = std::max(duration_, every * std::max(count(trace.values) - 1, 1));
      if (trace.is_limb_lead != for_limbs) continue;
      for (const double value : trace.values) {
        low_ = std::min(low_, 1.05 * value);
        high_ = std::max(high_, 1.05 * value);
      }
    }
    square_ms_ = round_step(duration_ / 14);
    square_mv_ = round_step((high_ - low_) / 12);
    low_ = square_mv_ * std::floor(low_ / square_mv_);
    high_ = square_mv_ * std::ceil(high_ / square_mv_);
  }

  std::string caption() const {
    return fmt::format("0 to {:g} ms in squares of {:g} ms", duration_, square_ms_);
  }

  std::string panel(const Trace& trace) const {
    std::string rules;
    for (int k = 0; k * square_ms_ <= 1.001 * duration_; ++k)
      rules += fmt::format("M{:.1f} 0V{:g}", x(k * square_ms_), panel_height);
    for (int k = 0; k * square_mv_ <= 1.001 * (high_ - low_); ++k)
      rules += fmt::format("M0 {:.1f}H{:g}", y(low_ + k * square_mv_), panel_width);
    return fmt::format(R"(<path d="{}" stroke="#f3c4c4"/><path d="M0 {:.1f}H{:g}" stroke="#d98080"/>
<polyline points="{}" fill="none" stroke="black" stroke-width="1.4" stroke-linejoin="round"/>
<text x="6" y="16" font-weight="bold">{}</text>
<text x="{:g}" y="14" text-anchor="end" font-size="10" fill="#666">{:g} mV a square</text>)",
                       rules, y(0), panel_width, points(trace.values), xml_escaped(trace.name),
                       panel_width - 4, square_mv_);
  }

 private:
  double x(double time) const { return panel_width * time / duration_; }
  double y(double value) const { return panel_height * (high_ - value) / (high_ - low_); }

  /// Of the samples in each half of a pixel's width, the lowest and the highest.
  std::string points(const std::vector<double>& values) const {
    const int batch = 1 + static_cast<int>(count(values) / (2 * panel_width));
    std::string text;
    for (int first = 0; first < count(values); first += batch) {
      const auto start = values.begin() + first;
      const auto [low, high] = std::minmax_element(start, start + std::min(batch, count(values) - first));
      for (const auto at : {std::min(low, high), std::max(low, high)}) {
        text += fmt::format("{:.1f},{:.1f} ", x(every_ * static_cast<double>(at - values.begin())), y(*at));
        if (low == high) break;
      }
    }
    return text;
  }

  double every_;
  double duration_ = 0;
  double low_ = -1e-9, high_ = 1e-9;  // so that a flat trace is not magnified until its rounding shows
  double square_ms_, square_mv_;
};

}  // namespace

std::string chart_of(const std::vector<Trace>& traces, double every) {
  const Paper paper(traces, every, false), limb_paper(traces, every, true);
  const int rows = std::max(std::min(count(traces), 3), (count(traces) + 3) / 4);
  const int columns = (count(traces) + rows - 1) / rows;
  const double width = margin + columns * (panel_width + margin);
  const double height = margin + rows * (panel_height + margin) + caption_height;
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:g}" height="{1:g}" viewBox="0 0 {0:g} {1:g}" )"
      R"(font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>)",
      width, height);
  for (int k = 0; k < count(traces); ++k) {
    const int column = k / rows, row = k % rows;
    svg += fmt::format("\n<g transform=\"translate({:g} {:g})\">{}</g>",
                       margin + column * (panel_width + margin), margin + row * (panel_height + margin),
                       (traces[k].is_limb_lead ? limb_paper : paper).panel(traces[k]));
  }
  return svg + fmt::format("\n<text x=\"{:g}\" y=\"{:g}\" font-size=\"10\">{}</text></svg>\n", margin,
                           height - margin, paper.caption());
}

}  // namespace tawara::ecg

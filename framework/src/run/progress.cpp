#include "run/progress.hpp"

#include <cmath>
#include <ostream>
#include <string>

#include <fmt/core.h>

namespace tawara {
namespace {

std::string clock_text(double seconds) {
  const long whole = std::lround(seconds);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

ProgressBar::ProgressBar(std::ostream* stream, bool redraws, double start, double duration)
    : stream_(stream), redraws_(redraws), start_(start), duration_(duration) {}

ProgressBar::~ProgressBar() {
  if (stream_ != nullptr && redraws_ && shown_share_ > 0) *stream_ << std::endl;
}

void ProgressBar::update(double time) {
  if (stream_ == nullptr) return;
  const double share = time / duration_;
  const double seconds = stopwatch_.seconds();
  const double waited = seconds - shown_seconds_;
  const bool is_due = redraws_ ? waited > 0.1 : waited > 60 || (waited > 0.5 && share >= shown_share_ + 0.1);
  if (!is_due && share < 1) return;
  shown_seconds_ = seconds;
  shown_share_ = share;

  constexpr int width = 30;
  const std::string bar(static_cast<std::size_t>(share * width), '#');
  const std::string timing = share < 1 ? clock_text(seconds * (duration_ - time) / (time - start_)) + " left"
                                       : clock_text(seconds) + " in all";
  *stream_ << fmt::format("{}[{:.<{}}] {:3.0f}%  {:.1f} of {:g} ms  {:<16}{}", redraws_ ? "\r" : "", bar,
                          width, std::floor(100 * share), time, duration_, timing, redraws_ ? "" : "\n")
           << std::flush;
}

}  // namespace tawara

#pragma once

#include <iosfwd>

#include "tawara/support/stopwatch.hpp"

namespace tawara {

/// A bar that redraws itself on a terminal, and elsewhere adds a line now and then.
class ProgressBar {
 public:
  /// With no stream it shows nothing.
  ProgressBar(std::ostream* stream, bool redraws, double start, double duration);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void update(double time);

 private:
  std::ostream* stream_;
  bool redraws_;
  double start_;
  double duration_;
  Stopwatch stopwatch_;
  double shown_seconds_ = 0;
  double shown_share_ = 0;
};

}  // namespace tawara

#pragma once

#include <string>
#include <vector>

namespace tawara::ecg {

struct Trace {
  std::string name;
  std::vector<double> values;  // in mV, at the times 0, every, 2 every, ...
  bool is_limb_lead = false;
};

/// The traces in columns of three on ruled paper, as an SVG image. The limb leads share one scale, and all
/// others another.
std::string chart_of(const std::vector<Trace>& traces, double every);

}  // namespace tawara::ecg

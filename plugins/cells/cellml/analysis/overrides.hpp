#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tawara::cellml {

/// What the user says of a model, in place of what would be found from its file.
struct Overrides {
  std::optional<std::string> voltage;
  std::optional<std::string> stimulus;  // "none" leaves the equations as they are
  std::optional<double> time_scale;
  std::optional<double> voltage_scale;
  std::optional<double> voltage_offset;
  std::optional<double> stimulus_scale;
  std::vector<std::string> fast_currents{};
};

}  // namespace tawara::cellml

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tawara/sweep/sweep.hpp"

#include "sweep/cases.hpp"

namespace tawara::sweep {

/// A case, checked as far as it can be without running.
struct Row : Case {
  std::string pipeline;  // with every default filled in; empty if it is refused
  std::string refusal;
  std::optional<int> reference;  // a row
};

struct Plan {
  /// Throws InputError if the sweep is wrongly given, or if every case is refused.
  explicit Plan(const Sweep& sweep);

  std::vector<Row> rows;            // the cases, and then the references that are not among them
  std::filesystem::path reference;  // a folder of results from elsewhere, if any
  std::vector<std::string> warnings;
};

/// The same text for pipelines that differ only in the order of keys and the spelling of numbers.
std::string identity_of(const std::string& pipeline);

}  // namespace tawara::sweep

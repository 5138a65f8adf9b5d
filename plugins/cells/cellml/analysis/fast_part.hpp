#pragma once

#include "analysis/layout.hpp"

namespace tawara::cellml {

/// What it takes to compute some of a model's currents apart from the rest.
struct FastPart {
  /// Throws InputError about "fast_currents" if the model lacks one of them.
  FastPart(const Membrane& membrane, const Layout& layout, const std::vector<std::string>& names);

  // As the layout numbers them.
  std::vector<int> currents;
  std::vector<int> states;
  std::vector<int> terms;

  /// The largest parts of their equations that change only with the other states.
  Exprs factors;
};

}  // namespace tawara::cellml

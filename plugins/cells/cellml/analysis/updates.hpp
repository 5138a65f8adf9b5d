#pragma once

#include "analysis/membrane.hpp"

namespace tawara::cellml {

/// How a state is stepped.
enum class Treatment {
  gate,      // exponentially, toward a value and at a rate that depend on V alone
  relaxing,  // the same, but they depend on other states
  plain,     // by its rate
  stiff      // linearly implicitly, together with the other stiff states
};

/// Either `rate`, or `steady` and `tau`.
struct Update {
  Expr rate;
  Expr steady;
  Expr tau;

  Exprs given() const { return rate ? Exprs{rate} : Exprs{steady, tau}; }
};

/// A state's equation as (steady - y) / tau. Empty unless it is linear in that state.
Update as_relaxation(const Membrane& membrane, int state);

/// Whether a state trades charge with V through a fixed resistance, as the voltage of T-tubules does.
bool is_coupled_to_voltage(const Membrane& membrane, int state);

/// They depend on Op::step if any state is stiff, and tend to the true ones with it.
struct Updates {
  std::vector<Update> states;
  Expr current;
};

Updates updates_of(const Membrane& membrane, const std::vector<Treatment>& treatments);

}  // namespace tawara::cellml

#pragma once

#include "tawara/simulation/domain.hpp"

namespace tawara {

/// For an integrator with a fixed step: warns if that is longer than an upstroke, as a stable one may be. The
/// cells are the domain's, or those that the integrator keeps for it. Every rank must call it.
void warn_if_step_too_long(const Domain& domain, const Cells& cells, double dt, Log& log);

}  // namespace tawara

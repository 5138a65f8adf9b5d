#pragma once

#include "tawara/output/summary.hpp"
#include "tawara/support/log.hpp"

#include "network.hpp"

namespace tawara::purkinje {

/// A single one can delay or block all that lies behind it.
void warn_of_long_segments(const Network& network, const Mesh& mesh, Log& log);

void report_network(const Network& network, const Mesh& mesh, Summary& summary);

}  // namespace tawara::purkinje

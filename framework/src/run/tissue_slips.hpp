#pragma once

#include "tawara/support/log.hpp"
#include "tawara/tissue/tissue.hpp"

namespace tawara {

/// Warns of values that are allowed, but more likely come from another unit or a decimal comma.
void warn_of_slips(const TissueEntry& entry, Log& log);

}  // namespace tawara

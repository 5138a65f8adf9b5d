#pragma once

#include <string>

#include "analysis/plan.hpp"

namespace tawara::cellml {

/// What the source exports besides a plugin's entry, whose help is what the importer found:
/// `IonicModel* (const cell::BatchOptions&, const IonicModel::Context&)`.
inline constexpr const char* factory_symbol = "tawara_make_imported_cells";

/// A cell plugin in the model form.
std::string source_of(const Membrane& membrane, const Plan& plan,
                      const std::vector<std::string>& fast_currents);

}  // namespace tawara::cellml

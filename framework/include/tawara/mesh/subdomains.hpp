#pragma once

#include "tawara/mesh/field.hpp"
#include "tawara/mesh/grid.hpp"

namespace tawara {

namespace feature {

/// A mesh stage makes a uniform box and says how it is divided, in the field of `Subdomains`.
inline constexpr const char* subdomains = "a box divided into subdomains";

}  // namespace feature

/// The division of a box into equal subdomains. The mesh is the box with all of them refined.
struct Subdomains {
  /// A uniform field, so that it passes through later stages and reaches every rank.
  static constexpr const char* field_name = "subdomains";

  GridIndex along{};  // zero along the axes that the box lacks
  int elements = 0;   // along each side of a coarse subdomain
  int level = 0;      // each level after the first halves the elements of a refined one

  int refined_elements() const { return elements << (level - 1); }

  Field as_field() const {
    return {Field::On::elements,
            5,
            {1.0 * along[0], 1.0 * along[1], 1.0 * along[2], 1.0 * elements, 1.0 * level},
            true};
  }

  static Subdomains from(const Field& field) {
    const auto number = [&](int component) { return static_cast<int>(field.at(0, component)); };
    return {{number(0), number(1), number(2)}, number(3), number(4)};
  }
};

}  // namespace tawara

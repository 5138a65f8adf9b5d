#pragma once

#include <map>
#include <string>
#include <vector>

#include "reading/library.hpp"

namespace tawara::cellml {

/// A multiple of a product of powers of base units.
struct Units {
  struct Symbol {
    std::string base;  // empty if pipelines have no way to write it
    double decade;
    double exponent;
  };

  std::string name;
  std::map<std::string, double> powers;
  double decade = 0;  // apart from the factor, so that prefixes cancel exactly
  double factor = 1;
  double zero = 0;           // in base units, of Celsius
  double stated_offset = 0;  // of a file's own units
  std::vector<Symbol> symbols;

  bool measures_as(const Units& other) const;
  /// How many of the other units one of these is.
  double in(const Units& other) const;
  /// As a pipeline writes it, such as "nS/pF"; failing that, the name.
  std::string text() const;

  bool is_time() const;
  bool is_voltage() const;
  /// Alone, or per area, volume or capacitance.
  bool is_current() const;
};

/// One of the units that CellML defines itself.
const Units& standard_units(const std::string& name);

/// Looks units up, through imports if need be.
class UnitsTable {
 public:
  explicit UnitsTable(Library& library) : library_(library) {}

  /// Those that an element, a <variable> or a <unit>, refers to.
  const Units& of(const Document& document, Element user, int depth = 0);

 private:
  const Units& defined_by(const Document& document, Element definition, int depth);

  Library& library_;
  std::map<Element, Units> known_;
  std::map<Element, std::vector<Element>> local_;  // by component
};

}  // namespace tawara::cellml

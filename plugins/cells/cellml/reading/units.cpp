#include "reading/units.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

namespace tawara::cellml {
namespace {

constexpr int deepest_definition = 100;

struct Standard {
  const char* name;
  const char* symbol;
  std::array<int, 7> powers;
  int decade = 0;
};

constexpr std::array base_names{"kilogram", "metre", "second", "ampere", "kelvin", "mole", "candela"};

// clang-format off
constexpr Standard standards[] = {
    {"dimensionless", "", {}}, {"radian", "", {}}, {"steradian", "", {}},
    {"kilogram", "", {1}}, {"gram", "", {1}, -3}, {"metre", "m", {0, 1}}, {"meter", "m", {0, 1}},
    {"litre", "L", {0, 3}, -3}, {"liter", "L", {0, 3}, -3}, {"second", "s", {0, 0, 1}},
    {"hertz", "Hz", {0, 0, -1}}, {"becquerel", "", {0, 0, -1}}, {"ampere", "A", {0, 0, 0, 1}},
    {"kelvin", "K", {0, 0, 0, 0, 1}}, {"celsius", "", {0, 0, 0, 0, 1}}, {"mole", "mol", {0, 0, 0, 0, 0, 1}},
    {"katal", "", {0, 0, -1, 0, 0, 1}}, {"candela", "", {0, 0, 0, 0, 0, 0, 1}},
    {"lumen", "", {0, 0, 0, 0, 0, 0, 1}}, {"lux", "", {0, -2, 0, 0, 0, 0, 1}}, {"coulomb", "C", {0, 0, 1, 1}},
    {"volt", "V", {1, 2, -3, -1}}, {"farad", "F", {-1, -2, 4, 2}}, {"siemens", "S", {-1, -2, 3, 2}},
    {"ohm", "Ohm", {1, 2, -3, -2}}, {"henry", "", {1, 2, -2, -2}}, {"weber", "", {1, 2, -2, -1}},
    {"tesla", "", {1, 0, -2, -1}}, {"newton", "", {1, 1, -2}}, {"pascal", "", {1, -1, -2}},
    {"joule", "J", {1, 2, -2}}, {"watt", "", {1, 2, -3}}, {"gray", "", {0, 2, -2}}, {"sievert", "", {0, 2, -2}}};

constexpr std::pair<std::string_view, int> prefixes[] = {
    {"", 0}, {"yotta", 24}, {"zetta", 21}, {"exa", 18}, {"peta", 15}, {"tera", 12}, {"giga", 9}, {"mega", 6},
    {"kilo", 3}, {"hecto", 2}, {"deka", 1}, {"deca", 1}, {"deci", -1}, {"centi", -2}, {"milli", -3}, {"micro", -6},
    {"nano", -9}, {"pico", -12}, {"femto", -15}, {"atto", -18}, {"zepto", -21}, {"yocto", -24}};
// clang-format on

const std::map<std::string, Units>& standard_table() {
  static const std::map<std::string, Units> table = [] {
    std::map<std::string, Units> all;
    for (const Standard& standard : standards) {
      Units& units = all[standard.name];
      units.name = standard.name;
      units.decade = standard.decade;
      for (std::size_t k = 0; k < base_names.size(); ++k) {
        if (standard.powers[k] != 0) units.powers[base_names[k]] = standard.powers[k];
      }
      if (!units.powers.empty()) units.symbols = {{standard.symbol, 0, 1}};
    }
    all["celsius"].zero = 273.15;
    return all;
  }();
  return table;
}

double number_of(const Document& document, Element unit, const char* attribute, double otherwise) {
  const std::string text = attribute_of(unit, attribute);
  const std::optional<double> number = text.empty() ? otherwise : real_in(text);
  if (!number) document.refuse(unit, fmt::format(R"(cannot read the {} "{}" of a unit)", attribute, text));
  return *number;
}

double prefix_of(const Document& document, Element unit) {
  const std::string text = attribute_of(unit, "prefix");
  for (const auto& [name, decade] : prefixes) {
    if (name == text) return decade;
  }
  return number_of(document, unit, "prefix", 0);
}

void multiply(Units& product, const Units& units, double prefix, double exponent, double multiplier) {
  for (const auto& [base, power] : units.powers) {
    product.powers[base] += power * exponent;
    if (std::abs(product.powers[base]) < 1e-9) product.powers.erase(base);
  }
  product.decade += (units.decade + prefix) * exponent;
  product.factor *= multiplier * std::pow(units.factor, exponent);

  constexpr std::size_t most_symbols = 8;
  std::vector<Units::Symbol> symbols = units.symbols;
  const bool takes_prefix = !symbols.empty() && symbols[0].exponent == 1;
  if (takes_prefix) symbols[0].decade += prefix;
  if (multiplier != 1 || (prefix != 0 && !takes_prefix) || symbols.size() > most_symbols)
    symbols = {{"", 0, 1}};
  for (const auto& symbol : symbols)
    product.symbols.push_back({symbol.base, symbol.decade, symbol.exponent * exponent});
}

}  // namespace

const Units& standard_units(const std::string& name) { return standard_table().at(name); }

bool Units::measures_as(const Units& other) const {
  return std::equal(powers.begin(), powers.end(), other.powers.begin(), other.powers.end(),
                    [](const auto& a, const auto& b) {
                      return a.first == b.first && std::abs(a.second - b.second) < 1e-9;
                    });
}

double Units::in(const Units& other) const {
  return factor / other.factor * std::pow(10, decade - other.decade);
}

std::string Units::text() const {
  static const std::map<double, std::string> letters{{-15, "f"}, {-12, "p"}, {-9, "n"}, {-6, "u"}, {-3, "m"},
                                                     {-2, "c"},  {-1, "d"},  {0, ""},   {3, "k"},  {6, "M"}};
  std::string above, below;
  for (const Symbol& symbol : symbols) {
    const double power = std::abs(symbol.exponent);
    if (symbol.base.empty() || letters.count(symbol.decade) == 0 || power != std::round(power)) return name;
    const std::string word =
        letters.at(symbol.decade) + symbol.base + (power == 1 ? "" : fmt::format("^{}", power));
    if (symbol.exponent > 0) above += (above.empty() ? "" : "*") + word;
    if (symbol.exponent < 0) below += "/" + word;
  }
  return (above.empty() && !below.empty() ? "1" : above) + below;
}

bool Units::is_time() const { return measures_as(standard_units("second")); }
bool Units::is_voltage() const { return measures_as(standard_units("volt")); }

bool Units::is_current() const {
  for (const auto& [per, power] : {std::pair{"metre", 0}, {"metre", 2}, {"metre", 3}, {"farad", 1}}) {
    Units current = standard_units("ampere");
    multiply(current, standard_units(per), 0, -power, 1);
    if (measures_as(current)) return true;
  }
  return false;
}

const Units& UnitsTable::of(const Document& document, Element user, int depth) {
  const std::string name = attribute_of(user, "units");
  Element component = user.parent();
  if (tag_of(component) == "units") component = component.parent();
  if (tag_of(component) == "component") {
    if (local_.count(component) == 0) local_[component] = cellml_children(component, "units");
    for (const Element own : local_[component]) {
      if (attribute_of(own, "name") == name) return defined_by(document, own, depth);
    }
  }
  if (const auto found = document.units.find(name); found != document.units.end()) {
    return defined_by(document, found->second, depth);
  }
  if (standard_table().count(name) > 0) return standard_units(name);
  const std::string parent = attribute_of(user.parent(), "name");
  document.refuse(user,
                  fmt::format(R"(the units "{}" of {} are not defined)", name,
                              tag_of(user) == "unit" ? parent : parent + "." + attribute_of(user, "name")));
}

const Units& UnitsTable::defined_by(const Document& document, Element definition, int depth) {
  if (const auto found = known_.find(definition); found != known_.end()) return found->second;
  const std::string name = attribute_of(definition, "name");
  if (is_imported(definition)) {
    const Document& source = library_.source_of(document, definition, depth);
    const std::string wanted = attribute_of(definition, "units_ref");
    if (source.units.count(wanted) == 0) {
      document.refuse(definition, fmt::format(R"({} has no units "{}")", source.file().string(), wanted));
    }
    return defined_by(source, source.units.at(wanted), depth + 1);
  }
  if (depth > deepest_definition)
    document.refuse(definition, fmt::format("the units {} are defined by themselves", name));

  Units units;
  const std::vector<Element> factors = cellml_children(definition, "unit");
  if (factors.empty()) {
    units.powers[name] = 1;
    units.symbols = {{"", 0, 1}};
  }
  for (const Element unit : factors) {
    const Units& part = of(document, unit, depth + 1);
    const double exponent = number_of(document, unit, "exponent", 1);
    multiply(units, part, prefix_of(document, unit), exponent, number_of(document, unit, "multiplier", 1));
    if (factors.size() > 1 || exponent != 1) continue;
    units.zero = part.zero;
    units.stated_offset = part.stated_offset + number_of(document, unit, "offset", 0);
  }
  units.name = name;
  return known_[definition] = std::move(units);
}

}  // namespace tawara::cellml

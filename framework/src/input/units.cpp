#include "tawara/input/units.hpp"

#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

/// Powers of ten are kept apart from the factor so that "1400 /cm" is exactly 140 /mm.
struct Unit {
  std::array<int, 7> powers{};  // meter, second, ampere, volt, mole, radian, kelvin
  int decade = 0;
  double factor = 1;

  void multiply(const Unit& other, int power) {
    for (std::size_t i = 0; i < powers.size(); ++i) powers[i] += power * other.powers[i];
    decade += power * other.decade;
    factor *= std::pow(other.factor, power);
  }
};

constexpr std::pair<std::string_view, Unit> unit_symbols[] = {
    {"m", {{1}}},
    {"s", {{0, 1}}},
    {"sec", {{0, 1}}},
    {"min", {{0, 1}, 0, 60}},
    {"Hz", {{0, -1}}},
    {"A", {{0, 0, 1}}},
    {"V", {{0, 0, 0, 1}}},
    {"C", {{0, 1, 1}}},
    {"S", {{0, 0, 1, -1}}},
    {"Ohm", {{0, 0, -1, 1}}},
    {"ohm", {{0, 0, -1, 1}}},
    {"F", {{0, 1, 1, -1}}},
    {"J", {{0, 1, 1, 1}}},
    {"L", {{3}, -3}},
    {"l", {{3}, -3}},
    {"mol", {{0, 0, 0, 0, 1}}},
    {"M", {{-3, 0, 0, 0, 1}, 3}},
    {"rad", {{0, 0, 0, 0, 0, 1}}},
    {"deg", {{0, 0, 0, 0, 0, 1}, 0, M_PI / 180}},
    {"K", {{0, 0, 0, 0, 0, 0, 1}}},
    {"%", {{}, -2}},
};

constexpr std::pair<char, int> unit_prefixes[] = {{'f', -15}, {'p', -12}, {'n', -9}, {'u', -6}, {'m', -3},
                                                  {'c', -2},  {'d', -1},  {'k', 3},  {'M', 6},  {'G', 9}};

/// Replaces the signs that word processors insert.
std::string plain_spelling(std::string_view typed) {
  constexpr std::pair<std::string_view, std::string_view> spellings[] = {
      {"\u00b5", "u"}, {"\u03bc", "u"},   {"\u00b9", "1"},   {"\u00b2", "2"},  {"\u00b3", "3"},
      {"\u207b", "-"}, {"\u2212", "-"},   {"\u00b7", "*"},   {"**", "^"},      {"\u00a0", " "},
      {"\u202f", " "}, {"\u03a9", "Ohm"}, {"\u2126", "Ohm"}, {"\u00b0", "deg"}};
  std::string text(typed);
  for (const auto& [fancy, plain] : spellings) replace_all(text, fancy, plain);
  return text;
}

Unit unit_named(std::string_view name) {
  for (const auto& [symbol, unit] : unit_symbols) {
    if (name == symbol) return unit;
  }
  for (const auto& [prefix, decade] : unit_prefixes) {
    for (auto [symbol, unit] : unit_symbols) {
      unit.decade += decade;
      if (name[0] == prefix && name.substr(1) == symbol) return unit;
    }
  }
  throw InputError(fmt::format(
      "\"{}\" is not a known unit. Units are case-sensitive SI symbols, as in mm, ms, mV, S/m or uA/cm^3.",
      name));
}

/// Reads products and quotients from left to right, with one level of parentheses.
class UnitReader {
 public:
  explicit UnitReader(std::string_view text) : whole_(text), rest_(text) {}

  Unit read() {
    const Unit unit = product(false);
    if (!rest_.empty()) fail();
    return unit;
  }

 private:
  Unit product(bool nested) {
    Unit unit;
    if (rest_.substr(0, 2) == "1/") take('1');
    for (rest_ = trimmed(rest_); !rest_.empty() && rest_[0] != ')'; rest_ = trimmed(rest_)) {
      const int sign = take('/') ? -1 : 1;
      if (sign > 0 && !take('*')) take('.');
      rest_ = trimmed(rest_);
      const Unit factor = !nested && take('(') ? group() : symbol();
      unit.multiply(factor, sign * power());
    }
    return unit;
  }

  Unit group() {
    const Unit unit = product(true);
    if (!take(')')) fail();
    return unit;
  }

  Unit symbol() {
    const auto is_letter = [](unsigned char c) { return std::isalpha(c) != 0 || c == '%'; };
    std::size_t length = 0;
    while (length < rest_.size() && is_letter(rest_[length])) ++length;
    if (length == 0) fail();
    const Unit unit = unit_named(rest_.substr(0, length));
    rest_.remove_prefix(length);
    return unit;
  }

  int power() {
    const bool announced = take('^');
    int exponent = 1;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), exponent);
    if ((announced && error != std::errc()) || error == std::errc::result_out_of_range) fail();
    if (exponent < -9 || exponent > 9) fail();
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return exponent;
  }

  bool take(char c) {
    if (rest_.empty() || rest_[0] != c) return false;
    rest_.remove_prefix(1);
    return true;
  }

  [[noreturn]] void fail() const {
    throw InputError(fmt::format("cannot read the unit \"{}\". Write it like uF/cm^2 or 1/mm.", whole_));
  }

  std::string_view whole_;
  std::string_view rest_;
};

}  // namespace

std::optional<double> value_in(std::string_view text, std::string_view unit) {
  const std::string plain = plain_spelling(text);
  std::string_view rest = trimmed(plain);
  if (!rest.empty() && rest[0] == '+') rest.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
  if (error != std::errc() || !std::isfinite(value)) {
    throw InputError(fmt::format("\"{}\" does not begin with a finite number.", text));
  }
  rest = trimmed(rest.substr(static_cast<std::size_t>(end - rest.data())));
  if (rest.empty()) return value;
  if (rest[0] == ',') {
    throw InputError(fmt::format("\"{}\" has a comma. Write a decimal point, and no separators.", text));
  }

  Unit ratio = UnitReader(rest).read();
  ratio.multiply(UnitReader(unit).read(), -1);
  if (ratio.powers != Unit().powers) return std::nullopt;
  const double scale = std::pow(10.0, std::abs(ratio.decade));
  value = ratio.factor * (ratio.decade < 0 ? value / scale : value * scale);
  if (!std::isfinite(value)) throw InputError(fmt::format("\"{}\" is too large.", text));
  return value;
}

}  // namespace tawara

#include "algebra/expression.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "tawara/support/error.hpp"
#include "tawara/support/index.hpp"

#include "algebra/arithmetic.hpp"

namespace tawara::cellml {
namespace {

constexpr std::size_t most_nodes = 2'000'000;

Level level_of(Op op, const Exprs& operands) {
  if (op == Op::number || op == Op::parameter) return Level::constant;
  if (op == Op::voltage) return Level::voltage;
  if (operands.empty() || op == Op::tabulated) return Level::state;
  Level level = Level::constant;
  for (const Expr operand : operands) level = std::max(level, operand->level);
  return level;
}

}  // namespace

Expr Graph::apply(Op op, Exprs operands, int index) {
  const auto is_number = [](Expr operand) { return operand.is(Op::number); };
  if (op != Op::named && std::all_of(operands.begin(), operands.end(), is_number)) {
    std::array<double, 3> x{};
    for (int k = 0; k < count(operands); ++k) x[k] = operands[k]->value;
    return number(value_of(op, index, x[0], x[1], x[2]));
  }
  if (const Expr shorter = shortened(op, operands)) return shorter;
  if (op == Op::add || op == Op::multiply) std::sort(operands.begin(), operands.end());
  return stored(op, index, 0, std::move(operands));
}

Expr Graph::shortened(Op op, const Exprs& operands) {
  const Expr a = operands.front(), b = operands.back(), none;
  switch (op) {
    case Op::add:
      return a.is(0) ? b : b.is(0) ? a : none;
    case Op::subtract:
      return b.is(0) ? a : a.is(0) ? -b : none;
    case Op::multiply:
      if (a.is(-1) || b.is(-1)) return a.is(-1) ? -b : -a;
      [[fallthrough]];
    case Op::both:
      return a.is(0) || b.is(1) ? a : b.is(0) || a.is(1) ? b : none;
    case Op::either:
      return a.is(1) || b.is(0) ? a : b.is(1) || a.is(0) ? b : none;
    case Op::divide:
      return a.is(0) || b.is(1) ? a : b.is(-1) ? -a : none;
    case Op::negate:
      return a.is(Op::negate) ? a[0] : none;
    case Op::power:
      return b.is(1) ? a : b.is(0) ? number(1) : b.is(0.5) ? call("sqrt", a) : none;
    case Op::select:
      return a.is(0) || operands[1] == b ? b : a.is(1) ? operands[1] : none;
    default:
      return none;
  }
}

Expr Graph::stored(Op op, int index, double value, Exprs operands) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  Expr& known = known_[{op, index, bits, operands}];
  if (known) return known;
  if (nodes_.size() == most_nodes) {
    throw InputError("the model needs more than " + std::to_string(most_nodes) + " operations");
  }
  const Level level = level_of(op, operands);
  known = Expr(&nodes_.emplace_back(Node{op, index, value, std::move(operands), level, count(nodes_), this}));
  return known;
}

Expr combine(Op op, Expr a, Expr b) { return a.graph().apply(op, {a, b}); }
Expr operator-(Expr a) { return a.graph().apply(Op::negate, {a}); }
Expr select(Expr condition, Expr yes, Expr no) { return yes.graph().apply(Op::select, {condition, yes, no}); }

Expr sign_of(Expr x) {
  Graph& graph = x.graph();
  return select(combine(Op::less, x, graph.number(0)), graph.number(-1), graph.number(1));
}

const std::vector<Function>& functions() {
  static const std::vector<Function> all{
      {"exp", std::exp},     {"log", std::log},     {"sqrt", std::sqrt},   {"abs", std::fabs},
      {"floor", std::floor}, {"ceil", std::ceil},   {"trunc", std::trunc}, {"tgamma", std::tgamma},
      {"sin", std::sin},     {"cos", std::cos},     {"tan", std::tan},     {"asin", std::asin},
      {"acos", std::acos},   {"atan", std::atan},   {"sinh", std::sinh},   {"cosh", std::cosh},
      {"tanh", std::tanh},   {"asinh", std::asinh}, {"acosh", std::acosh}, {"atanh", std::atanh}};
  return all;
}

Expr call(std::string_view function, Expr argument) {
  int index = 0;
  while (functions().at(index).name != function) ++index;
  return argument.graph().apply(Op::function, {argument}, index);
}

bool is_call(Expr expression, std::string_view function) {
  return expression.is(Op::function) && functions()[expression->index].name == function;
}

}  // namespace tawara::cellml

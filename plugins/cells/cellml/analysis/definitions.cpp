#include "analysis/definitions.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/support/index.hpp"
#include "tawara/support/text.hpp"

#include "algebra/calculus.hpp"

namespace tawara::cellml {
namespace {

bool is_input(const Variable& variable) {
  return attribute_of(variable.element, "public_interface") == "in" ||
         attribute_of(variable.element, "private_interface") == "in";
}

class Matcher {
 public:
  Matcher(const Model& model, const Equations& equations, Graph& graph)
      : model_(model),
        graph_(graph),
        definitions_(model.variables().size()),
        integrated_(definitions_.size()) {
    integrated_[set_of(equations.time)] = true;
    Exprs sides;
    for (const Equation& equation : equations.list)
      sides.insert(sides.end(), {equation.left, equation.right});
    for (const Expr part : parts_of(sides)) {
      if (part.is(Op::rate)) integrated_[set_of(part->index)] = true;
    }
    for (int variable = 0; variable < count(definitions_); ++variable) read_initial_value(variable);
    match(equations.list);
    for (const bool inputs : {false, true}) {
      for (int variable = 0; variable < count(definitions_); ++variable) {
        if (of(variable).owner < 0 && is_input(model.variables()[variable]) == inputs)
          of(variable).owner = variable;
      }
    }
  }

  const std::vector<Definition>& definitions() const { return definitions_; }

 private:
  int set_of(int variable) const { return model_.variables()[variable].set; }
  Definition& of(int variable) { return definitions_[set_of(variable)]; }

  void read_initial_value(int index) {
    const Variable& variable = model_.variables()[index];
    const std::string text = attribute_of(variable.element, "initial_value");
    if (text.empty()) return;
    if (of(index).initial) {
      model_.refuse(index, "has an initial value, and so has " + model_.full_name(of(index).owner) +
                               ", to which it is connected");
    }
    const auto& siblings = model_.components()[variable.component].variables;
    const std::optional<double> number = real_in(text);
    if (!number && siblings.count(text) == 0) {
      model_.refuse(
          index,
          fmt::format(R"(has the initial value "{}", which is neither a number nor a variable)", text));
    }
    of(index).owner = index;
    of(index).initial = number ? graph_.number(*number) : graph_.leaf(Op::variable, siblings.at(text));
  }

  /// Whether a part is a leaf that still needs an equation.
  bool is_unknown(Expr part) {
    if (part.is(Op::rate)) return !of(part->index).rate;
    return is_open(part) && !of(part->index).initial && !is_input(model_.variables()[part->index]);
  }

  bool is_open(Expr part) {
    return part.is(Op::variable) && !integrated_[set_of(part->index)] && !of(part->index).value;
  }

  Exprs unknowns_of(const Equation& equation) {
    Exprs parts = parts_of({equation.left, equation.right});
    parts.erase(std::remove_if(parts.begin(), parts.end(), [&](Expr part) { return !is_unknown(part); }),
                parts.end());
    return parts;
  }

  void define(Expr leaf, Expr value) {
    Definition& definition = of(leaf->index);
    const bool is_rate = leaf.is(Op::rate);
    if (definition.owner < 0) definition.owner = leaf->index;
    (is_rate ? definition.rate : definition.value) =
        converted(model_, value, leaf->index, definition.owner, is_rate);
  }

  bool solve(const Equation& equation, Expr unknown) {
    const Line line = as_line(equation.right - equation.left, unknown);
    if (!line.slope || line.slope.is(0)) return false;
    define(unknown, line.offset / -line.slope);
    return true;
  }

  /// Most equations have their unknown alone on the left. Any other must be linear in the one unknown that
  /// the rest leave it.
  void match(std::vector<Equation> pending) {
    const auto settle = [&](const auto& settles) {
      const std::size_t before = pending.size();
      pending.erase(std::remove_if(pending.begin(), pending.end(), settles), pending.end());
      return pending.size() < before;
    };
    const auto by_left_side = [&](const Equation& equation, bool applies) {
      if (applies) define(equation.left, equation.right);
      return applies;
    };
    const auto by_solving = [&](const Equation& equation) {
      const Exprs unknowns = unknowns_of(equation);
      return unknowns.size() == 1 && solve(equation, unknowns[0]);
    };
    const auto by_rate = [&](const Equation& equation) {
      const Exprs parts = parts_of({equation.left});
      const auto rate =
          std::find_if(parts.begin(), parts.end(), [&](Expr x) { return x.is(Op::rate) && is_unknown(x); });
      return rate != parts.end() && solve(equation, *rate);
    };
    // An equation x = y may be there to define y, so it waits for the others.
    settle([&](const Equation& e) {
      return by_left_side(e, is_unknown(e.left) && !is_unknown(e.right) && !contains_self(e));
    });
    settle([&](const Equation& e) { return by_left_side(e, is_unknown(e.left) && !contains_self(e)); });
    settle(by_rate);
    while (settle(by_solving)) continue;
    // Some files give a first guess to a variable that has an equation.
    settle([&](const Equation& e) { return by_left_side(e, is_unknown(e.left) || is_open(e.left)); });
    if (!pending.empty()) refuse(pending[0]);
  }

  static bool contains_self(const Equation& equation) { return contains({equation.right}, equation.left); }

  [[noreturn]] void refuse(const Equation& equation) {
    std::vector<std::string> names;
    for (const Expr unknown : unknowns_of(equation)) names.push_back(model_.full_name(unknown->index));
    std::string message = fmt::format(
        "this equation cannot be solved for {}. Algebraic loops and nonlinear equations are not supported.",
        join(names));
    if (names.empty()) {
      const Exprs parts = parts_of({equation.left, equation.right});
      const auto leaf = std::find_if(parts.begin(), parts.end(), is_reference);
      message = leaf == parts.end()
                    ? "this equation has no variable"
                    : model_.full_name((*leaf)->index) +
                          " is defined more than once, or by an implicit equation, which is not supported";
    }
    model_.components()[equation.component].document->refuse(equation.element, message);
  }

  const Model& model_;
  Graph& graph_;
  std::vector<Definition> definitions_;
  std::vector<bool> integrated_;  // time and the states
};

}  // namespace

std::vector<Definition> definitions_of(const Model& model, const Equations& equations, Graph& graph) {
  return Matcher(model, equations, graph).definitions();
}

Expr converted(const Model& model, Expr value, int from, int to, bool is_rate) {
  const Units &given = *model.variables()[from].units, &wanted = *model.variables()[to].units;
  const double shift =
      is_rate || given.zero == wanted.zero ? 0 : (given.zero - wanted.zero) * Units().in(wanted);
  return given.in(wanted)*value + shift;
}

}  // namespace tawara::cellml

#include "reading/mathml.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "tawara/support/index.hpp"
#include "tawara/support/text.hpp"

namespace tawara::cellml {
namespace {

template <class T>
using ByTag = std::map<std::string_view, T>;

const ByTag<double> constants{{"pi", M_PI}, {"exponentiale", M_E},  {"true", 1},
                              {"false", 0}, {"infinity", HUGE_VAL}, {"notanumber", NAN}};

const ByTag<std::string_view> plain_functions{
    {"exp", "exp"},       {"ln", "log"},       {"abs", "abs"},     {"floor", "floor"}, {"ceiling", "ceil"},
    {"sin", "sin"},       {"cos", "cos"},      {"tan", "tan"},     {"sinh", "sinh"},   {"cosh", "cosh"},
    {"tanh", "tanh"},     {"arcsin", "asin"},  {"arccos", "acos"}, {"arctan", "atan"}, {"arcsinh", "asinh"},
    {"arccosh", "acosh"}, {"arctanh", "atanh"}};
const ByTag<std::string_view> reciprocals{{"sec", "cos"},   {"csc", "sin"},   {"cot", "tan"},
                                          {"sech", "cosh"}, {"csch", "sinh"}, {"coth", "tanh"}};
const ByTag<std::string_view> of_reciprocals{{"arcsec", "acos"},   {"arccsc", "asin"},
                                             {"arccot", "atan"},   {"arcsech", "acosh"},
                                             {"arccsch", "asinh"}, {"arccoth", "atanh"}};

/// With whether the operands change places.
const ByTag<std::pair<Op, bool>> relations{{"eq", {Op::equal, false}},       {"neq", {Op::not_equal, false}},
                                           {"lt", {Op::less, false}},        {"gt", {Op::less, true}},
                                           {"leq", {Op::less_equal, false}}, {"geq", {Op::less_equal, true}}};

Expr as_number(Expr x) { return x.is_condition() ? select(x, x.graph().number(1), x.graph().number(0)) : x; }

Expr as_condition(Expr x) {
  if (x.is(Op::select) && x[1].is(1) && x[2].is(0)) return x[0];
  return combine(Op::not_equal, x, x.graph().number(0));
}

/// The operators that take any number of operands.
const ByTag<Expr (*)(Expr, Expr)> folds{
    {"plus", [](Expr a, Expr b) { return a + b; }},
    {"times", [](Expr a, Expr b) { return a * b; }},
    {"min", [](Expr a, Expr b) { return select(combine(Op::less, b, a), b, a); }},
    {"max", [](Expr a, Expr b) { return select(combine(Op::less, a, b), b, a); }},
    {"and", [](Expr a, Expr b) { return as_number(combine(Op::both, as_condition(a), as_condition(b))); }},
    {"or", [](Expr a, Expr b) { return as_number(combine(Op::either, as_condition(a), as_condition(b))); }},
    {"xor", [](Expr a, Expr b) {
       return as_number(combine(Op::not_equal, as_number(as_condition(a)), as_number(as_condition(b))));
     }}};

/// The text of an element, in the pieces that <sep/> cuts it into.
std::vector<std::string> pieces_of(Element element) {
  std::vector<std::string> pieces(1);
  for (const Element child : element) {
    if (child.type() == pugi::node_element) pieces.emplace_back();
    pieces.back() += trimmed(child.value());
  }
  return pieces;
}

/// Looks through the <semantics> that annotates an expression.
Element content_of(Element element) {
  while (tag_of(element) == "semantics" && !elements_in(element).empty()) element = elements_in(element)[0];
  return element;
}

/// Reads the equations of one component. Truth is 1 or 0.
class MathReader {
 public:
  MathReader(const Model& model, int component, Graph& graph, Equations& equations)
      : model_(model),
        index_(component),
        component_(model.components()[component]),
        graph_(graph),
        equations_(equations) {}

  void read_equation(Element element) {
    equation_ = element;
    const std::vector<Element> parts = elements_in(element);
    if (tag_of(element) != "apply" || parts.size() != 3 || tag_of(parts[0]) != "eq") {
      refuse(element, "expected an equation: <apply>, <eq/> and two sides");
    }
    equations_.list.push_back({read(parts[1]), read(parts[2]), index_, element});
  }

 private:
  [[noreturn]] void refuse(Element element, std::string_view message) const {
    const Element subject = equation_.find_node(
        [](Element node) { return tag_of(node) == "ci" && tag_of(node.parent()) != "bvar"; });
    component_.document->refuse(element, fmt::format("in the equation of {}.{}: {}", component_.name,
                                                     pieces_of(subject)[0], message));
  }

  Expr read(Element annotated) {
    const Element element = content_of(annotated);
    const std::string_view tag = tag_of(element);
    if (tag == "ci") return graph_.leaf(Op::variable, variable_in(element));
    if (tag == "cn") return graph_.number(read_number(element));
    if (tag == "apply") return read_application(element);
    if (tag == "piecewise") return read_piecewise(element);
    if (constants.count(tag) == 0)
      refuse(element, fmt::format("the MathML element <{}> is not supported", tag));
    return graph_.number(constants.at(tag));
  }

  std::vector<Element> children_of(Element element, int expected) const {
    std::vector<Element> children = elements_in(element);
    if (count(children) != expected) {
      refuse(element,
             fmt::format("<{}> must hold {} elements, not {}", tag_of(element), expected, children.size()));
    }
    return children;
  }

  int variable_in(Element element) const {
    if (tag_of(element) != "ci") refuse(element, "a derivative must be of one variable, by one variable");
    const std::string name = join(pieces_of(element), " ");
    const auto found = component_.variables.find(name);
    if (found == component_.variables.end())
      refuse(element, fmt::format(R"(the component has no variable "{}")", name));
    return found->second;
  }

  double read_number(Element element) const {
    const std::string type = attribute_of(element, "type"), base = attribute_of(element, "base");
    const std::vector<std::string> pieces = pieces_of(element);
    if (!base.empty() && base != "10") refuse(element, "numbers must be written in base 10");
    std::optional<double> number;
    if (pieces.size() == 1) number = real_in(pieces[0]);
    if (pieces.size() == 2 && type == "e-notation") number = real_in(join(pieces, "e"));
    if (pieces.size() == 2 && type == "rational" && real_in(pieces[0]) && real_in(pieces[1])) {
      number = *real_in(pieces[0]) / *real_in(pieces[1]);
    }
    if (!number) refuse(element, fmt::format(R"(cannot read the number "{}")", join(pieces, " ")));
    return *number;
  }

  /// With no <otherwise>, the last piece also fills the gaps, such as the point between V < a and V > a.
  Expr read_piecewise(Element element) {
    Expr result;
    std::vector<std::pair<Expr, Expr>> pieces;
    for (const Element piece : elements_in(element)) {
      if (tag_of(piece) == "piece") {
        const std::vector<Element> parts = children_of(piece, 2);
        const Expr value = read(parts[0]);
        pieces.emplace_back(as_condition(read(parts[1])), value);
      } else if (tag_of(piece) == "otherwise" && !result) {
        result = read(children_of(piece, 1)[0]);
      } else {
        refuse(piece, fmt::format("<{}> is out of place in <piecewise>", tag_of(piece)));
      }
    }
    for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
      result = result ? select(piece->first, piece->second, result) : piece->second;
    }
    if (!result) refuse(element, "<piecewise> is empty");
    return result;
  }

  Expr read_derivative(Element element) {
    int by = -1, of = -1;
    const auto take = [&](Element part, int& variable) {
      if (tag_of(part) == "degree") {
        if (!read(children_of(part, 1)[0]).is(1)) refuse(part, "only first derivatives are supported");
      } else if (tag_of(part) != "diff") {
        variable = variable_in(variable < 0 ? content_of(part) : element);
      }
    };
    for (const Element part : elements_in(element)) {
      if (tag_of(part) != "bvar") take(part, of);
      for (const Element inner : elements_in(tag_of(part) == "bvar" ? part : Element())) take(inner, by);
    }
    if (by < 0 || of < 0) refuse(element, "a derivative must be of one variable, by one variable");
    if (equations_.time < 0) equations_.time = by;
    const Variable &time = model_.variables()[equations_.time], &own_time = model_.variables()[by];
    if (time.set != own_time.set) {
      refuse(element, fmt::format("derivatives are taken by both {} and {}, which are not connected",
                                  model_.full_name(equations_.time), model_.full_name(by)));
    }
    return own_time.units->in(*time.units) * graph_.leaf(Op::rate, of);
  }

  Expr read_application(Element element) {
    const std::vector<Element> parts = elements_in(element);
    if (parts.empty()) refuse(element, "<apply> is empty");
    const std::string_view tag = tag_of(parts[0]);
    if (tag == "diff") return read_derivative(element);
    Exprs operands;
    Expr qualifier;
    for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
      if ((tag == "root" && tag_of(*part) == "degree") || (tag == "log" && tag_of(*part) == "logbase")) {
        qualifier = read(children_of(*part, 1)[0]);
      } else {
        operands.push_back(read(*part));
      }
    }
    Expr result;
    if (operands.size() == 1) result = of_one(tag, operands[0], qualifier);
    if (operands.size() == 2) result = of_two(tag, operands[0], operands[1]);
    if (!result && !operands.empty()) result = of_many(tag, operands);
    if (!result) {
      refuse(parts[0], fmt::format("the MathML element <{}> with {} operand{} is not supported", tag,
                                   operands.size(), operands.size() == 1 ? "" : "s"));
    }
    return result;
  }

  Expr of_one(std::string_view tag, Expr x, Expr qualifier) {
    if (plain_functions.count(tag) > 0) return call(plain_functions.at(tag), x);
    if (reciprocals.count(tag) > 0) return 1 / call(reciprocals.at(tag), x);
    if (of_reciprocals.count(tag) > 0) return call(of_reciprocals.at(tag), 1 / x);
    if (tag == "minus") return -x;
    if (tag == "not") return as_number(combine(Op::equal, x, graph_.number(0)));
    if (tag == "factorial") return call("tgamma", x + 1);
    if (tag == "root") return combine(Op::power, x, 1 / (qualifier ? qualifier : graph_.number(2)));
    if (tag == "log") return call("log", x) / call("log", qualifier ? qualifier : graph_.number(10));
    return {};
  }

  static Expr of_two(std::string_view tag, Expr a, Expr b) {
    if (tag == "minus") return a - b;
    if (tag == "divide") return a / b;
    if (tag == "power") return a.is(M_E) ? call("exp", b) : combine(Op::power, a, b);
    if (tag == "quotient") return call("trunc", a / b);
    if (tag == "rem") return a - b * call("trunc", a / b);
    return {};
  }

  Expr of_many(std::string_view tag, const Exprs& operands) {
    if (folds.count(tag) > 0)
      return std::accumulate(operands.begin() + 1, operands.end(), operands[0], folds.at(tag));
    if (relations.count(tag) == 0 || operands.size() < 2) return {};
    const auto [op, reversed] = relations.at(tag);
    Expr all = graph_.number(1);
    for (int k = 1; k < count(operands); ++k) {
      const Expr a = operands[k - 1], b = operands[k];
      all = combine(Op::both, all, reversed ? combine(op, b, a) : combine(op, a, b));
    }
    return as_number(all);
  }

  const Model& model_;
  int index_;
  const Component& component_;
  Graph& graph_;
  Equations& equations_;
  Element equation_;
};

}  // namespace

Equations read_equations(const Model& model, Graph& graph) {
  Equations equations;
  for (int component = 0; component < count(model.components()); ++component) {
    MathReader reader(model, component, graph, equations);
    for (const Element block : elements_in(model.components()[component].element)) {
      if (tag_of(block) != "math") continue;
      for (const Element equation : elements_in(block)) reader.read_equation(content_of(equation));
    }
  }
  if (equations.time < 0) model.refuse("the model has no differential equation");
  return equations;
}

}  // namespace tawara::cellml

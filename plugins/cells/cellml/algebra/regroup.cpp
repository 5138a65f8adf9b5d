#include "algebra/regroup.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "algebra/calculus.hpp"

namespace tawara::cellml {
namespace {

/// Higher powers and longer products are left as they are written.
constexpr int highest_power = 8;
constexpr int highest_degree = 64;

/// Factors with their whole exponents.
using Factors = std::map<Expr, int>;

struct Product {
  double number = 1;
  Factors constant;
  Factors voltage;  // as they were written; the others are regrouped
  Factors varying;

  Product& multiply(const Product& other, int power) {
    number *= std::pow(other.number, power);
    for (const auto group : {&Product::constant, &Product::voltage, &Product::varying}) {
      for (const auto& [factor, exponent] : other.*group) {
        Factors& own = this->*group;
        own[factor] += exponent * power;
        if (own[factor] == 0) own.erase(factor);
      }
    }
    return *this;
  }

  int degree() const {
    int sum = 0;
    for (const Factors* group : {&constant, &voltage, &varying}) {
      for (const auto& factor : *group) sum += std::abs(factor.second);
    }
    return sum;
  }
};

Product of_varying(Factors factors) { return {1, {}, {}, std::move(factors)}; }

bool is_sum(Expr part) { return part.is(Op::add) || part.is(Op::subtract); }

/// Such a part can be multiplied through without fear of overflow.
bool is_polynomial(Expr expression) {
  const Exprs parts = parts_of({expression}, &Expr::is_constant);
  return std::all_of(parts.begin(), parts.end(), [](Expr part) {
    return part.is_constant() || part.is(Op::state) || is_sum(part) || part.is(Op::multiply) ||
           part.is(Op::negate);
  });
}

class Regrouper {
 public:
  /// Sums and products of `columns`, which are tabulated in any case, are computed and not tabulated too.
  Regrouper(const Exprs& roots, bool tabulate, std::set<Expr> columns)
      : graph_(roots[0].graph()), tabulate_(tabulate), columns_(std::move(columns)) {
    const Exprs parts = parts_of(roots, &Expr::is_constant);
    for (const Expr root : roots) ++uses_[root].all;
    for (const Expr part : parts) {
      for (const Expr operand : part->operands) ++uses_[operand].all;
      if (part.is(Op::divide)) ++uses_[part[1]].as_divisor;
    }
    for (const Expr part : parts) products_[part] = shared(part, with_column(product_of(part)));
  }

  Expr result(Expr part) { return written(products_.at(part)); }

 private:
  struct Uses {
    int all = 0;
    int as_divisor = 0;
  };

  bool only_divides(Expr part) { return uses_[part].all == uses_[part].as_divisor; }

  Product product_of(Expr part) {
    if (part.is(Op::number)) return {part->value, {}, {}, {}};
    if (part.is_constant()) return {1, {{part, 1}}, {}, {}};
    if (const auto product = as_product(part); product && product->degree() <= highest_degree)
      return *product;
    if (tabulate_ && part->level == Level::voltage && !part.is_condition()) {
      if (is_cheap(part)) cheap_[part] = rebuilt(part);
      return {1, {}, {{part, 1}}, {}};
    }
    if (is_sum(part) && only_divides(part)) return over_common_denominator(part);
    return of_varying({{rebuilt(part), 1}});
  }

  std::optional<Product> as_product(Expr part) {
    const auto operand = [&](int k) { return products_.at(part[k]); };
    if (part.is(Op::negate)) return Product{-1, {}, {}, {}}.multiply(operand(0), 1);
    if (part.is(Op::multiply)) return operand(0).multiply(operand(1), 1);
    if (part.is(Op::divide)) return operand(0).multiply(operand(1), -1);
    if (!part.is(Op::power) || !part[1].is(Op::number)) return {};
    const double exponent = part[1]->value;
    if (exponent != std::round(exponent) || std::abs(exponent) > highest_power) return {};
    return Product().multiply(operand(0), static_cast<int>(exponent));
  }

  Product with_column(Product product) {
    if (are_cheap(product.voltage)) return product;
    const Expr column = quotient(graph_.number(1), product.voltage);
    if (columns_.count(column) == 0) return product;
    product.voltage = {{column, 1}};
    cheap_[column] = graph_.apply(Op::tabulated, {column});
    return product;
  }

  /// What is used twice is computed once, but for the factors that cost nothing to carry along.
  Product shared(Expr part, Product product) {
    if (uses_[part].all < 2 || product.varying.empty()) return product;
    const int sign = only_divides(part) ? -1 : 1;
    product.varying = {{written(Product().multiply(of_varying(product.varying), sign)), sign}};
    return product;
  }

  /// Turns x / (a + b / c) into x c / (a c + b), which has one division.
  Product over_common_denominator(Expr sum) {
    Factors common;
    for (const Expr term : sum->operands) {
      for (const auto& [factor, exponent] : products_.at(term).varying) {
        if (exponent < 0 && is_polynomial(factor)) common[factor] = std::min(common[factor], exponent);
      }
    }
    const auto cleared = [&](int k) {
      return written(Product(products_.at(sum[k])).multiply(of_varying(common), -1));
    };
    const Expr first = cleared(0), second = cleared(1);
    return of_varying({{combine(sum->op, first, second), 1}}).multiply(of_varying(common), 1);
  }

  bool are_cheap(const Factors& voltage) const {
    return std::all_of(voltage.begin(), voltage.end(), [&](const auto& factor) {
      return factor.second > 0 && cheap_.count(factor.first) > 0;
    });
  }

  bool is_cheap(Expr part) {
    const auto at_hand = [&](Expr term) { return are_cheap(products_.at(term).voltage); };
    return part.is(Op::voltage) || (is_sum(part) && at_hand(part[0]) && at_hand(part[1]));
  }

  Expr rebuilt(Expr part) {
    if (part->operands.empty()) return part;
    Exprs operands;
    for (const Expr operand : part->operands) operands.push_back(result(operand));
    const Expr x = operands[0];
    if (is_call(part, "tanh")) return 1 - 2 / (call("exp", 2 * x) + 1);
    if (is_call(part, "log") && x.is(Op::divide) && x[0].is_constant()) {
      // A Nernst potential needs no division.
      const Expr sign = sign_of(x[0]);
      return call("log", sign * x[0]) - call("log", sign * x[1]);
    }
    return graph_.apply(part->op, operands, part->index);
  }

  Expr quotient(Expr numerator, const Factors& factors) {
    Expr denominator = graph_.number(1);
    for (const auto& [factor, exponent] : factors) {
      Expr& side = exponent > 0 ? numerator : denominator;
      Expr square = factor;
      for (int rest = std::abs(exponent); rest > 0; rest /= 2, square = square * square) {
        if (rest % 2 == 1) side = side * square;
      }
    }
    return numerator / denominator;
  }

  Expr written(Product product) {
    if (are_cheap(product.voltage)) {
      for (const auto& [factor, exponent] : product.voltage) product.varying[cheap_.at(factor)] += exponent;
    } else {
      ++product.varying[graph_.apply(Op::tabulated, {quotient(graph_.number(1), product.voltage)})];
    }
    return quotient(quotient(graph_.number(product.number), product.constant), product.varying);
  }

  Graph& graph_;
  bool tabulate_;
  std::set<Expr> columns_;
  std::map<Expr, Uses> uses_;
  std::map<Expr, Product> products_;
  std::map<Expr, Expr> cheap_;  // parts that depend on V alone but need no new column, regrouped
};

}  // namespace

Exprs regrouped(const Exprs& roots, bool tabulate) {
  const auto pass = [&](std::set<Expr> columns) {
    Regrouper regrouper(roots, tabulate, std::move(columns));
    Exprs results;
    for (const Expr root : roots) results.push_back(regrouper.result(root));
    return results;
  };
  std::set<Expr> columns;
  for (const Expr part : parts_of(pass({}))) {
    if (part.is(Op::tabulated) && !is_sum(part[0])) columns.insert(part[0]);
  }
  return pass(std::move(columns));
}

}  // namespace tawara::cellml

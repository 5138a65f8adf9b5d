#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string_view>
#include <tuple>
#include <vector>

namespace tawara::cellml {

// clang-format off
enum class Op {
  number,
  parameter, state,  // by the index of their variable
  voltage, stimulus,
  step,              // the length of the step being taken
  unblocked,         // the share of a current that no drug blocks
  variable, rate,    // not yet replaced by their definitions
  named, tabulated,  // marks, whose value is their operand's
  add, subtract, multiply, divide, negate, power, function, select,
  less, less_equal, equal, not_equal, both, either  // conditions, whose value is 0 or 1
};
// clang-format on

/// What an expression's value changes with, besides the parameters.
enum class Level { constant, voltage, state };

class Graph;
struct Node;

/// An expression. Those that are written alike are the same node, and so compare equal.
class Expr {
 public:
  Expr() = default;
  explicit Expr(const Node* node) : node_(node) {}

  const Node* operator->() const { return node_; }
  explicit operator bool() const { return node_ != nullptr; }
  bool operator==(Expr other) const { return node_ == other.node_; }
  bool operator!=(Expr other) const { return node_ != other.node_; }
  /// The order of creation, which is the same in every run.
  bool operator<(Expr other) const;

  Expr operator[](int operand) const;
  bool is(Op op) const;
  bool is(double number) const;
  bool is_condition() const;
  bool is_constant() const;
  Graph& graph() const;

 private:
  const Node* node_ = nullptr;
};

using Exprs = std::vector<Expr>;

struct Node {
  Op op;
  int index;
  double value;
  Exprs operands;
  Level level;
  int id;
  Graph* graph;
};

/// Owns expressions. It folds numbers, and drops terms that are zero and factors that are one.
class Graph {
 public:
  Graph() = default;
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;

  Expr number(double value) { return stored(Op::number, 0, value, {}); }
  Expr leaf(Op op, int index = 0) { return stored(op, index, 0, {}); }
  Expr apply(Op op, Exprs operands, int index = 0);

  std::size_t size() const { return nodes_.size(); }

 private:
  Expr shortened(Op op, const Exprs& operands);
  Expr stored(Op op, int index, double value, Exprs operands);

  std::deque<Node> nodes_;
  std::map<std::tuple<Op, int, std::uint64_t, Exprs>, Expr> known_;
};

inline bool Expr::operator<(Expr other) const { return node_->id < other->id; }
inline Expr Expr::operator[](int operand) const { return node_->operands[operand]; }
inline bool Expr::is(Op op) const { return node_->op == op; }
inline bool Expr::is(double number) const { return is(Op::number) && node_->value == number; }
inline bool Expr::is_condition() const { return node_->op >= Op::less; }
inline bool Expr::is_constant() const { return node_->level == Level::constant; }
inline Graph& Expr::graph() const { return *node_->graph; }

Expr combine(Op op, Expr a, Expr b);
Expr operator-(Expr a);
inline Expr operator+(Expr a, Expr b) { return combine(Op::add, a, b); }
inline Expr operator-(Expr a, Expr b) { return combine(Op::subtract, a, b); }
inline Expr operator*(Expr a, Expr b) { return combine(Op::multiply, a, b); }
inline Expr operator/(Expr a, Expr b) { return combine(Op::divide, a, b); }
inline Expr operator+(Expr a, double b) { return a + a.graph().number(b); }
inline Expr operator-(double a, Expr b) { return b.graph().number(a) - b; }
inline Expr operator*(double a, Expr b) { return b.graph().number(a) * b; }
inline Expr operator/(double a, Expr b) { return b.graph().number(a) / b; }
Expr select(Expr condition, Expr yes, Expr no);
/// -1 below zero, and otherwise 1.
Expr sign_of(Expr x);

/// A function of one number, by its name in <cmath>.
struct Function {
  std::string_view name;
  double (*value)(double);
};

const std::vector<Function>& functions();
Expr call(std::string_view function, Expr argument);
bool is_call(Expr expression, std::string_view function);

}  // namespace tawara::cellml

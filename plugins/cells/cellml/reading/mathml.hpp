#pragma once

#include "algebra/expression.hpp"
#include "reading/model.hpp"

namespace tawara::cellml {

/// A leaf that stands for a variable or its rate, until its definition replaces it.
inline bool is_reference(Expr part) { return part.is(Op::variable) || part.is(Op::rate); }

/// In terms of the leaves Op::variable and Op::rate. A rate is per unit of `Equations::time`.
struct Equation {
  Expr left;
  Expr right;
  int component;
  Element element;
};

struct Equations {
  std::vector<Equation> list;
  int time = -1;  // the variable of the first derivative
};

Equations read_equations(const Model& model, Graph& graph);

}  // namespace tawara::cellml

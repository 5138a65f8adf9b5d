#include "algebra/calculus.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "tawara/support/index.hpp"

namespace tawara::cellml {
namespace {

bool jumps(Expr part) {
  return part.is_condition() || is_call(part, "floor") || is_call(part, "ceil") || is_call(part, "trunc");
}

Expr slope_of_function(Expr f) {
  const Expr x = f[0];
  if (is_call(f, "exp")) return f;
  if (is_call(f, "log")) return 1 / x;
  if (is_call(f, "sqrt")) return 0.5 / f;
  if (is_call(f, "tanh")) return 1 - f * f;
  if (is_call(f, "abs")) return sign_of(x);
  // The others are rare, and no use of a slope needs it exactly.
  constexpr double reach = 1e-6;
  const auto at = [&](double shift) { return f.graph().apply(Op::function, {x + shift}, f->index); };
  return (0.5 / reach) * (at(reach) - at(-reach));
}

/// The chain rule: `d` holds the derivatives of the operands.
Expr chained(Expr f, const Exprs& d) {
  switch (f->op) {
    case Op::add:
    case Op::subtract:
    case Op::negate:
      return f.graph().apply(f->op, d);
    case Op::multiply:
      return d[0] * f[1] + f[0] * d[1];
    case Op::divide:
      return (d[0] - f * d[1]) / f[1];
    case Op::power:
      return f[1] * combine(Op::power, f[0], f[1] + -1) * d[0] + f * call("log", f[0]) * d[1];
    case Op::function:
      return slope_of_function(f) * d[0];
    case Op::select:
      return select(f[0], d[1], d[2]);
    default:
      return d[0];
  }
}

/// Gives each part a new expression, from the part and from what its operands were given.
Exprs mapped(const Exprs& roots, const std::function<Expr(Expr, const Exprs&)>& image_of) {
  std::unordered_map<int, Expr> image;
  const auto images = [&](Exprs parts) {
    for (Expr& part : parts) part = image[part->id];
    return parts;
  };
  for (const Expr part : parts_of(roots)) image[part->id] = image_of(part, images(part->operands));
  return images(roots);
}

}  // namespace

Exprs parts_of(const Exprs& roots, const Predicate& is_opaque) {
  Exprs parts;
  std::unordered_set<int> seen;
  std::vector<std::pair<Expr, int>> path;  // with the operand to visit next
  const auto enter = [&](Expr part) {
    if (!seen.insert(part->id).second) return;
    path.emplace_back(part, is_opaque && is_opaque(part) ? count(part->operands) : 0);
  };
  for (const Expr root : roots) {
    for (enter(root); !path.empty();) {
      auto& [part, next] = path.back();
      if (next < count(part->operands)) {
        enter(part[next++]);
      } else {
        parts.push_back(part);
        path.pop_back();
      }
    }
  }
  return parts;
}

bool contains(const Exprs& roots, Expr part, const Predicate& is_opaque) {
  const Exprs parts = parts_of(roots, is_opaque);
  return std::find(parts.begin(), parts.end(), part) != parts.end();
}

Exprs rewritten(const Exprs& roots, const std::function<Expr(Expr, Expr)>& change) {
  return mapped(roots, [&](Expr part, const Exprs& operands) {
    return change(part,
                  operands == part->operands ? part : part.graph().apply(part->op, operands, part->index));
  });
}

Exprs substituted(const Exprs& roots, const std::map<Expr, Expr>& replacements) {
  return rewritten(roots, [&](Expr old, Expr rebuilt) {
    const auto found = replacements.find(old);
    return found != replacements.end() ? found->second : rebuilt;
  });
}

Exprs unnamed(const Exprs& roots) {
  return rewritten(roots,
                   [](Expr /*old*/, Expr rebuilt) { return rebuilt.is(Op::named) ? rebuilt[0] : rebuilt; });
}

Exprs derivatives(const Exprs& roots, Expr by, const Predicate& is_held) {
  const Expr zero = by.graph().number(0), one = by.graph().number(1);
  return mapped(roots, [&](Expr part, const Exprs& d) {
    if (part == by) return one;
    const bool flat = std::all_of(d.begin(), d.end(), [](Expr slope) { return slope.is(0); });
    return flat || jumps(part) || (is_held && is_held(part)) ? zero : chained(part, d);
  });
}

Line as_line(Expr expression, Expr x) {
  const Exprs parts = parts_of({expression});
  Exprs jumping;
  std::copy_if(parts.begin(), parts.end(), std::back_inserter(jumping), jumps);
  const Expr slope = derivative(expression, x);
  jumping.push_back(slope);
  if (contains(jumping, x)) return {};
  return {substituted({expression}, {{x, x.graph().number(0)}})[0], slope};
}

}  // namespace tawara::cellml

#include <fmt/core.h>

#include "tawara/geometry/fractal_tree.hpp"
#include "tawara/support/error.hpp"

namespace tawara {

void TreeShape::declare(Parameters& parameters) {
  const auto length = [&](const char* key, std::optional<double>& value, const char* help) {
    parameters.add(key, value, help).unit("mm").positive();
  };
  parameters.add("seed", seed, "Chooses one of the random trees").defaults_to(0);
  length("branch_length", branch_length,
         "Mean length from fork to fork; if left out, the square root of the surface's area over 14");
  length("clearance", clearance,
         "A branch ends when it comes this close to another; a third of branch_length if left out");
  length(
      "segment_length", segment_length,
      "Length of the lines; if left out, an eighth of branch_length or half the clearance if that is less");
  parameters
      .add("length_spread", length_spread, "Standard deviation of the branches' lengths, over their mean")
      .between(0, 1)
      .defaults_to(0.4);
  parameters.add("angle", angle, "Between a branch and its mother")
      .unit("deg")
      .between(5, 90)
      .defaults_to(25);
  parameters.add("repulsion", repulsion, "How far each segment turns away from the nearest other branch")
      .between(0, 1)
      .defaults_to(0.1);
  parameters.add("generations", generations, "The most forks on the way to a terminal; no limit if left out")
      .at_least(1);
  parameters.add("fill_gaps", fill_gaps, "Send side shoots into the places that the forks have left bare")
      .defaults_to(true);
}

TreeShape TreeShape::fitted_to(double area) const {
  TreeShape shape = *this;
  const double branch = shape.branch_length.emplace(branch_length.value_or(std::sqrt(area) / 14));
  const double gap = shape.clearance.emplace(clearance.value_or(branch / 3));
  const double segment = shape.segment_length.emplace(segment_length.value_or(std::min(branch / 8, gap / 2)));
  if (segment > std::min(gap, branch)) {
    throw InputError("segment_length",
                     fmt::format("must exceed neither the clearance ({:.3g} mm) nor branch_length "
                                 "({:.3g} mm), or branches could cross.",
                                 gap, branch));
  }
  constexpr double most_lines = 1e7;
  if (const double lines = area / (gap * segment); lines > most_lines) {
    throw InputError(
        fmt::format("lines of {:.3g} mm that keep {:.3g} mm apart would number some {:.0e} on "
                    "{:.4g} mm^2. Give greater lengths, and refine the tree afterward.",
                    segment, gap, lines, area));
  }
  return shape;
}

}  // namespace tawara

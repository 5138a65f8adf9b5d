#include <fmt/format.h>
#include <gtest/gtest.h>

#include "manufactured.hpp"
#include "support/results.hpp"

namespace tawara::test {
namespace {

struct Method {
  const char* name;
  Words changes;
  int order;

  Words with_step(double dt) const {
    Words all = changes;
    all.push_back(fmt::format("integrator.dt={}", dt));
    return all;
  }
};

const Method ost{"ost", {"integrator.type=ost"}, 1};
const Method backward_euler{
    "backward Euler",
    {"integrator.type=semi_implicit", "integrator.theta=1", "integrator.solver.tolerance=1e-11"},
    1};
const Method crank_nicolson{
    "Crank-Nicolson",
    {"integrator.type=semi_implicit", "integrator.splitting=strang", "tissue[0].cell.scheme=rk2",
     "integrator.solver.tolerance=1e-11", "operator.mass=consistent"},
    2};

class EveryShape : public testing::TestWithParam<Shape> {
 protected:
  static int coarse_cells() { return info(GetParam()).dimension == 3 ? 10 : 20; }
};

// The step shrinks with h to the power of 2 over its order, so that the whole error is of second order.
TEST_P(EveryShape, IsOfSecondOrderInSpace) {
  for (const Method& method : {ost, crank_nicolson}) {
    const auto error = [&](int cells) {
      return ManufacturedRun(GetParam(), cells, method.with_step(std::pow(1.0 / cells, 2.0 / method.order)))
          .error;
    };
    EXPECT_GT(std::log2(error(coarse_cells()) / error(2 * coarse_cells())), 1.9) << method.name;
  }
}

// On one mesh the error in space is the same for every step, and drops out of the differences.
TEST_P(EveryShape, HasEachMethodsOrderInTime) {
  for (const Method& method : {ost, backward_euler, crank_nicolson}) {
    const auto v = [&](double dt) { return ManufacturedRun(GetParam(), 5, method.with_step(dt)).v; };
    const std::vector<double> middle = v(1. / 64);
    EXPECT_NEAR(std::log2(largest_difference(v(1. / 32), middle) / largest_difference(middle, v(1. / 128))),
                method.order, 0.1)
        << method.name;
  }
}

TEST_P(EveryShape, GivesTheSameWhenTurnedInSpace) {
  const Words changes = ost.with_step(0.01);
  EXPECT_LT(largest_difference(ManufacturedRun(GetParam(), 6, changes).v_by_id,
                               ManufacturedRun(GetParam(), 6, changes, true).v_by_id),
            1e-11);
}

INSTANTIATE_TEST_SUITE_P(Monodomain, EveryShape,
                         testing::Values(Shape::line, Shape::triangle, Shape::quadrilateral,
                                         Shape::tetrahedron, Shape::hexahedron, Shape::prism, Shape::pyramid),
                         [](const auto& shape) { return tawara::info(shape.param).name; });

TEST(FineCable, ApproachesTheExactSolutionAtEachImplicitMethodsOrder) {
  for (const Method& method : {backward_euler, crank_nicolson}) {
    const auto error = [&](double dt) {
      return ManufacturedRun(Shape::line, 1000, method.with_step(dt)).error;
    };
    EXPECT_NEAR(std::log2(error(1. / 16) / error(1. / 32)), method.order, 0.1) << method.name;
  }
}

TEST(ConsistentMass, IsOfSecondOrderUnderExplicitSteps) {
  const auto error = [](int cells) {
    Words changes = ost.with_step(1.0 / (cells * cells));
    changes.emplace_back("operator.mass=consistent");
    return ManufacturedRun(Shape::triangle, cells, changes).error;
  };
  EXPECT_NEAR(std::log2(error(16) / error(32)), 2, 0.15);
}

}  // namespace
}  // namespace tawara::test

#include <cmath>
#include <numeric>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/live_run.hpp"
#include "support/subdomains.hpp"

namespace tawara::test {
namespace {

using Function = std::function<double(const Vec3&)>;

const Words in_3d{"mesh[0].size=[1, 1, 1]", "mesh[0].subdomains=[5, 5, 5]", "mesh[0].level=2"};

Words joined(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<double> at_nodes(LiveRun& run, const Function& function) {
  std::vector<double> values;
  for (int node = 0; node < run.mesh().owned_node_count(); ++node)
    values.push_back(function(run.mesh().position(node)));
  return values;
}

std::vector<double> levels_of(LiveRun& run) {
  std::vector<int> nodes(run.mesh().owned_node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  const Vector levels("levels", nodes.size());
  run.domain().reader("mesh_level", nodes)(levels);
  return to_host(levels);
}

double mean_level(LiveRun& run) {
  const std::vector<double> levels = levels_of(run);
  return std::accumulate(levels.begin(), levels.end(), 0.0) / count(levels);
}

/// The mean, over the box, of values at the nodes.
double mean_of(LiveRun& run, const std::vector<double>& values) {
  const std::vector<double> weights = run.domain().capacitances();
  return std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0) /
         std::accumulate(weights.begin(), weights.end(), 0.0);
}

// A linear V has no flux to lose anywhere but at the walls, whose effect one short step keeps near them.
TEST(Mortar, PassesThePatchTestAcrossNonMatchingSides) {
  const Function linear = [](const Vec3& x) { return 1 + 2 * x[0] - 3 * x[1] + 5 * x[2]; };
  for (const Words& changes : {Words(), in_3d, Words{"mesh[0].level=4"}}) {
    LiveRun run(fixed_subdomains, joined(changes, {"integrator.dt=1e-5", "mesh[0].elements=7"}));
    const std::vector<double> before = at_nodes(run, linear);
    copy_to_device(before, run.domain().voltage());
    run.run_until(1e-5);
    const std::vector<double> after = to_host(run.domain().nodal_voltage()), levels = levels_of(run);
    double inside = 0, at_walls = 0;
    std::array<int, 2> coarse_and_fine{};
    for (int node = 0; node < count(after); ++node) {
      double from_center = 0;
      for (int axis = 0; axis < run.mesh().facts().dimension; ++axis)
        from_center = std::max(from_center, std::abs(run.mesh().position(node)[axis] - 0.5));
      double& worst = from_center < 0.21 ? inside : at_walls;
      worst = std::max(worst, std::abs(after[node] - before[node]));
      if (&worst == &inside) ++coarse_and_fine[levels[node] > 1 ? 1 : 0];
    }
    EXPECT_LT(inside, 2e-14);
    EXPECT_GT(at_walls, 1e-4);
    EXPECT_GT(std::min(coarse_and_fine[0], coarse_and_fine[1]), 20);
  }
}

TEST(Mortar, IsOfSecondOrderOnAFixedNonMatchingMesh) {
  constexpr double end = 0.2;
  for (const auto& [dimension, mass] : {std::pair(2, "lumped"), {2, "consistent"}, {3, "lumped"}}) {
    const auto error_with = [&, axes = dimension, kind = mass](int elements) {
      LiveRun run(
          fixed_subdomains,
          joined(axes == 3 ? in_3d : Words(),
                 {fmt::format("mesh[0].elements={}", elements), fmt::format("operator.mass={}", kind),
                  "mesh[1].direction=[1, 0, 0]", "integrator.theta=0.5", "integrator.solver.tolerance=1e-7",
                  fmt::format("integrator.dt={}", 0.04 / elements)}));
      const std::vector<double> mode = at_nodes(run, [](const Vec3& x) {
        return std::cos(M_PI * x[0]) * std::cos(2 * M_PI * x[1]) * std::cos(M_PI * x[2]);
      });
      copy_to_device(mode, run.domain().voltage());
      run.run_until(end);
      const double decay = std::exp(-end * M_PI * M_PI * (0.1 + 0.03 * (axes == 3 ? 5 : 4)));
      std::vector<double> squares = to_host(run.domain().nodal_voltage());
      for (int node = 0; node < count(mode); ++node)
        squares[node] = std::pow(squares[node] - decay * mode[node], 2);
      return std::sqrt(mean_of(run, squares));
    };
    const int coarser = dimension == 3 ? 3 : 4;
    const double order = std::log2(error_with(coarser) / error_with(2 * coarser));
    RecordProperty(fmt::format("order_{}d_{}", dimension, mass), fmt::format("{:.2f}", order));
    EXPECT_GT(order, 1.85) << dimension << "D, " << mass;
  }
}

// A bump is refined while it is steep, and spreads until all is coarse and V is its mean everywhere.
TEST(Mortar, KeepsTheIntegralOfVOnRefiningAndCoarsening) {
  const Words denser{
      R"(tissue[1]={"where": {"type": "box", "min": [0, 0, 0], "max": [0.4, 1, 1]}, "chi": 300})"};
  for (const Words& changes : {denser, Words{"operator.mass=consistent"}, in_3d}) {
    LiveRun run(fixed_subdomains,
                joined(changes, {"integrator.always_refined=null", "integrator.threshold=0.2",
                                 "integrator.dt=0.05", "duration=1e5"}));
    const std::vector<double> bump = at_nodes(
        run, [](const Vec3& x) { return 100 * std::max(0.0, 1 - norm(x - Vec3(0.3, 0.33, 0)) / 0.2); });
    copy_to_device(bump, run.domain().voltage());
    run.run_until(0.05);
    const double at_first = mean_level(run);
    run.run_until(0.3);
    EXPECT_GT(mean_level(run), at_first);
    // The pipeline's mesh shows only one side of each jump, so the integral is taken once there are none.
    run.run_until(40);
    EXPECT_EQ(mean_level(run), 1);
    EXPECT_NEAR(mean_of(run, to_host(run.domain().nodal_voltage())) / mean_of(run, bump), 1, 1e-7);
  }
}

}  // namespace
}  // namespace tawara::test

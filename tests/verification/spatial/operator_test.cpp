#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tawara/linear/vectors.hpp"

#include "meshes.hpp"
#include "support/live_run.hpp"
#include "support/results.hpp"

namespace tawara::test {
namespace {

/// Its cells carry next to no current.
constexpr const char* passive_block = R"({
  "mesh": [{"type": "box", "size": [1.6, 1.2, 1], "h": 0.2, "element": "tet"},
           {"type": "uniform_fibers", "direction": [3, -2, 1]}],
  "tissue": [{"cell": {"type": "cubic", "g": 1e-30}, "diffusion": [0.1, 0.02]}],
  "operator": {"type": "monodomain", "mass": "corrected"},
  "integrator": {"type": "ost", "dt": 0.001}, "duration": 1, "observers": []
})";

constexpr const char* inclusion =
    R"(tissue[1]={"where": {"type": "sphere", "center": [0.8, 0.6, 0.5], "radius": 0.4}, "sigma": 0.01, "chi": 300})";

std::vector<double> at_nodes(const Mesh& mesh, const std::function<double(const Vec3&)>& value) {
  std::vector<double> values(mesh.node_count());
  for (int node = 0; node < count(values); ++node) values[node] = value(mesh.position(node));
  return values;
}

std::vector<double> noise(const Mesh& mesh, int seed) {
  std::vector<double> values(mesh.node_count());
  for (int node = 0; node < count(values); ++node) values[node] = 120 * random_fraction(seed, node) - 85;
  return values;
}

std::vector<double> rate_of(LiveRun& run, const std::vector<double>& v) {
  const Vector rate("rate", v.size());
  run.domain().spatial_operator().diffusion_rate(0, to_device("v", v), rate);
  return to_host(rate);
}

/// The sum of capacitance times a times b.
double charge_product(LiveRun& run, const std::vector<double>& a, const std::vector<double>& b) {
  const std::vector<double> capacitances = run.domain().spatial_operator().capacitances();
  double sum = 0;
  for (int node = 0; node < count(a); ++node) sum += capacitances[node] * a[node] * b[node];
  return sum;
}

struct Case {
  const char* name;
  Words changes;
  bool is_jumbled;
};

class EveryScheme : public testing::TestWithParam<Case> {
 protected:
  LiveRun run_{passive_block, GetParam().changes, Comm::self(), {}, [](MeshData& mesh) {
                 GetParam().is_jumbled ? jumble(mesh) : void();
               }};
  const std::vector<double> ones_ = std::vector<double>(run_.mesh().node_count(), 1);
};

TEST_P(EveryScheme, IsSymmetricAndLeavesAConstantAlone) {
  const std::vector<double> a = noise(run_.mesh(), 1), b = noise(run_.mesh(), 2);
  EXPECT_NEAR(charge_product(run_, a, rate_of(run_, b)), charge_product(run_, b, rate_of(run_, a)),
              -1e-13 * charge_product(run_, a, rate_of(run_, a)));
  for (const double rate : rate_of(run_, ones_)) ASSERT_NEAR(rate, 0, 1e-12);
}

// Rounding a scaled matrix to single precision would shift V by about 1e-7 of itself in each step.
TEST_P(EveryScheme, SettlesToItsMeanWithNoDriftAtTheLongestStepThatItClaims) {
  Operator& diffusion = run_.domain().spatial_operator();
  EXPECT_LE(diffusion.fastest_decay(), diffusion.decay_bound());
  const std::vector<double> start = noise(run_.mesh(), 3);
  const double mean = charge_product(run_, start, ones_) / charge_product(run_, ones_, ones_);
  const Vector v = to_device("v", start), rate("rate", start.size());
  for (int step = 0; step < 20000; ++step) {
    diffusion.diffusion_rate(0, v, rate);
    add_scaled(1.98 / diffusion.fastest_decay(), rate, v);
  }
  for (const double settled : to_host(v)) ASSERT_NEAR(settled, mean, 1e-8);
}

INSTANTIATE_TEST_SUITE_P(
    Diffusion, EveryScheme,
    testing::Values(
        Case{"box", {}, false}, Case{"box_with_regions", {inclusion}, false},
        Case{"stark_anisotropy", {"tissue[0].diffusion=[0.1, 0.004]"}, false},
        Case{"one_cell_thick", {"mesh[0].size=[1, 0.2, 0.2]", "mesh[0].element=hex"}, false},
        Case{"irregular", {inclusion}, true},
        Case{"mixed_box", {inclusion, "operator.precision=mixed"}, false},
        Case{"mixed_irregular", {inclusion, "operator.precision=mixed"}, true},
        Case{"mixed_lumped", {inclusion, "operator.precision=mixed", "operator.mass=lumped"}, true}),
    [](const auto& given) { return given.param.name; });

TEST(MixedPrecision, IsWithinSingleRoundingOfDouble) {
  LiveRun full(passive_block, {}, Comm::self(), {}, jumble);
  LiveRun mixed(passive_block, {"operator.precision=mixed"}, Comm::self(), {}, jumble);
  const std::vector<double> v = noise(full.mesh(), 4);
  const double gap = largest_difference(rate_of(full, v), rate_of(mixed, v));
  EXPECT_GT(gap, 0);
  EXPECT_LT(gap, 6e-8 * 120 * full.domain().spatial_operator().decay_bound());
}

/// The largest error in the rate of a wave, at the nodes more than `margin` from the walls of a unit box.
double wave_error(const Words& changes, int cells, double margin, const Vec3& k,
                  const std::function<double(const Vec3&)>& wave) {
  Words all{"mesh[0].size=[1, 1, 1]", fmt::format("mesh[0].h={}", 1.0 / cells)};
  all.insert(all.end(), changes.begin(), changes.end());
  LiveRun run(passive_block, all);
  const double decay = dot(k, run.domain().tissue().tensor(0, {0.1, 0.02, 0.02}) * k);
  const std::vector<double> v = at_nodes(run.mesh(), wave), rate = rate_of(run, v);
  double error = 0;
  for (int node = 0; node < count(v); ++node) {
    if (run.mesh().facts().bounds.contains(run.mesh().position(node), 1e-9 - margin))
      error = std::max(error, std::abs(rate[node] + decay * v[node]));
  }
  return error;
}

TEST(CorrectedMass, IsOfFourthOrderUpToTheWallsWithFibersAlongAnAxis) {
  const Vec3 k(M_PI, 2 * M_PI, M_PI);
  const auto mode = [&](const Vec3& x) {
    return std::cos(k[0] * x[0]) * std::cos(k[1] * x[1]) * std::cos(k[2] * x[2]);
  };
  const Words along{"mesh[1].direction=[1, 0, 0]"};
  EXPECT_NEAR(std::log2(wave_error(along, 12, 0, k, mode) / wave_error(along, 24, 0, k, mode)), 4, 0.1);
}

TEST(CorrectedMass, IsOfFourthOrderInsideWithObliqueFibers) {
  const Vec3 k(1, 3, -2);
  const auto wave = [&](const Vec3& x) { return std::cos(dot(k, x - Vec3(0.5, 0.5, 0.5))); };
  for (const std::string direction : {"[1, -1, 0]", "[1, 1, 1]", "[5, -4, 4]"}) {
    const Words oblique{"mesh[1].direction=" + direction};
    EXPECT_NEAR(std::log2(wave_error(oblique, 10, 0.3, k, wave) / wave_error(oblique, 20, 0.3, k, wave)), 4,
                0.1)
        << direction;
  }
}

TEST(CorrectedMass, DampsTheShortestWaveOfACableExactly) {
  for (const Words& stages : {Words{"mesh[0].size=[3]", "mesh[0].element=line"},
                              Words{"mesh[0].size=[3]", "mesh[0].element=line", "mesh[2]=stored"}}) {
    LiveRun run(passive_block, stages);
    constexpr double k = M_PI / 0.2;
    const std::vector<double> v = at_nodes(run.mesh(), [](const Vec3& x) { return std::cos(k * x[0]); });
    const std::vector<double> rate = rate_of(run, v);
    for (int node = 0; node < count(v); ++node) ASSERT_NEAR(rate[node], -0.1 * k * k * v[node], 1e-10);
  }
}

TEST(CorrectedMass, LetsNothingThroughAScarOneElementThick) {
  const std::string wall =
      R"(tissue[1]={"where": {"type": "box", "min": [0.6, 0, 0], "max": [0.8, 2, 2]}, "sigma": 0})";
  for (const Words& changes : {Words{wall}, Words{wall, "mesh[2]=stored"}}) {
    LiveRun run(passive_block, changes);
    const auto left_side = [](const Vec3& x) { return x[0] < 0.7 ? 1 + x[0] * x[1] : 0; };
    const std::vector<double> v = at_nodes(run.mesh(), left_side), rate = rate_of(run, v);
    for (int node = 0; node < count(v); ++node) ASSERT_EQ(v[node] == 0 ? rate[node] : 0, 0);
  }
}

std::vector<double> diffused_implicitly(double dt, double duration, bool is_rough) {
  LiveRun run(
      passive_block,
      {fmt::format(R"(integrator={{"type": "semi_implicit", "dt": {}, "solver": {{"tolerance": 1e-12}}}})",
                   dt),
       fmt::format("duration={}", duration)},
      Comm::self(), {}, jumble);
  const auto bump = [](const Vec3& x) { return 50 * std::exp(-4 * dot(x, x)); };
  copy_to_device(is_rough ? noise(run.mesh(), 5) : at_nodes(run.mesh(), bump), run.domain().voltage());
  run.run_until(duration);
  return to_host(run.domain().nodal_voltage());
}

TEST(CorrectedMass, KeepsCrankNicolsonsOrderOnAnIrregularMesh) {
  const std::vector<double> middle = diffused_implicitly(1. / 128, 1, false);
  EXPECT_NEAR(std::log2(largest_difference(diffused_implicitly(1. / 64, 1, false), middle) /
                        largest_difference(middle, diffused_implicitly(1. / 256, 1, false))),
              2, 0.1);
}

TEST(CorrectedMass, IsStableInImplicitStepsFarBeyondTheExplicitLimit) {
  const std::vector<double> v = diffused_implicitly(5, 5000, true);
  EXPECT_LT(*std::max_element(v.begin(), v.end()) - *std::min_element(v.begin(), v.end()), 1);
}

}  // namespace
}  // namespace tawara::test

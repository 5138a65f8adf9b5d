#include <fmt/format.h>
#include <gtest/gtest.h>

#include "meshes.hpp"
#include "support/live_run.hpp"

namespace tawara::test {
namespace {

constexpr double g = 1.5, v_th = 13, v_p = 100;

/// A strip along x, with fibers at some angle to it.
struct Strip {
  const char* name;
  const char* size;
  const char* element;
  Vec3 fiber;
  bool is_jumbled = false;
};

/// The relative error in the speed of the cubic membrane's front, with conductivities times `scale`.
///
/// Between sealed sides a planar front tilts until its current runs along the strip. It then travels as in a
/// cable whose resistivity is the tissue's along x, and is a logistic curve, from which it is started here.
double speed_error(const Strip& strip, double scale, const Words& changes) {
  const double along = 0.12 * scale, across = 0.03 * scale;
  LiveRun run(
      fmt::format(R"({{
    "mesh": [{{"type": "box", "size": {}, "h": 0.1, "element": "{}"}},
             {{"type": "uniform_fibers", "direction": [{}]}}],
    "tissue": [{{"cell": {{"type": "cubic", "g": {}, "v_th": {}, "v_p": {}, "scheme": "rk2"}}, "diffusion": [{}, {}]}}],
    "integrator": {{"type": "ost", "dt": 0.004}}, "duration": 100, "observers": []}})",
                  strip.size, strip.element, fmt::join(strip.fiber, ", "), g, v_th, v_p, along, across),
      changes, Comm::self(), {}, [&](MeshData& mesh) { strip.is_jumbled ? jumble(mesh) : void(); });
  const Vec3 fiber = normalized(strip.fiber);
  const Vec3 resistivity = Vec3(1 / across, 0, 0) + (1 / along - 1 / across) * fiber[0] * fiber;
  const double speed = (v_p - 2 * v_th) * std::sqrt(g / (2 * v_th * v_p * resistivity[0]));
  const double width = std::sqrt(2 * v_th / (g * v_p * resistivity[0]));

  const Bounds& bounds = run.mesh().facts().bounds;
  std::vector<double> v(run.mesh().node_count());
  for (int node = 0; node < count(v); ++node) {
    const Vec3 from_front = run.mesh().position(node) - Vec3(1, bounds.high[1] / 2, bounds.high[2] / 2);
    v[node] = v_p / (1 + std::exp(dot(resistivity, from_front) / (resistivity[0] * width)));
  }
  copy_to_device(v, run.domain().voltage());

  // The charge in the strip tells where the front is.
  const std::vector<double> capacitances = run.domain().spatial_operator().capacitances();
  const auto place_at = [&](double time) {
    run.run_until(time);
    v = to_host(run.domain().nodal_voltage());
    double charge = 0, total = 0;
    for (int node = 0; node < count(v); ++node) {
      charge += capacitances[node] * v[node] / v_p;
      total += capacitances[node];
    }
    return std::pair(bounds.high[0] * charge / total, run.simulation().time());
  };
  const auto [from, start] = place_at(0.6 / speed);
  const auto [to, end] = place_at(2.6 / speed);
  return (to - from) / (end - start) / speed - 1;
}

class EveryStrip : public testing::TestWithParam<Strip> {};

TEST_P(EveryStrip, ConductsNearerTheExactSpeedWithACorrectedMass) {
  for (const double scale : {1.0, 0.5}) {
    const double lumped = speed_error(GetParam(), scale, {"operator.mass=lumped"});
    const double corrected = speed_error(GetParam(), scale, {"operator.mass=corrected"});
    const double implicit =
        speed_error(GetParam(), scale,
                    {"operator.mass=corrected",
                     R"(integrator={"type": "semi_implicit", "dt": 0.008, "splitting": "strang"})"});
    EXPECT_LT(std::abs(corrected), 0.04) << scale;
    EXPECT_LT(std::abs(corrected), 0.85 * std::abs(lumped)) << scale;
    EXPECT_NEAR(implicit, corrected, 0.002) << scale;
  }
}

// At an eighth of the conductivity the front is as thin beside the mesh as a ventricle's at 0.2 mm.
TEST(ThinFront, KeepsItsSpeedInEveryDirectionOfABox) {
  double lumped = 0;
  for (const Vec3& fiber : {Vec3(0, 1, 0), Vec3(1, 2, 0), Vec3(1, -2, 0)}) {
    const Strip strip{"", "[5, 0.8]", "tri", fiber};
    EXPECT_NEAR(speed_error(strip, 0.125, {"operator.mass=corrected", "integrator.dt=0.01"}), 0, 0.05)
        << fiber[1];
    lumped = std::min(lumped, speed_error(strip, 0.125, {"operator.mass=lumped", "integrator.dt=0.01"}));
  }
  EXPECT_LT(lumped, -0.15);
}

TEST(BlendedMass, IsOfFourthOrderInACable) {
  const Strip cable{"", "[5]", "line", {1, 0, 0}};
  const auto speed = [&](double h) {
    return speed_error(
        cable, 0.25,
        {"operator.mass=blended", fmt::format("mesh[0].h={}", h),
         R"(integrator={"type": "semi_implicit", "dt": 0.01, "splitting": "strang", "solver": {"tolerance": 1e-10}})"});
  };
  const double middle = speed(0.025);
  EXPECT_NEAR(std::log2((speed(0.05) - middle) / (middle - speed(0.0125))), 4, 0.2);
}

INSTANTIATE_TEST_SUITE_P(Front, EveryStrip,
                         testing::Values(Strip{"cable", "[5]", "line", {1, 0, 0}},
                                         Strip{"across", "[5, 0.2]", "tri", {0, 1, 0}},
                                         Strip{"at_20_degrees", "[5, 1.2]", "quad", {0.94, 0.34, 0}},
                                         Strip{"at_45_degrees", "[5, 1.2]", "tri", {1, 1, 0}},
                                         Strip{"at_minus_45_degrees", "[5, 1.2]", "tri", {1, -1, 0}},
                                         Strip{"at_70_degrees", "[5, 1.2]", "quad", {0.34, 0.94, 0}},
                                         Strip{"askew", "[5, 0.6, 0.6]", "tet", {1, -2, 2}},
                                         Strip{"irregular_along", "[5, 0.4, 0.4]", "tet", {1, 0, 0}, true},
                                         Strip{"irregular_across", "[5, 0.4, 0.4]", "tet", {0, 1, 0}, true},
                                         Strip{"irregular_oblique", "[5, 0.4, 0.4]", "tet", {1, 1, 1}, true}),
                         [](const auto& strip) { return strip.param.name; });

}  // namespace
}  // namespace tawara::test

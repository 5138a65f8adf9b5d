#include "networks.hpp"

namespace tawara::test {
namespace {

/// Section 3.1 of Lange et al. 2015, with k tan k = n kappa / tanh(kappa (M - 1)) for n branches.
struct Equilibrium {
  std::string pipeline;
  std::string spacing_key;
  double k, kappa, reach;

  double exact(double distance) const {
    if (distance <= 1) return std::cos(k * distance);
    return std::cos(k) * std::sinh(kappa * (reach - distance)) / std::sinh(kappa * (reach - 1));
  }

  /// The root mean square at the nodes, once V is scaled to 1 in the middle.
  double error(double h, Words changes) const {
    changes.insert(changes.end(), {spacing_key + "=" + std::to_string(h), "observers=[]"});
    LiveRun run(Trial::shipped("lange2015/" + pipeline), changes);
    run.run_until(HUGE_VAL);
    const std::vector<double> v = to_host(run.domain().nodal_voltage());
    const double middle = *std::max_element(v.begin(), v.end());
    double sum = 0;
    for (int node = 0; node < count(v); ++node) {
      const Vec3 at = run.mesh().position(node);
      const double distance =
          std::abs(at[0]) <= 1 ? std::abs(at[0]) : 1 + std::hypot(std::abs(at[0]) - 1, at[1]);
      sum += std::pow(v[node] / middle - exact(distance), 2);
    }
    return std::sqrt(sum / count(v));
  }
};

const Equilibrium line{"equilibrium_line", "mesh[0].h", std::sqrt(0.2785391), std::sqrt(0.0946441), 20};
const Equilibrium fork{"equilibrium_fork", "mesh[1].h", std::sqrt(1.1596576), 1, 10};

class InPlacement : public testing::TestWithParam<int> {
 protected:
  const std::string solver_ = placements()[GetParam()];
};

TEST_P(InPlacement, BothEquilibriaConvergeFasterThanLinearly) {
  for (const Equilibrium& problem : {line, fork}) {
    const double coarse = problem.error(0.5, {solver_}), middling = problem.error(0.25, {solver_}),
                 fine = problem.error(0.125, {solver_});
    EXPECT_GT(std::log2(coarse / middling), 1.5) << problem.pipeline << solver_;
    EXPECT_GT(std::log2(middling / fine), 1.5) << problem.pipeline << solver_;
    EXPECT_LT(fine, 1e-3) << problem.pipeline << solver_;
  }
}

TEST_P(InPlacement, ThePulseTravelsAtItsExactSpeed) {
  const Trial trial(Trial::shipped("lange2015/traveling_pulse"), {solver_});
  ASSERT_TRUE(trial.finished());
  EXPECT_NEAR(trial.number("/velocities/ab/velocity_m_per_s"), 1.2, 0.002 * 1.2) << solver_;
  const std::vector<double> v = trial.column("a.v");
  EXPECT_NEAR(*std::max_element(v.begin(), v.end()), 0.66468, 0.002);
}

INSTANTIATE_TEST_SUITE_P(PurkinjeCable, InPlacement, testing::Range(0, count(placements())));

/// Paths 4 mm long between two points, so that a cosine of the distance from one of them is a mode. Returns
/// the error of its decay. `stretch` moves the nodes unevenly along the paths.
double error_of_mode(int paths, int segments, double stretch) {
  constexpr double length = 4, duration = 0.5, wavenumber = M_PI / length;
  std::vector<double> distances{0, length};
  const auto build = [&](MeshData& mesh) {
    // Each path is a ridge of two straight sides, of which the base is 0.6 and the height 0.8.
    mesh = {};
    mesh.nodes = {{0, 0, 0}, {0.6 * length, 0, 0}};
    for (int path = 0; path < paths; ++path) {
      int previous = 0;
      for (int k = 1; k < segments; ++k) {
        const double s = length * (k + (k % 2) * stretch) / segments, height = 0.8 * std::min(s, length - s);
        distances.push_back(s);
        mesh.nodes.emplace_back(0.6 * s, height * std::cos(path), height * std::sin(path));
        mesh.elements.push_back({Shape::line, {previous, count(mesh.nodes) - 1}});
        previous = count(mesh.nodes) - 1;
      }
      mesh.elements.push_back({Shape::line, {1, previous}});
    }
  };
  LiveRun run(Trial::shipped("lange2015/equilibrium_line"),
              {R"(tissue=[{"cell": {"type": "linear", "p": 0}, "sigma_i": 2, "chi": 100}])",
               "operator.fixed_ends=[]", "observers=[]", "integrator.dt=0.0005"},
              Comm::self(), {}, build);
  std::vector<double> v;
  for (const int node : run.domain().sites().nodes) v.push_back(std::cos(wavenumber * distances[node]));
  copy_to_device(v, run.domain().voltage());
  run.run_until(duration);
  for (double& value : distances)
    value = std::cos(wavenumber * value) * std::exp(-wavenumber * wavenumber * duration);
  return largest_difference(to_host(run.domain().nodal_voltage()), distances);
}

TEST(PurkinjeCable, AModeDecaysAtItsExactRateThroughLoopsAndJunctionsOfAnyDegree) {
  for (const int paths : {1, 2, 3, 6}) {
    for (const double stretch : {0.0, 0.6}) {
      const double coarse = error_of_mode(paths, 16, stretch), fine = error_of_mode(paths, 32, stretch);
      EXPECT_GT(std::log2(coarse / fine), 1.9) << paths << " paths, stretch " << stretch;
      const double linear_interpolation_error = std::pow(M_PI * (1 + stretch) / 32, 2) / 8;
      EXPECT_LT(fine, linear_interpolation_error) << paths << " paths, stretch " << stretch;
    }
  }
}

// Three resistors meet at the origin. With sigma R pi rho^2 / l = sigma / 2, the conductivities 2, 6 and 0.5
// are equivalent to 1, 1.5 and 0.4, and lengths of 2, 1 and 4 give the conductances 0.5, 1.5 and 0.1.
TEST(PurkinjeCable, AStarOfUnlikeResistorsObeysKirchhoff) {
  const Scratch scratch;
  const auto file = scratch.write("star.obj", "v 0 0 0\nv 2 0 0\nv 0 1 0\nv 0 0 4\nl 2 1 3\nl 1 4\n");
  LiveRun run(Trial::shipped("lange2015/equilibrium_fork"),
              {"mesh[0].file=" + quoted_json(file), "observers=[]", "duration=100",
               R"(integrator={"type": "semi_implicit", "dt": 0.1, "theta": 1})",
               R"(tissue=[{"cell": {"type": "linear", "p": 0}, "sigma_i": 2, "chi": 100},
                  {"where": {"type": "box", "min": [0, 0.01, 0], "max": [0, 1, 0]}, "sigma_i": 6},
                  {"where": {"type": "box", "min": [0, 0, 0.01], "max": [0, 0, 4]}, "sigma_i": 0.5}])",
               R"(operator.fixed_ends=[{"potential": 10},
                  {"where": {"type": "sphere", "center": [0, 1, 0], "radius": 0.5}, "potential": -20},
                  {"where": {"type": "sphere", "center": [0, 0, 4], "radius": 0.5}, "potential": 40}])"});
  run.run_until(HUGE_VAL);
  const double center = (0.5 * 10 - 1.5 * 20 + 0.1 * 40) / (0.5 + 1.5 + 0.1);
  const std::vector<double> v = to_host(run.domain().nodal_voltage());
  for (int node = 0; node < count(v); ++node) {
    const Vec3 at = run.mesh().position(node);
    const double exact =
        center + (10 - center) * at[0] / 2 + (-20 - center) * at[1] + (40 - center) * at[2] / 4;
    EXPECT_NEAR(v[node], exact, 1e-5) << to_string(at);
  }

  // By Ohm's law each cell at the center differs from it by R / 2 times the current from its branch.
  const std::vector<double> cells = to_host(run.domain().voltage());
  const double half_resistance = 0.0625 / 4;  // times the section
  std::vector<double> currents;
  for (int site = 0; site < count(cells); ++site) {
    if (run.domain().sites().nodes[site] == 0) currents.push_back((cells[site] - v[0]) / half_resistance);
  }
  std::sort(currents.begin(), currents.end());
  EXPECT_LT(largest_difference(currents, {1.5 * (-20 - center), 0.1 * (40 - center), 0.5 * (10 - center)}),
            1e-4);

  const Vector through("through", 1);
  run.domain().reader("i_gap", {0})(through);
  EXPECT_NEAR(to_host(through)[0] / (M_PI * 0.008 * 0.008), 1.5 * (20 + center), 1e-4);
}

TEST(PurkinjeCable, DiffusionKeepsTheChargeThatAStimulusBrings) {
  const Scratch scratch;
  LiveRun run(tangle(scratch), {R"(tissue=[{"cell": {"type": "linear", "p": 0}, "sigma": 1},
                  {"where": {"type": "sphere", "center": [4, 0, 0], "radius": 1}, "sigma": 0.1, "cm": 3},
                  {"where": {"type": "sphere", "center": [2, 0, 0], "radius": 0.3}, "sigma": 0}])",
                                "stimuli[0].where.center=[4, 0, 0]", "stimuli[0].where.radius=2.5"});
  const std::vector<double> capacitances = run.domain().spatial_operator().capacitances();
  double brought = 0;
  for (int node = 0; node < count(capacitances); ++node)
    brought += norm(run.mesh().position(node) - Vec3(4, 0, 0)) <= 2.5 ? 2 * 60 * capacitances[node] : 0;
  for (const double time : {2, 3, 8}) {
    run.run_until(time);
    EXPECT_NEAR(charge_of(run.domain()), brought, 1e-12 * brought) << time;
  }
}

}  // namespace
}  // namespace tawara::test

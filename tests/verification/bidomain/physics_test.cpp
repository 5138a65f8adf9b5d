#include <gtest/gtest.h>

#include "support/bidomain.hpp"
#include "support/results.hpp"

namespace tawara::test {
namespace {

/// A passive cable with a length constant of 1 mm, fed at one end and grounded at the other.
constexpr const char* passive_cable = R"({
  "mesh": {"type": "box", "size": [4], "h": 0.02},
  "tissue": [{"cell": {"type": "linear", "p": -0.1}, "sigma_i": 0.15, "sigma_e": 0.3, "chi": 100}],
  "operator": {"type": "bidomain", "ground": {"type": "box", "min": 4, "max": 4}},
  "integrator": {"type": "semi_implicit", "dt": 0.05, "theta": 1},
  "stimuli": [{"where": {"type": "box", "min": 0, "max": 0}, "into": "extracellular", "duration": 100, "current": 3}],
  "duration": 100, "observers": []})";

const Words no_observers{"observers=[]"};

std::vector<double> final_values(const char* pipeline, const Words& changes, const std::string& name = "v") {
  LiveRun run(pipeline, no_observers + changes);
  run.run_until(HUGE_VAL);
  return at_nodes(run, name);
}

// The steady state of cable theory: the anode hyperpolarizes, and the grounded end depolarizes.
TEST(GroundedCable, SettlesAsCableTheorySays) {
  LiveRun run(passive_cable, {});
  run.run_until(100);
  const std::vector<double> v = at_nodes(run, "v"), phi_e = at_nodes(run, "phi_e"),
                            phi_i = at_nodes(run, "phi_i"), current = at_nodes(run, "j_e_x"),
                            size = at_nodes(run, "j_e");
  const auto exact_v = [](double x) { return 3 / 0.3 * std::sinh(x - 2) / std::cosh(2); };
  for (int node = 1; node + 1 < count(v); ++node) {
    const double x = run.mesh().position(node)[0];
    EXPECT_NEAR(v[node], exact_v(x), 0.03);
    EXPECT_NEAR(phi_e[node], (3 * (4 - x) + 0.15 * (exact_v(4) - exact_v(x))) / 0.45, 0.03);
    EXPECT_NEAR(phi_i[node], v[node] + phi_e[node], 1e-12);
    EXPECT_NEAR(current[node], 2 + std::cosh(x - 2) / std::cosh(2), 0.01);
    EXPECT_DOUBLE_EQ(size[node], current[node]);
  }
  EXPECT_EQ(phi_e.back(), 0);
}

TEST(IntracellularCurrent, StaysOnAMembraneThatDoesNotLeakWhateverTheSteps) {
  for (const char* integrator : {R"({"type": "semi_implicit", "dt": 0.05, "solver": {"tolerance": 1e-9}})",
                                 R"({"type": "daeti", "dt": 0.002})"}) {
    LiveRun run(passive_cable,
                {std::string("integrator=") + integrator, "tissue[0].cell.p=0",
                 "stimuli[0].into=intracellular", "stimuli[0].start=0.0613", "stimuli[0].duration=0.0011"});
    run.run_until(0.5);
    const std::vector<double> v = at_nodes(run, "v"), capacitances = run.domain().capacitances();
    EXPECT_NEAR(std::inner_product(v.begin(), v.end(), capacitances.begin(), 0.0) / (3 * 0.0011), 1, 1e-6)
        << integrator;
  }
}

TEST(ExtracellularPulse, ThatIsShorterThanAStepDeliversItsCharge) {
  for (const char* form :
       {"operator.form=coupled", "operator.form=decoupled", R"(integrator={"type": "daeti", "dt": 0.05})"}) {
    const Words common{form, "duration=1", "mesh[0].h=0.1"};
    const auto whole_step = final_values(passive_cable, common + Words{"stimuli[0].duration=0.025"});
    const auto brief = final_values(
        passive_cable,
        common + Words{"stimuli[0].start=0.01", "stimuli[0].duration=0.005", "stimuli[0].current=15"});
    EXPECT_LT(whole_step[0], -0.01);
    EXPECT_LT(largest_difference(whole_step, brief), 1e-9) << form;
  }
}

TEST(CurrentIntoTheCells, ThatLeavesBesideThemCrossesTheMembrane) {
  const Words two_electrodes{
      "duration=3", "stimuli[0].into=intracellular",
      R"(stimuli[1]={"where": {"type": "box", "min": [0, 0], "max": [1, 1]}, "duration": 2,
                                            "amplitude": -60, "into": "extracellular"})"};
  EXPECT_LT(largest_difference(final_values(bidomain_sheet, two_electrodes),
                               final_values(bidomain_sheet, {"duration=3"})),
            1e-6);
}

TEST(Observers, LeaveEveryBitOfTheRunAsItWas) {
  for (const char* form : {"operator.form=coupled", "operator.form=decoupled", "integrator=ost"}) {
    LiveRun watched(bidomain_sheet, no_observers + Words{form});
    for (int k = 1; k <= 10; ++k) {
      watched.run_until(0.2 * k);
      at_nodes(watched, "j_e");
    }
    LiveRun unwatched(bidomain_sheet, no_observers + Words{form});
    unwatched.run_until(2);
    EXPECT_EQ(at_nodes(watched, "v"), at_nodes(unwatched, "v")) << form;
  }
}

TEST(DefaultTolerance, GivesPhiToAThousandthOfItsRange) {
  const Words tight{"integrator.solver.tolerance=1e-10", "operator.elliptic_solver.tolerance=1e-10"};
  for (const Words& changes : {Words{"duration=3"}, shocked_bath + Words{"duration=3"}}) {
    const std::vector<double> exact = final_values(bidomain_sheet, changes + tight, "phi_e");
    const auto [least, greatest] = std::minmax_element(exact.begin(), exact.end());
    EXPECT_LT(largest_difference(final_values(bidomain_sheet, changes, "phi_e"), exact),
              1e-3 * (*greatest - *least));
  }
}

// The strip's inner nodes keep the V of a lone cell, though the extracellular current crosses them.
TEST(Scar, OfNoIntracellularConductivityStopsTheWaveAndNotTheCurrent) {
  const Words scar{R"(tissue[1]={"where": {"type": "box", "min": 2, "max": 2.2}, "sigma_i": 0})",
                   "operator.mass=consistent", "duration=4"};
  const double rest = final_values(bidomain_sheet, {"stimuli=[]", "duration=4"})[0];
  for (const char* form : {"operator.form=coupled", "operator.form=decoupled"}) {
    LiveRun run(bidomain_sheet, no_observers + scar + Words{form});
    run.run_until(4);
    const std::vector<double> v = at_nodes(run, "v"), current = at_nodes(run, "j_e");
    double in_scar = 0;
    for (int node = 0; node < count(v); ++node) {
      const double x = run.mesh().position(node)[0];
      EXPECT_TRUE(x < 2.05 || v[node] < -70) << form;
      if (std::abs(x - 2.1) > 0.01) continue;
      EXPECT_NEAR(v[node], rest, 1e-9) << form;
      in_scar = std::max(in_scar, current[node]);
    }
    EXPECT_GT(in_scar, 0.1);
  }
}

// The steps are hundreds of times the explicit limit, and the bath shorts the tissue's poor extracellular
// space.
TEST(DecoupledForm, IsStableBesideABath) {
  const Words stiff{
      "mesh[0].size=[0.5, 0.5]",
      "mesh[0].h=0.0125",
      "integrator.dt=0.1",
      "duration=10",
      R"(tissue[0]={"cell": {"type": "linear", "p": 0}, "sigma_i": [0.34, 0.06], "sigma_e": [0.12, 0.08]})",
      R"(tissue[1]={"where": {"type": "box", "min": [0, 0.25], "max": 1}, "bath": 2})",
      "stimuli[0].where.max=[0.15, 0.25]",
      "operator.form=decoupled"};
  const std::vector<double> settled =
      final_values(bidomain_sheet, stiff + Words{"operator.form=coupled", "integrator.theta=1"});
  for (const char* method : {"integrator.theta=0.5", "integrator.theta=1", "integrator.type=daeti"})
    EXPECT_LT(largest_difference(final_values(bidomain_sheet, stiff + Words{method}), settled),
              0.05 * settled[0])
        << method;
}

TEST(DefaultSolver, NeedsLessThanHalfAgainAsManyIterationsWhenHIsQuartered) {
  const auto iterations = [](const Words& changes, const char* h) {
    LiveRun run(
        bidomain_sheet,
        no_observers + changes + Words{std::string("mesh[0].h=") + h, "integrator.dt=0.05", "duration=3.5"});
    run.run_until(HUGE_VAL);
    Summary summary;
    run.simulation().integrator().report(summary);
    const std::string json = summary.json();
    return std::stod(json.substr(json.find(':', json.find("mean_iterations")) + 1));
  };
  for (const Words& changes :
       {Words{}, Words{"mesh[0].element=tri", "operator.mass=consistent"}, shocked_bath}) {
    const double coarse = iterations(changes, "0.1"), fine = iterations(changes, "0.025");
    std::cout << coarse << " and " << fine << " iterations\n";
    EXPECT_LT(fine, 1.5 * coarse);
  }
}

}  // namespace
}  // namespace tawara::test

#include <cmath>

#include "support/trial.hpp"

namespace tawara::test {
namespace {

/// A fiber that ends on the top of a small slab.
constexpr const char* fiber_on_slab = R"({
  "mesh": [{"type": "box", "size": [9, 6, 2], "h": 0.5, "element": "hex"},
           {"type": "uniform_fibers", "direction": [1, 0, 0]}],
  "tissue": [{"cell": "tt06", "sigma": [0.28, 0.1]}],
  "integrator": {"type": "daeti", "dt": 0.1},
  "duration": 16,
  "domains": {"fiber": {
    "mesh": [{"type": "box", "size": [15], "h": 0.5}, {"type": "transform", "move": [-12, 3, 2]}],
    "tissue": [{"include": "tissue/purkinje_stewart"}],
    "operator": "purkinje_cable",
    "integrator": {"type": "semi_implicit", "dt": 0.02},
    "stimuli": [{"where": {"type": "box", "max": [-9]}, "duration": 2, "amplitude": 60}]}},
  "couplings": [{"type": "resistive_junctions", "network": "fiber", "terminals": {"type": "box", "min": [0]}}]
})";

const Words paced_muscle{
    "domains.fiber.stimuli=[]", "duration=22",
    R"(stimuli=[{"where": {"type": "box", "min": [7.5]}, "duration": 2, "amplitude": 60}])"};

/// Two capacitors: 1 mm^3 at 0 mV with 1.4 uF, and 2 mm of a strand at 100 mV with 0.7 uF.
constexpr const char* capacitors = R"({
  "mesh": [{"type": "box", "size": [1, 1, 1], "h": 0.5, "element": "tet"}],
  "tissue": [{"cell": {"type": "linear", "p": 0}, "diffusion": 1}],
  "integrator": {"type": "ost", "dt": 0.01},
  "duration": 10,
  "observers": [{"type": "probes", "points": {"p": [1, 1, 1]}, "every": 1}],
  "domains": {"strand": {
    "mesh": [{"type": "box", "size": [2], "h": 1}, {"type": "transform", "move": [-2]}],
    "tissue": [{"cell": {"type": "linear", "p": 0, "v_rest": 100}, "diffusion": 1e5}],
    "integrator": {"type": "semi_implicit", "dt": 0.01, "theta": 1, "solver": "cholesky"},
    "observers": [{"type": "probes", "points": {"p": [-2]}, "every": 1}]}},
  "couplings": [{"type": "resistive_junctions", "network": "strand", "terminals": {"type": "box", "min": [-1]},
                 "resistance": 10, "cross_section": 0.25}]
})";

double error_of_relaxation(double dt) {
  const Trial trial(capacitors, {"integrator.dt=" + std::to_string(dt),
                                 "domains.strand.integrator.dt=" + std::to_string(dt)});
  EXPECT_TRUE(trial.finished());
  const double time_constant = 10 * (1.4 * 0.7) / (1.4 + 0.7);
  return std::abs(trial.column("p.v").at(5) - 100.0 / 3 * (1 - std::exp(-5 / time_constant)));
}

TEST(ResistiveJunctions, RelaxTwoCapacitorsAtTheExactRateToFirstOrder) {
  const double coarse = error_of_relaxation(0.02), fine = error_of_relaxation(0.01);
  const double steepest_slope = 100 / (10 * 1.4);
  EXPECT_LT(fine, 0.01 * steepest_slope);
  EXPECT_NEAR(std::log2(coarse / fine), 1, 0.1);
}

TEST(ResistiveJunctions, KeepTheChargeWhateverTheStepsOperatorsAndRanks) {
  const std::vector<std::pair<Words, int>> cases{
      {{"domains.strand.integrator.dt=0.0037"}, 1},
      {{"domains.strand.integrator.dt=0.23", "couplings[0].resistance=1e-6"}, 2},
      {{"domains.strand.operator=purkinje_cable", "domains.strand.tissue[0].diffusion=10"}, 3}};
  for (auto [changes, ranks] : cases) {
    changes.insert(changes.begin(), {"couplings[0].resistance=0.5", "duration=30"});
    const Trial trial(capacitors, changes, ranks);
    ASSERT_TRUE(trial.finished());
    // The potential that both reach says how much charge they hold together.
    EXPECT_NEAR(trial.column("p.v").back(), 100.0 / 3, 1e-6) << changes.back();
    EXPECT_NEAR(trial.column("p.v", "strand/traces.csv").back(), 100.0 / 3, 1e-6);
    const double charge = trial.number("/couplings/0/charge_into_muscle_nc");
    EXPECT_NEAR(charge, 1.4 * 100 / 3, 1e-6);
    EXPECT_NEAR(trial.number("/couplings/0/charge_from_network_nc"), charge, 1e-12 * charge);
  }
}

TEST(ResistiveJunctions, DelayAWaveIntoTheMuscleMoreThanOneComingBack) {
  const Trial forward(fiber_on_slab), back(fiber_on_slab, paced_muscle);
  ASSERT_TRUE(forward.finished());
  ASSERT_TRUE(back.finished());
  const double into_muscle = forward.number("/couplings/0/antegrade/mean_delay_ms");
  EXPECT_GT(into_muscle, 3);
  EXPECT_LT(into_muscle, 15);
  EXPECT_GT(forward.number("/maps/activated_fraction"), 0.5);
  EXPECT_DOUBLE_EQ(back.number("/domains/fiber/maps/activated_fraction"), 1);
  EXPECT_LT(back.number("/couplings/0/retrograde/mean_delay_ms"), 3);

  const Trial shared_out(fiber_on_slab, {}, 3);
  EXPECT_NEAR(shared_out.column("delay_ms", "junctions.csv").at(0), into_muscle, 1e-5);
}

TEST(ResistiveJunctions, KeepTheirDelayInMuscleThatIsHarderToExcite) {
  for (const char* change :
       {"tissue[0].cell=ord2011", "tissue[0].sigma=[0.7, 0.35]", "couplings[0].radius=1"}) {
    const double delay = Trial(fiber_on_slab, {change}).number("/couplings/0/antegrade/mean_delay_ms");
    EXPECT_GT(delay, 3) << change;
    EXPECT_LT(delay, 15) << change;
  }
}

TEST(ResistiveJunctions, ThatBlockAreReported) {
  const Trial trial(fiber_on_slab, {"couplings[0].resistance=\"1 MOhm\"", "couplings[0].block_after=10"});
  EXPECT_TRUE(ended_with(trial, 0, {"1 of 1 junctions blocked", "junctions.csv"}));
  EXPECT_EQ(trial.number("/couplings/0/blocked/junctions"), 1);
  EXPECT_EQ(trial.number("/maps/activated_fraction"), 0);
  EXPECT_NE(content_of(trial.folder() / "junctions.csv").find(",,,blocked\n"), std::string::npos);
}

// The muscle is paced just after the fiber, and then again by itself.
TEST(ResistiveJunctions, ThatBlockOnlyALaterBeatAreReported) {
  const Trial trial(fiber_on_slab,
                    {"integrator={}", "duration=450", "couplings[0].resistance=\"1 MOhm\"",
                     R"(stimuli=[{"start": 10, "period": 400, "duration": 2, "amplitude": 60}])"});
  EXPECT_TRUE(ended_with(trial, 0, {"more beats than the other"}));
  EXPECT_EQ(trial.number("/couplings/0/antegrade/junctions"), 1);
  EXPECT_EQ(trial.column("network_beats", "junctions.csv").at(0), 1);
  EXPECT_EQ(trial.column("muscle_beats", "junctions.csv").at(0), 2);
}

TEST(ResistiveJunctions, StayAtRestBeyondABlockedBranch) {
  const Trial trial(fiber_on_slab, {R"(domains.fiber.tissue=[{"include": "tissue/purkinje_stewart"},
      {"where": {"type": "box", "min": [-6], "max": [-4]}, "sigma": 0}])"});
  EXPECT_EQ(trial.number("/couplings/0/at_rest/junctions"), 1);
  EXPECT_EQ(trial.number("/maps/activated_fraction"), 0);
}

/// A line whose two ends lie on a strip.
constexpr const char* timed = R"({
  "mesh": [{"type": "box", "size": [20, 2], "h": 0.25}],
  "tissue": [{"cell": "tt06", "sigma": 0.1}],
  "integrator": {"type": "daeti", "dt": 0.1},
  "duration": 9,
  "observers": [{"type": "probes", "points": {"a": [2, 1], "b": [18, 1], "near": [5, 1]}}],
  "domains": {"tree": {"mesh": [{"type": "box", "size": [16], "h": 1}, {"type": "transform", "move": [2, 1]}]}},
  "couplings": [{"type": "timed_junctions", "network": "tree", "radius": 1,
                 "groups": {"early": {}, "late": {"where": {"type": "box", "min": [10]}, "start": 4}}}]
})";

TEST(TimedJunctions, AreTheStimuliThatAUserWouldWriteOut) {
  const Trial coupled(timed, {}, 2);
  ASSERT_TRUE(coupled.finished());
  const Trial plain(timed, {"couplings=[]", R"(stimuli=[
      {"where": {"type": "sphere", "center": [2, 1], "radius": 1}, "duration": 1, "times_threshold": 2},
      {"where": {"type": "sphere", "center": [18, 1], "radius": 1}, "start": 4, "duration": 1, "times_threshold": 2}])"});
  for (const char* probe : {"a", "b", "near"})
    EXPECT_NEAR(coupled.activation(probe), plain.activation(probe), 0.02);
  EXPECT_EQ(coupled.column("network_ms", "junctions.csv"), (std::vector<double>{0, 4}));
  EXPECT_EQ(coupled.number("/couplings/0/antegrade/junctions"), 2);
}

TEST(TimedJunctions, SpareABlockedGroup) {
  const Trial trial(timed, {"couplings[0].blocked=[\"early\"]", "couplings[0].amplitude=80"});
  EXPECT_TRUE(std::isnan(trial.activation("a")));
  EXPECT_NEAR(trial.activation("b"), 4.5, 0.5);
}

TEST(Couplings, RefuseWhatCannotBeJoined) {
  const std::vector<std::pair<std::string, Words>> cases{
      {"couplings[0].network=three", {"couplings[0].network", "tree"}},
      {"couplings[0].network=main", {"itself"}},
      {"couplings[0].muscle=tree", {"couplings[0].muscle", "only a mesh"}},
      {"couplings[0].blocked=[\"erly\"]", {"couplings[0].blocked", "early"}},
      {"couplings[0].count=2", {"period"}},
      {"couplings[0].groups.late.where.min=[50]", {"couplings[0].groups", "late"}},
      {R"(couplings[0]={"type": "resistive_junctions", "network": "tree"})", {"only a mesh"}},
      {"domains.tree.mesh[1].move=[0, 0, 40]", {"couplings[0].radius", "spans"}},
      {"domains.tree.mesh[0].size=[16, 1]", {"made of lines"}},
      {"domains.tree.start_from=mian", {"domains.tree.start_from", "main"}},
      {"domains.tree.start_from=main", {"domains.tree.mesh[0]", "start_from"}},
      {R"(domains={"../up": {"mesh": "point"}})", {"folder"}},
      {R"(domains={"main": {"mesh": "point"}})", {"own domain"}}};
  for (const auto& [change, words] : cases) EXPECT_TRUE(Trial(timed, {change}).refused(words)) << change;
}

}  // namespace
}  // namespace tawara::test

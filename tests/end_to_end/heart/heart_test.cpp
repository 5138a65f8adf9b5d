#include <cmath>

#include "tawara/support/vec3.hpp"

#include "support/trial.hpp"

namespace tawara::test {
namespace {

/// Ventricles of a quarter of the size, whose few elements are as fine as the pipelines'.
const Words small_heart{
    R"(mesh=[{"type": "ventricles", "h": 4}, {"type": "transform", "scale": 0.25}, "fibers", "layers"])",
    R"(observers=["maps", {"type": "probes", "points": {"left": [-7, 0, -7], "right": [14, 0, -5]}}])"};

Trial small(const std::string& pipeline, const Words& more, int ranks = 1) {
  Words changes = small_heart;
  changes.insert(changes.end(), more.begin(), more.end());
  return Trial(Trial::shipped(pipeline), changes, ranks);
}

void expect_late_on_the_left_only(const Trial& blocked, const Trial& healthy) {
  ASSERT_TRUE(healthy.finished());
  ASSERT_TRUE(blocked.finished());
  EXPECT_GT(blocked.activation("left"), healthy.activation("left") + 10);
  EXPECT_NEAR(blocked.activation("right"), healthy.activation("right"), 1);
  EXPECT_GT(blocked.number("/maps/last_activation_ms"), healthy.number("/maps/last_activation_ms") + 5);
}

TEST(Heart, BlockOfTheLeftJunctionsMakesTheLeftVentricleLate) {
  Words changes{"duration=55", "couplings[0].radius=1", "tissue[0].cell.prepace=null",
                "tissue[1].cell.prepace=null", "tissue[2].cell.prepace=null"};
  const Trial healthy = small("mountris2021/heart_healthy", changes);
  expect_late_on_the_left_only(small("mountris2021/heart_lbbb", changes), healthy);

  // The connective tissue is a rim of under 2 mm at the base.
  const std::vector<double> times = healthy.map("activation_ms"), points = healthy.map("Points");
  int missed = 0;
  for (std::size_t node = 0; node < times.size(); ++node)
    missed += points[3 * node + 2] < -2 && times[node] < 0 ? 1 : 0;
  EXPECT_EQ(missed, 0);

  // Equation 4 of Mountris and Pueyo, of DAETI against OST.
  changes.emplace_back(R"(integrator={"type": "ost", "dt": 0.01})");
  const std::vector<double> wanted = small("mountris2021/heart_healthy", changes).map("activation_ms");
  double squares = 0, nodes = 0, first = HUGE_VAL, last = 0;
  for (std::size_t node = 0; node < times.size(); ++node) {
    if (points[3 * node + 2] >= -2) continue;
    squares += std::pow(times[node] - wanted[node], 2);
    ++nodes;
    first = std::min(first, wanted[node]);
    last = std::max(last, wanted[node]);
  }
  EXPECT_LT(std::sqrt(squares / nodes) / (last - first), 1e-2);
}

TEST(Heart, ACutInTheLeftBundleMakesTheLeftVentricleLate) {
  Words changes{"duration=50", "domains.purkinje.mesh[0].branch_length=3"};
  const Trial healthy = small("tutorials/conduction_system", changes);
  changes.emplace_back(
      R"(domains.purkinje.tissue[1]={"where": {"type": "label", "label": "left_bundle"}, "sigma": 0})");
  const Trial blocked = small("tutorials/conduction_system", changes);
  ASSERT_TRUE(healthy.finished());
  ASSERT_TRUE(blocked.finished());
  EXPECT_EQ(healthy.number("/maps/activated_fraction"), 1);
  EXPECT_EQ(healthy.number("/couplings/0/blocked/junctions"), 0);
  // A neighbor's wave shortens the delay of many.
  EXPECT_GT(healthy.number("/couplings/0/antegrade/max_delay_ms"), 3);
  EXPECT_LT(healthy.number("/couplings/0/antegrade/max_delay_ms"), 15);
  EXPECT_GT(blocked.activation("left"), healthy.activation("left") + 3);
  // The muscle carries the beat across the septum, and back into the left tree.
  EXPECT_GT(blocked.number("/couplings/0/retrograde/junctions"),
            healthy.number("/couplings/0/retrograde/junctions"));
}

Vec3 electrode(const Trial& trial, const std::string& name) {
  const std::vector<double> at = trial.numbers("/ecg/electrodes/" + name);
  return {at.at(0), at.at(1), at.at(2)};
}

// A wave from the right apex runs away from the feet and from the front of the chest.
TEST(Heart, PacingTheRightApexGivesItsEcgHoweverTheHeartLiesInTheMesh) {
  Words changes{"duration=25", R"(observers=["ecg"])", "stimuli[0].start=0",
                R"(stimuli[0].where={"type": "sphere", "center": [6.5, 0, -13.75], "radius": 2})"};
  const Trial upright = small("tutorials/ecg", changes);
  ASSERT_TRUE(upright.finished());
  for (const std::string lead : {"II", "III", "aVF", "V2", "V3"})
    EXPECT_LT(upright.number("/ecg/leads/" + lead + "/min_mV"),
              -3 * upright.number("/ecg/leads/" + lead + "/max_mV"))
        << lead;
  EXPECT_GT(upright.number("/ecg/leads/aVL/max_mV"), -3 * upright.number("/ecg/leads/aVL/min_mV"));
  EXPECT_GT(electrode(upright, "V1")[0], 15);  // over the right ventricle
  EXPECT_LT(electrode(upright, "V6")[0], -10);

  const Trial shared = small("tutorials/ecg", changes, 2);
  EXPECT_LT(largest_difference(shared.column("II", "ecg.csv"), upright.column("II", "ecg.csv")), 1e-8);

  changes.insert(
      changes.end(),
      {R"(mesh[4]={"type": "transform", "rotate": {"axis": [1, 0, 0], "angle": 90}, "move": [50, 0, 0]})",
       "stimuli[0].where.center=[56.5, 13.75, 0]"});
  const Trial turned = small("tutorials/ecg", changes);
  ASSERT_TRUE(turned.finished());
  for (const std::string lead : {"II", "V2"}) {
    EXPECT_LT(largest_difference(turned.column(lead, "ecg.csv"), upright.column(lead, "ecg.csv")),
              -2e-3 * upright.number("/ecg/leads/" + lead + "/min_mV"));
  }
}

}  // namespace
}  // namespace tawara::test

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "support/subdomains.hpp"
#include "support/trial.hpp"

namespace tawara::test {
namespace {

/// A run by the mortar method, and the same on the uniformly fine mesh.
struct Twins {
  Twins(const std::string& pipeline, Words changes)
      : mortar(pipeline, changes), fine(pipeline, conforming(changes)) {}

  static Words conforming(Words& changes) {
    changes.emplace_back("integrator.type=semi_implicit");
    return changes;
  }

  /// The greatest difference in a map, over its greatest value. A node that one run alone activates spoils
  /// it.
  double error_in(const std::string& map) const {
    EXPECT_TRUE(mortar.finished());
    EXPECT_TRUE(fine.finished());
    const std::vector<double> reference = fine.map(map);
    const double greatest = *std::max_element(reference.begin(), reference.end());
    EXPECT_GT(greatest, 0);
    return largest_difference(mortar.map(map), reference) / greatest;
  }

  double share_of_elements() const {
    return mortar.number("/integrator/elements/mean") / mortar.number("/mesh/elements");
  }

  Trial mortar;
  Trial fine;
};

TEST(Mortar, CarriesACubicFrontAtItsExactSpeedInOneTwoAndThreeDimensions) {
  for (const auto& [size, subdomains] :
       {std::pair("[4]", "[8]"), {"[4, 1]", "[8, 2]"}, {"[4, 1, 0.5]", "[8, 2, 1]"}}) {
    const Trial strip(
        cubic_subdomains,
        {fmt::format("mesh[0].size={}", size), fmt::format("mesh[0].subdomains={}", subdomains),
         "tissue[0].sigma=0.12", "stimuli[0].where.max=[0.5, 1, 1]", "integrator.dt=0.005", "duration=5",
         R"(observers=[{"type": "probes", "points": {"a": [2], "b": [3]}, "threshold": 50}])"});
    ASSERT_TRUE(strip.finished());
    EXPECT_NEAR(1 / (strip.activation("b") - strip.activation("a")), 0.6157, 0.02 * 0.6157) << size;
    EXPECT_LT(strip.number("/integrator/elements/mean"), 0.7 * strip.number("/mesh/elements"));
  }
}

TEST(Mortar, IsCloseToTheConformingRunAtLevelOne) {
  const Twins twins(cubic_subdomains, {"mesh[0].level=1", "mesh[0].elements=8"});
  EXPECT_LT(twins.error_in("activation_ms"), 0.005);
  EXPECT_EQ(twins.share_of_elements(), 1);
}

TEST(Mortar, FollowsTheUniformlyFineRunWithFewerElements) {
  for (const Words& changes :
       {Words(), Words{"operator.mass=consistent", "integrator.theta=0.5"},
        Words{"mesh[0].size=[4, 2, 2]", "mesh[0].subdomains=[4, 2, 2]", "mesh[0].elements=2",
              "mesh[1].direction=[2, 1, 1]"},
        Words{R"(mesh[2]={"type": "transform", "rotate": [{"axis": [1, 0, 0], "angle": 40}]})",
              "observers[0].points.p=[1, 0, 0]"}}) {
    const Twins twins(cubic_subdomains, changes);
    EXPECT_LT(twins.error_in("activation_ms"), 0.01) << testing::PrintToString(changes);
    EXPECT_LT(twins.share_of_elements(), 0.6);
  }
}

TEST(Mortar, HasTheElementCountsOfThePaper) {
  const std::array<int, 5> with_one_refined{900, 927, 1035, 1467, 3195},
      with_sixteen{900, 1332, 3060, 9972, 37620};
  for (int level = 1; level <= 5; ++level) {
    const Trial trial(
        Trial::shipped("pennacchio2004/small_front"),
        {fmt::format("mesh[0].level={}", level), "duration=0.08", "observers=[]", "integrator.threshold=1e9",
         R"(stimuli[1]={"where": {"type": "box", "min": [0, 0, 0], "max": [3.5, 3.5, 0]},
                                      "start": 0.04, "duration": 1, "amplitude": 1})"});
    ASSERT_TRUE(trial.finished());
    EXPECT_EQ(trial.number("/integrator/elements/min"), with_one_refined[level - 1]);
    EXPECT_EQ(trial.number("/integrator/elements/max"), with_sixteen[level - 1]);
    EXPECT_EQ(trial.number("/mesh/elements"), 900 << 2 * (level - 1));
  }
}

// The second stimulus is premature, and lands in the middle of coarse tissue that is still recovering.
TEST(Mortar, KeepsTheApdOfAnIonicModelThroughAnS2) {
  const Twins twins(
      cubic_subdomains,
      {"mesh[0].size=[8, 0.25]", "mesh[0].subdomains=[8, 1]", "mesh[0].elements=2",
       "mesh[1].direction=[1, 0, 0]",
       R"(tissue=[{"cell": "tt06", "sigma": 0.13},
                                {"where": {"type": "box", "min": [4.2, 0, 0], "max": [8, 1, 0]},
                                 "cell": {"type": "tt06", "variant": "endo"}}])",
       R"(stimuli[1]={"where": {"type": "box", "min": [6.2, 0, 0], "max": [6.9, 1, 0]},
                                    "start": 350, "duration": 1, "amplitude": 100})",
       "duration=650", "integrator.dt=0.04",
       R"(observers=["maps", {"type": "probes", "points": {"p": [2.3, 0.1, 0]}, "record": ["m", "h"]}])"});
  EXPECT_LT(twins.error_in("activation_ms"), 0.01);
  EXPECT_LT(twins.error_in("activation_ms_2"), 0.001);
  EXPECT_LT(twins.error_in("apd90_ms"), 0.003);
  EXPECT_LT(twins.error_in("apd90_ms_2"), 0.003);
  EXPECT_LT(twins.share_of_elements(), 0.2);
  for (const char* gate : {"p.m", "p.h"}) {
    const std::vector<double> trace = twins.mortar.column(gate);
    EXPECT_GE(*std::min_element(trace.begin(), trace.end()), 0);
    EXPECT_LE(*std::max_element(trace.begin(), trace.end()), 1 + 1e-12);
  }
  EXPECT_LT(largest_difference(twins.mortar.column("p.h"), twins.fine.column("p.h")), 0.05);
}

TEST(Mortar, KeepsAThinScarAndScatteredCellsRefined) {
  const Twins twins(
      cubic_subdomains,
      {R"(tissue[1]={"where": {"type": "box", "min": [2.4, 0, 0], "max": [2.5, 2.9, 0]}, "sigma": 0})",
       R"(tissue[2]={"where": {"type": "intersection", "of": [{"type": "random", "fraction": 0.3},
                                             {"type": "box", "min": [0.1, 3.1, 0], "max": [0.9, 4, 0]}]},
                                   "cell": {"type": "cubic", "v_th": 20}})",
       "duration=24"});
  EXPECT_LT(twins.error_in("activation_ms"), 0.01);
  EXPECT_TRUE(ended_with(twins.mortar, 0, {"4 of the 20 subdomains stay refined"}));
  EXPECT_EQ(twins.mortar.number("/integrator/refined_subdomains/last"), 4);
}

TEST(Mortar, RefusesWhatItCannotRun) {
  EXPECT_TRUE(Trial(cubic_subdomains, {R"(mesh[0]={"type": "box", "size": [5, 4], "h": 0.1})"})
                  .refused({"\"mortar\" needs a box divided into subdomains"}));
  EXPECT_TRUE(Trial(cubic_subdomains, {R"(mesh[2]={"type": "refine", "divisions": 2})"})
                  .refused({"integrator", "no longer the box"}));
  EXPECT_TRUE(
      Trial(cubic_subdomains, {"mesh[0].subdomains=[5]"}).refused({"mesh[0].subdomains", "each of the 2"}));
  EXPECT_TRUE(
      Trial(cubic_subdomains, {"operator=bidomain"}).refused({"needs a single potential", "bidomain"}));
  EXPECT_TRUE(Trial(cubic_subdomains, {"integrator.dt=1"}).refused({"integrator.dt", "stability limit"}));
}

TEST(Mortar, SaysWhyARunStopped) {
  EXPECT_TRUE(Trial(cubic_subdomains, {"stimuli[0].amplitude=1e6"}).failed({"blew up", "node", "state V"}));
  EXPECT_TRUE(Trial(cubic_subdomains, {"integrator.solver.max_iterations=1"}).failed({"did not converge"}));
}

}  // namespace
}  // namespace tawara::test

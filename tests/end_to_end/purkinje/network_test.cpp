#include <gmock/gmock.h>

#include "verification/purkinje/networks.hpp"

namespace tawara::test {
namespace {

using testing::AllOf;
using testing::Gt;
using testing::HasSubstr;
using testing::Lt;

constexpr const char* fiber = R"({
  "mesh": [{"type": "box", "size": [50], "h": 0.5, "element": "line"}],
  "tissue": [{"include": "tissue/purkinje_stewart"}],
  "operator": {"type": "purkinje_cable"},
  "integrator": {"type": "semi_implicit", "dt": 0.01},
  "stimuli": [{"where": {"type": "sphere", "center": [0, 0, 0], "radius": 3}, "duration": 2, "amplitude": 60}],
  "duration": 16,
  "observers": [{"type": "probes", "points": {"a": [20, 0, 0], "b": [35, 0, 0]}, "threshold": -20,
                 "velocities": {"ab": ["a", "b"]}}]
})";

const Words both_tissues{R"(tissue=[{"include": "tissue/purkinje_stewart"}])",
                         R"(tissue=[{"include": "tissue/purkinje_difrancesco_noble"}])"};

double speed(const Words& changes) {
  const Trial trial(fiber, changes);
  EXPECT_TRUE(trial.finished());
  return trial.number("/velocities/ab/velocity_m_per_s");
}

TEST(PurkinjeTissue, ConductsAt3To4MetersASecondByAnyMethod) {
  for (const std::string& tissue : both_tissues) {
    for (const Words& method : {Words{tissue},
                                {tissue, "integrator=auto"},
                                {tissue, "integrator=subcycling"},
                                {tissue, "operator=monodomain", "integrator=daeti"}})
      EXPECT_THAT(speed(method), AllOf(Gt(3), Lt(4))) << tissue << method.back();
  }
}

// A beat before the stimulus would reach both probes at once.
TEST(PurkinjeTissue, WaitsForALateStimulusAndFollowsTheNext) {
  for (const std::string& tissue : both_tissues) {
    const Trial trial(fiber, {tissue, "mesh[0].h=1", "integrator.dt=0.02", "stimuli[0].start=700",
                              "stimuli[0].period=800", "duration=1520"});
    ASSERT_TRUE(trial.finished());
    const auto in_range = AllOf(Gt(3), Lt(4));
    EXPECT_THAT(trial.numbers("/velocities/ab/beats/velocity_m_per_s"),
                testing::ElementsAre(in_range, in_range));
  }
}

TEST(PurkinjeCable, ConductsAlikeWithElementsShorterAndLongerThanACell) {
  const double reference = speed({"mesh[0].h=0.1"});
  for (const std::string h : {"0.025", "0.25", "1"})
    EXPECT_NEAR(speed({"mesh[0].h=" + h}), reference, 0.01 * reference) << h;
}

// The speed goes with the root of the equivalent conductivity.
TEST(PurkinjeCable, GapJunctionsSlowTheWave) {
  const auto equivalent = [](double kohm) { return 1 / (1 / 0.9 + kohm * M_PI * 0.05 * 0.05 / 0.1); };
  EXPECT_NEAR(speed({R"(operator.gap_resistance="0.02 MOhm")", "duration=25"}) / speed({}),
              std::sqrt(equivalent(20) / equivalent(1)), 0.01);
}

TEST(PurkinjeCable, IterativeSolversAgreeWithTheDirectOne) {
  const double direct = speed({});
  EXPECT_NEAR(speed({R"(integrator.solver={"include": "solvers/gmres_ilu"})"}), direct, 1e-4);
  EXPECT_NEAR(speed({"integrator.solver=cg"}), direct, 1e-3);
  EXPECT_NEAR(speed({"integrator.solver.tolerance=1e-10"}), direct, 1e-9);
}

TEST(PurkinjeCable, OneElementWithoutConductivityLetsNothingThrough) {
  const std::string block =
      R"(tissue[1]={"where": {"type": "box", "min": [25, 0, 0], "max": [25.5, 0, 0]}, "sigma": 0})";
  const std::string beyond = "observers[0].points.b=[25.5, 0, 0]";
  const Trial blocked(fiber, {block, beyond}), resting(fiber, {block, beyond, "stimuli=[]"});
  ASSERT_TRUE(blocked.finished());
  EXPECT_LT(blocked.activation("a"), 8);
  EXPECT_EQ(largest_difference(blocked.column("b.v"), resting.column("b.v")), 0);
}

TEST(PurkinjeCable, AWaveGoesRoundABlockByALoop) {
  const Scratch scratch;
  const Trial trial(
      tangle(scratch),
      {R"(tissue[1]={"where": {"type": "sphere", "center": [5.5, 1.5, 0], "radius": 0.7}, "sigma": 0})",
       R"(observers=[{"type": "probes", "threshold": -20,
                                    "points": {"behind": [7, 3, 0], "join": [11, 0, 0], "apart": [0, 6, 0]}}])"});
  ASSERT_TRUE(trial.finished());
  EXPECT_GT(trial.activation("behind"), trial.activation("join") + 0.5);
  EXPECT_TRUE(std::isnan(trial.activation("apart")));
  EXPECT_EQ(trial.number("/operator/loops"), 2);
  EXPECT_EQ(trial.number("/operator/ends"), 5);
  EXPECT_EQ(trial.number("/operator/branch_points"), 2);
  EXPECT_EQ(trial.number("/operator/blocked_segments"), 3);
}

TEST(PurkinjeCable, ServesEveryObserverAndTheThresholdSearch) {
  const std::string stimulus = R"(stimuli[0]={"where": {"type": "sphere", "center": [0, 0, 0], "radius": 3},
                                              "duration": 2, "times_threshold": )";
  const Trial trial(fiber, {stimulus + "1.2}", "duration=25", R"(observers[0].record=["h", "i_Na"])",
                            R"(observers[1]={"type": "maps", "threshold": -20})",
                            R"(observers[2]={"type": "fields", "record": ["Ca_i"]})"});
  ASSERT_TRUE(trial.finished());
  EXPECT_NEAR(trial.map("activation_ms")[40], trial.activation("a"), 1e-6);
  EXPECT_EQ(trial.number("/maps/activated_fraction"), 1);
  EXPECT_LT(trial.column("a.h").back(), 0.01 * trial.column("a.h").front());
  EXPECT_TRUE(std::isnan(speed({stimulus + "0.8}", "duration=25"})));
}

TEST(PurkinjeCable, AFarElectrodeLeavesTheThresholdAlone) {
  const auto threshold = [](const std::string& ends) {
    const Trial trial(fiber, {R"(stimuli[0]={"where": {"type": "sphere", "center": [0, 0, 0], "radius": 3},
                                             "duration": 2, "times_threshold": 2})",
                              "duration=0.1", "operator.fixed_ends=" + ends});
    EXPECT_TRUE(trial.finished());
    return trial.number("/stimuli/0/threshold");
  };
  EXPECT_EQ(threshold(R"([{"where": {"type": "box", "min": [5, 0, 0], "max": [50, 0, 0]}, "potential": 0}])"),
            threshold("[]"));
}

TEST(PurkinjeCable, WarnsOfSegmentsLongerThanAWavefront) {
  EXPECT_TRUE(ended_with(Trial(fiber, {"mesh[0].h=2.5"}), 0, {"20 segments", R"("h": 1})"}));
  EXPECT_THAT(Trial(fiber, {"mesh[0].h=1"}).messages, testing::Not(HasSubstr("warning")));
}

TEST(PurkinjeCable, RefusesWhatItCannotRun) {
  EXPECT_TRUE(
      Trial(fiber, {R"(mesh[0]={"type": "box", "size": [50, 1], "h": 0.5})"}).refused({"operator", "lines"}));
  EXPECT_TRUE(Trial(fiber, {"integrator=ost"}).refused({"explicit diffusion", "purkinje_cable"}));
  EXPECT_TRUE(Trial(fiber, {R"(tissue=[{"cell": "stewart2009"}])"}).refused({"no conductivity"}));
  EXPECT_TRUE(Trial(fiber, {R"(operator.fixed_ends=[{"potential": 0,
                                 "where": {"type": "sphere", "center": [25, 0, 0], "radius": 2}}])"})
                  .refused({"fixed_ends[0]", "no end"}));
}

// A line from x = 0 to 50, in pieces: a segment of no length at 10, nodes that all but coincide at 20, a
// segment that comes twice between two pairs of nodes, and a gap from 30 to 30.5.
TEST(NetworkFile, IsRepairedAndReported) {
  const Scratch scratch;
  const auto file =
      scratch.write("broken.obj",
                    "v 0 0 0\nv 10 0 0\nv 10 0 0\nv 20 0 0\nv 20.00001 0 0\nv 30 0 0\nv 30.5 0 0\n"
                    "v 50 0 0\nv 30 0 0\nl 1 2 3 4\nl 5 6\nl 9 4\nl 7 8\n");
  const std::string stages =
      R"(mesh=[{"type": "read", "file": )" + quoted_json(file) + R"(}, {"type": "refine", "h": 0.5}])";
  const Trial repaired(fiber, {stages});
  ASSERT_TRUE(repaired.finished());
  EXPECT_EQ(repaired.number("/mesh/repairs/empty_segments"), 1);
  EXPECT_EQ(repaired.number("/mesh/repairs/merged_nodes"), 2);
  EXPECT_EQ(repaired.number("/mesh/repairs/repeated_segments"), 1);
  EXPECT_EQ(repaired.number("/mesh/parts"), 2);
  EXPECT_THAT(repaired.text("/warnings/3"), AllOf(HasSubstr("2 parts"), HasSubstr("0.5 mm")));
  EXPECT_TRUE(std::isnan(repaired.activation("b")));

  EXPECT_NEAR(speed({stages, "mesh[0].bridge_gaps=0.5"}), speed({}), 1e-6);
  EXPECT_EQ(Trial(fiber, {stages, "mesh[0].bridge_gaps=0.4"}).number("/mesh/repairs/bridges"), 0);
  EXPECT_EQ(Trial(fiber, {stages, "mesh[0].merge_nodes=false"}).number("/mesh/parts"), 3);
}

TEST(NetworkFile, ThatOthersMadeActivatesThroughout) {
  SKIP_WITHOUT_SHARED("geometry");
  const auto activated = [](const std::string& name, const std::string& unit, const std::string& root) {
    const Trial trial(fiber,
                      {R"(mesh=[{"type": "read", "file": )" + quoted_json(shared_file("geometry/" + name)) +
                           R"(, "unit": ")" + unit + R"("}, {"type": "refine", "h": 1.5}])",
                       "stimuli[0].where.center=" + root, "duration=70", "integrator.dt=0.02",
                       R"(observers=[{"type": "maps", "threshold": -20}])"});
    EXPECT_TRUE(trial.finished());
    return trial.number("/maps/activated_fraction");
  };
  EXPECT_EQ(activated("purkinje_human/left_purkinje.vtp", "mm", "[67.23, 75.68, 354.64]"), 1);
  EXPECT_EQ(activated("purkinje_shocker/finsberg_LVRV_um.vtk", "um", "[0, 42.4, 22]"), 1);
  EXPECT_EQ(activated("biv_idealised_purkinje/True_RVtree.vtu", "mm", "[22.9, -44.6, -35.4]"), 1);
  EXPECT_EQ(activated("formats_vtk/V_it_100.vtp", "um", "[-20, 2.5, 2.5]"), 1);
}

}  // namespace
}  // namespace tawara::test

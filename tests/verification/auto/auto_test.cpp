#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "tawara/support/index.hpp"

#include "support/pipelines.hpp"
#include "support/trial.hpp"

namespace tawara::test {
namespace {

constexpr const char* automatic = "integrator=auto";

// The cubic membrane's front has the speed (v_p - 2 v_th) sqrt(sigma g / (2 chi cm^2 v_th v_p)).
const double exact_speed = 74 * std::sqrt(0.12 * 1.5 / (2 * 13 * 100));

constexpr const char* cubic_cable = R"({
  "mesh": [{"type": "box", "size": [8], "h": 0.02}],
  "tissue": [{"cell": "cubic", "sigma": 0.12, "chi": 100}],
  "stimuli": [{"where": {"type": "box", "min": [0], "max": [0.5]}, "duration": 1, "amplitude": 100}],
  "duration": 11,
  "observers": [{"type": "probes", "points": {"a": [3], "b": [6]}, "threshold": 50}]
})";

double speed_error(const Words& changes) {
  const Trial cable(cubic_cable, changes);
  EXPECT_TRUE(cable.finished());
  EXPECT_EQ(cable.text("/integrator/type"), "auto");
  return std::abs(3 / (cable.activation("b") - cable.activation("a")) / exact_speed - 1);
}

TEST(Auto, IsTheDefaultAndMeetsItsToleranceOnAnExactFront) {
  for (const std::string diffusion : {"explicit", "implicit"}) {
    for (const double tolerance : {0.01, 0.001}) {
      EXPECT_LT(speed_error(
                    {"integrator.diffusion=" + diffusion, fmt::format("integrator.tolerance={}", tolerance)}),
                tolerance)
          << diffusion;
    }
  }
}

TEST(Auto, DoesSoUnderEverySchemeAndKernel) {
  for (const std::string keys : {R"("scheme": "forward_euler")", R"("scheme": "rk2")", R"("scheme": "rk4")",
                                 R"("scheme": "backward_euler")", R"("kernel": "reference")"}) {
    EXPECT_LT(speed_error({R"(tissue[0].cell={"type": "cubic", )" + keys + "}"}), 0.01) << keys;
  }
}

TEST(Auto, DoesSoForAModelThatHasOnlyThePlainInterface) {
  EXPECT_LT(speed_error({"tissue[0].cell=plain"}), 0.01);
  EXPECT_LT(speed_error({R"(tissue[1]={"where": {"type": "random", "fraction": 0.5}, "cell": "plain"})"}),
            0.01);
}

/// Two beats, the second early, from pulses that are off the grid of steps.
constexpr const char* paced_cable = R"({
  "mesh": [{"type": "box", "size": [5], "h": 0.2}],
  "tissue": [{"cell": {"type": "tt06"}, "diffusion": 0.1}],
  "stimuli": [{"where": {"type": "box", "min": [0], "max": [1]}, "start": 1.03, "duration": 1.9, "amplitude": 60,
               "period": 380.07}],
  "duration": 700,
  "observers": [{"type": "probes", "points": {"a": [2], "b": [4]}, "record": ["Ca_i"], "every": 0.5}]
})";

double greatest(const std::vector<double>& values) { return *std::max_element(values.begin(), values.end()); }

class PacedCable : public testing::TestWithParam<const char*> {};

TEST_P(PacedCable, FollowsFineFixedStepsInBothBeatsWithFewStepsOfItsOwn) {
  const std::string cell = fmt::format("tissue[0].cell.type={}", GetParam());
  const Trial got(paced_cable, {cell});
  const Trial fine(paced_cable,
                   {cell, "tissue[0].cell.scheme=rk2",
                    R"(integrator={"type": "semi_implicit", "dt": 0.01, "splitting": "strang"})"});
  ASSERT_TRUE(got.finished());
  ASSERT_TRUE(fine.finished());
  for (int beat = 0; beat < 2; ++beat) {
    const auto of = [&](const Trial& run, const std::string& probe, const std::string& what) {
      return run.numbers("/probes/" + probe + "/beats/" + what).at(beat);
    };
    const auto transit = [&](const Trial& run) {
      return of(run, "b", "activation_ms") - of(run, "a", "activation_ms");
    };
    EXPECT_NEAR(transit(got) / transit(fine), 1, 0.01) << beat;
    EXPECT_NEAR(of(got, "a", "activation_ms"), of(fine, "a", "activation_ms"), 0.05) << beat;
    EXPECT_NEAR(of(got, "b", "apd90_ms") / of(fine, "b", "apd90_ms"), 1, 0.01) << beat;
  }
  EXPECT_NEAR(greatest(got.column("b.Ca_i")) / greatest(fine.column("b.Ca_i")), 1, 0.03);
  EXPECT_LT(got.number("/integrator/steps_per_cell"), 700 / 0.1);
}

INSTANTIATE_TEST_SUITE_P(Auto, PacedCable, testing::Values("tt06", "ord2011", "noble1998"),
                         [](const auto& model) { return std::string(model.param); });

// Euler's steps through the release of calcium would make it 0.4 to 0.6% long.
TEST(Auto, HasTheApdOfSecondOrderStepsUnderEveryKernel) {
  const auto apd = [](const std::string& keys, const std::string& integrator) {
    const Trial cell(one_cell, {R"(tissue[0].cell={"type": "ord2011", "variant": "epi", )" + keys + "}",
                                "integrator=" + integrator, "duration=300", "observers[0].every=10"});
    return cell.numbers("/probes/p/beats/apd90_ms").at(0);
  };
  const double wanted = apd(R"("scheme": "rk2")", R"({"type": "ost", "dt": 0.005})");
  const double tuned = apd("", "auto");
  EXPECT_NEAR(tuned / wanted, 1, 0.003);
  EXPECT_NEAR(apd("", R"({"type": "auto", "tolerance": 0.002})") / wanted, 1, 0.0006);
  for (const char* keys : {R"("kernel": "reference")", R"("precision": "mixed")"})
    EXPECT_NEAR(apd(keys, "auto"), tuned, 0.02) << keys;
}

TEST(Auto, KeepsTheApdOfABeatThatEndsInALongTail) {
  const auto apd = [](const Words& changes) {
    Words all{R"(tissue[0].cell={"type": "maleckar2008"})", "duration=300", "observers[0].threshold=-20",
              "observers[0].every=10"};
    all.insert(all.end(), changes.begin(), changes.end());
    return Trial(one_cell, all).numbers("/probes/p/beats/apd90_ms").at(0);
  };
  EXPECT_NEAR(apd({automatic}) / apd({"integrator.dt=0.005", "tissue[0].cell.scheme=rk2"}), 1, 0.01);
}

/// So coarse that most nodes can hold their value for several steps, but with a stiff patch that cannot.
constexpr const char* patched_sheet = R"({
  "mesh": [{"type": "box", "size": [12, 4], "h": 0.5}, {"type": "uniform_fibers", "direction": [2, 1, 0]}],
  "tissue": [{"cell": "tt06", "diffusion": [0.1, 0.05]},
             {"where": {"type": "box", "min": [5, 1], "max": [6, 2]}, "diffusion": 0.4}],
  "stimuli": [{"where": {"type": "box", "min": [0, 0], "max": [1.5, 2]}, "start": 3, "duration": 2, "amplitude": 60}],
  "duration": 350,
  "observers": [{"type": "probes", "points": {"patch": [5.5, 1.5], "far": [12, 4]}, "every": 10}]
})";

TEST(Auto, LosesNothingBySparingDiffusionTheCalmTissue) {
  const Trial got(patched_sheet),
      fine(patched_sheet, {R"(integrator={"type": "ost", "dt": 0.01})",
                           R"(tissue[0].cell={"type": "tt06", "scheme": "rk2"})"});
  ASSERT_TRUE(got.finished());
  EXPECT_EQ(got.text("/integrator/diffusion_products"), "incremental");
  for (const std::string probe : {"patch", "far"}) {
    EXPECT_NEAR((got.activation(probe) - 3) / (fine.activation(probe) - 3), 1, 0.01) << probe;
    const std::string apd = "/probes/" + probe + "/beats/apd90_ms";
    EXPECT_NEAR(got.numbers(apd).at(0) / fine.numbers(apd).at(0), 1, 0.01) << probe;
  }
}

// From CVODES, as in cell_models/reference_test.cpp.
TEST(Auto, KeepsTheTenthBeatOfPacedAndOfSelfExcitingCells) {
  struct Reference {
    const char* type;
    double amplitude, duration, apd90, calcium_peak, cycle_length;
  };
  for (const Reference& wanted : {Reference{"tt06", 52, 1, 306.107, 8.65075e-4, 1000},
                                  {"ord2011", 80, 0.5, 245.543, 2.96712e-4, 1000},
                                  {"maleckar2008", 5.6, 6, 200.034, 1.30063e-3, 1000},
                                  {"noble1998", 3 / 0.095, 3, 227.534, 1.07275e-3, 1000},
                                  {"difrancesco_noble1985", 0, 1, 395.815, 7.01234e-3, 1689.052},
                                  {"stewart2009", 0, 1, 310.405, 7.23005e-4, 1223.602}}) {
    SCOPED_TRACE(wanted.type);
    const Trial cell(
        one_cell,
        {automatic, fmt::format("tissue[0].cell={}", wanted.type),
         fmt::format("duration={}", 11 * wanted.cycle_length),
         fmt::format(R"(stimuli[0]={{"start": 10, "period": 1000, "amplitude": {}, "duration": {}}})",
                     wanted.amplitude, wanted.duration),
         "observers[0].threshold=-20", "observers[0].every=1", R"(observers[0].record=["Ca_i"])"});
    ASSERT_TRUE(cell.finished());
    const std::vector<double> starts = cell.numbers("/probes/p/beats/activation_ms"),
                              calcium = cell.column("p.Ca_i");
    ASSERT_GE(count(starts), 10);
    EXPECT_NEAR((starts[9] - starts[8]) / wanted.cycle_length, 1, 0.01);
    EXPECT_NEAR(cell.numbers("/probes/p/beats/apd90_ms")[9] / wanted.apd90, 1, 0.01);
    EXPECT_GT(cell.number("/integrator/longest_step"), 0.1);
    const auto beat = calcium.begin() + static_cast<int>(starts[9]);
    EXPECT_NEAR(*std::max_element(beat, beat + 300) / wanted.calcium_peak, 1, 0.05);
  }
}

TEST(Auto, KeepsTheTurnsOfASpiral) {
  constexpr const char* sheet = R"({
    "mesh": [{"type": "box", "size": [10, 10], "h": 0.25}],
    "tissue": [{"cell": {"type": "fitzhugh_nagumo", "k": 4, "b": 0.04, "d": 0.03}, "diffusion": 0.03}],
    "stimuli": [{"where": {"type": "box", "min": [0, 0], "max": [1, 10]}, "duration": 1, "amplitude": 80},
                {"where": {"type": "box", "min": [0, 0], "max": [5, 5]}, "start": 52, "duration": 1, "amplitude": 80}],
    "duration": 320,
    "observers": [{"type": "probes", "points": {"p": [5, 9]}, "threshold": -30, "every": 10}]
  })";
  const Trial got(sheet),
      fine(sheet, {R"(integrator={"type": "ost", "dt": 0.01})", "tissue[0].cell.scheme=rk2"});
  ASSERT_TRUE(got.finished());
  const std::vector<double> turns = got.numbers("/probes/p/beats/activation_ms"),
                            wanted = fine.numbers("/probes/p/beats/activation_ms");
  ASSERT_GE(count(wanted), 5);
  ASSERT_EQ(count(turns), count(wanted));
  for (int k = 0; k < count(turns); ++k) EXPECT_NEAR(turns[k] / wanted[k], 1, 0.01) << k;
}

TEST(Auto, GivesEachPulseItsWholeChargeWhereverItFalls) {
  const Trial cell(one_cell, {automatic, R"(tissue[0].cell={"type": "linear", "p": 0})", "duration=30.01",
                              R"(stimuli=[{"start": 0, "duration": 0.3, "amplitude": 10},
                                          {"start": 7.013, "duration": 0.004, "amplitude": 500, "period": 9.1}])"});
  ASSERT_TRUE(cell.finished());
  EXPECT_NEAR(cell.column("p.v").back(), 3 + 3 * 2, 1e-7);
}

TEST(Auto, TakesLongStepsAtRestAndStillSeesTheUpstroke) {
  const Words late{"stimuli[0].start=200", "duration=205"};
  const Trial got(one_cell, {late[0], late[1], automatic}),
      fine(one_cell, {late[0], late[1], "integrator.dt=0.002"});
  EXPECT_NEAR(got.activation("p"), fine.activation("p"), 0.02);
  EXPECT_LT(got.number("/integrator/steps"), 400);
}

TEST(Auto, SolvesForDiffusionWhereThatIsCheaper) {
  const auto run = [](const std::string& change) {
    const Trial cable(cubic_cable, {change});
    EXPECT_NEAR(3 / (cable.activation("b") - cable.activation("a")) / exact_speed, 1, 0.05) << change;
    return cable.text("/integrator/diffusion");
  };
  EXPECT_EQ(run("operator.mass=lumped"), "explicit");
  EXPECT_EQ(run("operator.mass=consistent"), "implicit");
  // One element that is as stiff as a sliver.
  EXPECT_EQ(run(R"(tissue[1]={"where": {"type": "box", "min": [7], "max": [7.02]}, "sigma": 100})"),
            "implicit");
}

TEST(Auto, RunsOnAnOperatorThatHasOnlyImplicitDiffusion) {
  constexpr const char* fiber = R"({
    "mesh": [{"type": "box", "size": [30], "h": 0.1}],
    "tissue": [{"include": "tissue/purkinje_stewart"}],
    "operator": "purkinje_cable",
    "stimuli": [{"where": {"type": "sphere", "center": [0, 0, 0], "radius": 3}, "duration": 2, "amplitude": 60}],
    "duration": 12,
    "observers": [{"type": "probes", "points": {"p": [25]}, "threshold": -20}]
  })";
  const Trial got(fiber), fine(fiber, {R"(integrator={"type": "semi_implicit", "dt": 0.002})"});
  ASSERT_TRUE(got.finished());
  EXPECT_NEAR(got.activation("p") / fine.activation("p"), 1, 0.01);
  EXPECT_TRUE(Trial(fiber, {"integrator.diffusion=explicit"}).refused({"explicit diffusion"}));
}

TEST(Auto, NamesTheNodeAndTheTimeIfTheSolutionBlowsUp) {
  const Trial cell(one_cell, {automatic, R"(tissue[0].cell={"type": "linear", "p": 2})", "duration=50"});
  EXPECT_TRUE(cell.failed({"blew up", "node 0"}));
}

}  // namespace
}  // namespace tawara::test

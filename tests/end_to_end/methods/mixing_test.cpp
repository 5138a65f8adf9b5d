#include <fmt/core.h>

#include "tawara/support/index.hpp"

#include "support/pipelines.hpp"
#include "support/trial.hpp"

namespace tawara::test {
namespace {

/// The installed cell models that need no further keys.
Words cell_models() {
  Words names;
  for (const auto& entry : std::filesystem::directory_iterator(source_folder() / "plugins/cells")) {
    if (entry.path().filename() != "cellml") names.push_back(entry.path().filename());
  }
  return names;
}

/// Every model has a cable of its own, two rows of a sheet with no conduction between them and the next.
std::string all_models(const Words& models) {
  std::string tissue = R"({"cell": "tt06", "sigma": 0})", points;
  for (int k = 0; k < count(models); ++k) {
    tissue += fmt::format(
        R"(, {{"where": {{"type": "box", "min": [0, {}], "max": [4, {}]}}, "cell": "{}", "sigma": 0.15}})",
        0.4 * k, 0.4 * k + 0.2, models[k]);
    points += fmt::format(R"({}"{}": [2, {}])", k > 0 ? ", " : "", models[k], 0.4 * k);
  }
  return fmt::format(R"({{
    "mesh": {{"type": "box", "size": [4, {}], "h": 0.2}},
    "tissue": [{}],
    "stimuli": [{{"where": {{"type": "box", "min": [0, 0], "max": [1.4, 99]}}, "duration": 2, "amplitude": 60}}],
    "duration": 20,
    "observers": [{{"type": "probes", "points": {{{}}}, "every": 1}}]
  }})",
                     0.4 * count(models) - 0.2, tissue, points);
}

class EveryMethod : public testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(EveryMethod, RunsEveryCellModelOnOneAndTwoRanks) {
  const Words models = cell_models(), method{"integrator=" + GetParam().second};
  const Trial fine(all_models(models), {R"(integrator={"type": "ost", "dt": 0.002})"});
  const Trial one(all_models(models), method), two(all_models(models), method, 2);
  ASSERT_TRUE(fine.finished());
  ASSERT_TRUE(one.finished());
  ASSERT_TRUE(two.finished());
  for (const std::string& model : models) {
    const std::vector<double> wanted = fine.column(model + ".v"), got = one.column(model + ".v");
    EXPECT_NEAR(got.back(), wanted.back(), 1.0) << model;
    EXPECT_LT(largest_difference(got, two.column(model + ".v")), 1e-5) << model;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Mixing, EveryMethod,
    testing::Values(std::pair("auto", "auto"), std::pair("ost", "ost"), std::pair("ostar", "ostar"),
                    std::pair("daeti", "daeti"), std::pair("semi_implicit", "semi_implicit"),
                    std::pair("automatic", "subcycling"),
                    std::pair("sfe", R"({"type": "subcycling", "method": "sfe"})"),
                    std::pair("hrk2", R"({"type": "subcycling", "method": "hrk2", "threshold": 10})"),
                    std::pair("hrk4", R"({"type": "subcycling", "method": "hrk4", "threshold": 10})")),
    [](const auto& method) { return method.param.first; });

TEST(Methods, RefuseAStepThatTheCellsCannotTake) {
  for (const std::string integrator :
       {R"({"type": "ost", "dt": 20})", R"({"type": "semi_implicit", "dt": 20})",
        R"({"type": "ostar", "dt": 40, "dt_0": 20})", R"({"type": "daeti", "dt": 40, "dt_0": 20})",
        R"({"type": "subcycling", "dt": 40, "substeps": 2})"}) {
    EXPECT_TRUE(Trial(one_cell, {"integrator=" + integrator}).refused({"integrator.dt", "tt06"}))
        << integrator;
  }
}

TEST(Methods, GiveAStiffModelTheSubstepsThatItNeedsAtRest) {
  for (const std::string integrator : {R"({"type": "daeti", "dt": 0.1, "dt_0": 0.002})", R"("subcycling")"}) {
    const Trial cell(one_cell, {R"(tissue[0].cell={"type": "linear", "p": -50})", "duration=50",
                                "integrator=" + integrator});
    EXPECT_TRUE(ended_with(cell, 0, {"at least 3 substeps"})) << integrator;
    EXPECT_NEAR(cell.column("p.v").back(), 0, 1e-9);
  }
}

TEST(Methods, WarnOfAStableStepThatIsLongerThanAnUpstroke) {
  const auto warns = [](const std::string& cell, const std::string& integrator, int ranks) {
    const Trial sheet(small_sheet, {"tissue[0].cell=" + cell, "duration=2", "integrator=" + integrator},
                      ranks);
    EXPECT_TRUE(sheet.finished()) << cell << integrator;
    return sheet.text("/warnings").find("too long for these cells") != std::string::npos;
  };
  EXPECT_TRUE(warns("tt06", R"({"type": "daeti", "dt": 2})", 1));
  EXPECT_TRUE(warns("tt06", R"({"type": "subcycling", "dt": 2, "method": "sfe"})", 2));
  EXPECT_FALSE(warns("tt06", R"({"type": "daeti", "dt": 0.1})", 1));
  EXPECT_FALSE(warns(R"({"type": "linear", "p": -1})", R"({"type": "daeti", "dt": 2})", 1));
}

TEST(Observers, WarnOfAThresholdAtWhichTheCellsRest) {
  const Trial at_rest(small_sheet, {"tissue[0].cell=cubic", "duration=0.1", "observers[1].threshold=50"});
  EXPECT_TRUE(ended_with(at_rest, 0, {"warning", "probes", "\"threshold\""}));
  EXPECT_EQ(at_rest.text("/warnings").find("maps"), std::string::npos);
}

TEST(Solver, RefusesTuningThatWouldHaveNoEffect) {
  const auto tuned = [](const std::string& preconditioner) {
    return Trial(small_sheet,
                 {"integrator.type=semi_implicit", R"(integrator.solver.tuning={"max level": 2})",
                  "integrator.solver.preconditioner=" + preconditioner});
  };
  EXPECT_TRUE(tuned("none").refused({"solver.tuning", "no preconditioner"}));
  const Trial misspelt = tuned("muelu");
  EXPECT_TRUE(misspelt.refused({"solver.tuning", "max levels"}));
  EXPECT_LT(misspelt.messages.size() + misspelt.output.size(), 400U);
}

TEST(Solver, WithAPreconditionerAndNoTypeIsTheTunableOne) {
  const auto filled = [](const std::string& solver) {
    const Trial trial(small_sheet,
                      {"duration=0.1", "integrator.type=subcycling", "integrator.solver=" + solver});
    return content_of(trial.folder() / "pipeline.json");
  };
  EXPECT_NE(filled(R"({"preconditioner": "chebyshev"})").find("trilinos"), std::string::npos);
  EXPECT_NE(filled(R"({"tolerance": 1e-8})").find(R"("type": "cg")"), std::string::npos);
}

}  // namespace
}  // namespace tawara::test

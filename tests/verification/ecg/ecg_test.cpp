#include <fmt/core.h>
#include <gmock/gmock.h>

#include "parallel/core/memory_archive.hpp"
#include "support/live_run.hpp"
#include "support/pipelines.hpp"
#include "support/trial.hpp"

namespace tawara::test {
namespace {

using Potential = std::function<double(const Vec3&)>;

/// What an electrode reads at t = 0 if V is the given function.
double reading(const std::string& mesh, const std::string& tissue, const Potential& v, const Vec3& at,
               const std::string& keys = "", const Words& changes = {}) {
  const Scratch scratch;
  const std::string pipeline = fmt::format(
      R"({{"mesh": [{}], "tissue": [{{"cell": "linear", {}}}], "integrator": "ost", "duration": 1,
          "observers": [{{"type": "ecg", "electrodes": {{"A": [{}, {}, {}]}}, "sigma": 0.5, {}}}]}})",
      mesh, tissue, at[0], at[1], at[2], keys);
  LiveRun run(pipeline, changes, Comm::self(), scratch / "out");
  std::vector<double> values;
  for (const int node : run.domain().sites().nodes) values.push_back(v(run.mesh().position(node)));
  copy_to_device(values, run.domain().voltage());
  run.run_until(0);
  return csv_column(scratch / "out/ecg.csv", "A.phi").at(0);
}

constexpr double four_pi_sigma = 4 * M_PI * 0.5;

double dipole_potential(const Vec3& moment, const Vec3& offset) {
  return dot(moment, offset) / (four_pi_sigma * std::pow(norm(offset), 3));
}

// V falls by 100 mV along x, as in a front that moves that way. So the electrode ahead of it is positive.
double front(const Vec3& at) { return 20 - 100 * at[0]; }

TEST(Ecg, OfADipoleInALargeConductorIsTheAnalyticPotential) {
  const std::vector<std::tuple<std::string, std::string, Vec3, double>> meshes{
      {"[1]", "line", {0.5, 0, 0}, 0.3},
      {"[1, 1]", "tri", {0.5, 0.5, 0}, 0.7},
      {"[1, 1]", "quad", {0.5, 0.5, 0}, 0.7},
      {"[1, 1, 1]", "tet", {0.5, 0.5, 0.5}, 1},
      {"[1, 1, 1]", "hex", {0.5, 0.5, 0.5}, 1}};
  for (const auto& [size, element, center, volume] : meshes) {
    const std::string mesh =
        fmt::format(R"({{"type": "box", "size": {}, "h": 0.25, "element": "{}"}})", size, element);
    for (const Vec3& offset : {Vec3(100, 0, 0), Vec3(-60, 50, -70)}) {
      const double found = reading(mesh, R"("sigma": 0.2)", front, center + offset,
                                   R"("cross_section": 0.3, "thickness": 0.7)");
      EXPECT_NEAR(found / dipole_potential({0.2 * 100 * volume, 0, 0}, offset), 1, 2e-4) << element;
    }
  }
}

TEST(Ecg, TakesTheIntracellularTensorAndNothingFromAScarOrABath) {
  const std::string mesh =
      R"({"type": "box", "size": [1, 1, 1], "h": 0.25}, {"type": "uniform_fibers", "direction": [1, 1, 0]})";
  const std::string tissue = R"("sigma_i": [0.3, 0.1], "sigma_e": [0.6, 0.2])";
  const Vec3 at(30, 80, 10), moment(20, 10, 0);
  EXPECT_NEAR(reading(mesh, tissue, front, at) / dipole_potential(moment, at - Vec3(0.5, 0.5, 0.5)), 1, 1e-4);
  const std::string upper_half =
      R"(tissue[1]={"where": {"type": "box", "min": [0, 0, 0.5], "max": [1, 1, 1]}, )";
  const double of_lower_half = dipole_potential(moment / 2, at - Vec3(0.5, 0.5, 0.25));
  const Words scar{upper_half + R"("sigma": 0})"};
  const Words bath{upper_half + R"("bath": 1})", "operator=bidomain", "integrator=semi_implicit"};
  for (const Words& changes : {scar, bath})
    EXPECT_NEAR(reading(mesh, tissue, front, at, "", changes) / of_lower_half, 1, 1e-4) << changes[0];
}

TEST(Ecg, OfAPurkinjeFiberNeedsOnlyItsIntracellularConductivity) {
  const auto least = [](const std::string& conductivity) {
    const Trial fiber(R"({"mesh": [{"type": "box", "size": [10], "h": 0.5}], "operator": "purkinje_cable",
      "stimuli": [{"where": {"type": "box", "max": [2]}, "duration": 2, "amplitude": 60}], "duration": 3,
      "observers": [{"type": "ecg", "electrodes": {"A": [0, 2, 0]}}]})",
                      {R"(tissue=[{"cell": "stewart2009", "chi": 40, )" + conductivity + "}]"});
    return fiber.number("/ecg/leads/A.phi/min_mV");
  };
  EXPECT_LT(least(R"("sigma": 0.9)"), -0.1);
  EXPECT_DOUBLE_EQ(least(R"("sigma_i": 0.9)"), least(R"("sigma": 0.9)"));
}

// A uniform gradient in a cable is a source at one end and a sink at the other, at any distance.
TEST(Ecg, BesideAndOnACableIsThatOfItsTwoEnds) {
  const std::string cable = R"({"type": "box", "size": [10], "h": 2})";
  for (const Vec3& at : {Vec3(7.3, 0.6, 0), Vec3(6, 0, 0), Vec3(2.7, 0, 0.1)}) {
    const double exact = 0.2 * 100 * (1 / norm(at - Vec3(10, 0, 0)) - 1 / norm(at)) / four_pi_sigma;
    EXPECT_NEAR(reading(cable, R"("sigma": 0.2)", front, at), exact, 0.005 * std::abs(exact))
        << to_string(at);
  }
}

// If V vanishes toward the boundary of isotropic tissue, Green's identity gives phi = -(sigma_i / sigma) V.
TEST(Ecg, InsideTheTissueConvergesToTheLocalPotential) {
  const double mean_in_unit_ball = 300 * (std::sqrt(M_PI) / 4 * std::erf(1) - std::exp(-1) / 2);
  for (const auto& [shape, place] : {std::pair("tet", Vec3(3, 3, 3)), {"hex", {3.17, 2.81, 3.1}}}) {
    const std::string element = shape;
    const Vec3 at = place;
    const auto bump = [&](const Vec3& x) { return 100 * std::exp(-dot(x - at, x - at)); };
    const auto error = [&](double h) {
      const std::string mesh =
          fmt::format(R"({{"type": "box", "size": [6, 6, 6], "h": {}, "element": "{}"}})", h, element);
      return reading(mesh, R"("sigma": 0.2)", bump, at, R"("radius": 1)") / (-0.2 / 0.5 * mean_in_unit_ball) -
             1;
    };
    const double coarse = error(0.5), fine = error(0.25);
    EXPECT_LT(std::abs(fine), 0.025) << element;
    EXPECT_NEAR(coarse / fine, 4, 0.5) << element;
  }
}

const Words twelve_leads{
    R"(observers=[{"type": "ecg", "every": 0.33, "leads": {"=pair": ["V1", "v2"]}, "electrodes": {
    "RA": [-20, 20, 0], "la": [20, 20, 0], "RL": [-9, -30, 0], "LL": [9, -30, 0], "V1": [-2, 0, 9], "V2": [0, 0, 9],
    "V3": [2, 0, 9], "V4": [5, 0, 8], "V5": [9, 0, 5], "V6": [2, 1, 0]}}])"};

TEST(Ecg, LeadsObeyEinthovenGoldbergerAndWilson) {
  const Trial trial(small_sheet, twelve_leads);
  ASSERT_TRUE(trial.finished());
  const auto at = [&](const std::string& name) { return trial.column(name, "ecg.csv").at(12); };
  constexpr double printed = 1e-9;
  EXPECT_GT(at("I"), 1e-3);  // the wave runs toward the left arm
  EXPECT_NEAR(at("I"), at("la.phi") - at("RA.phi"), printed);
  EXPECT_NEAR(at("II"), at("LL.phi") - at("RA.phi"), printed);
  EXPECT_NEAR(at("I") + at("III"), at("II"), printed);
  EXPECT_NEAR(at("aVR"), -(at("I") + at("II")) / 2, printed);
  EXPECT_NEAR(at("aVL"), (at("I") - at("III")) / 2, printed);
  EXPECT_NEAR(at("aVF"), (at("II") + at("III")) / 2, printed);
  EXPECT_NEAR(at("V5"), at("V5.phi") - (at("RA.phi") + at("la.phi") + at("LL.phi")) / 3, printed);
  const std::string chart = content_of(trial.folder() / "ecg.svg");
  for (const char* name : {">I<", ">aVF<", ">V6<", ">=pair<"}) EXPECT_THAT(chart, testing::HasSubstr(name));

  const Trial shared(small_sheet, twelve_leads, 3);
  ASSERT_TRUE(shared.finished());
  for (const char* lead : {"I", "aVF", "V1", "V6"})
    EXPECT_LE(largest_difference(shared.column(lead, "ecg.csv"), trial.column(lead, "ecg.csv")), 2 * printed)
        << lead;
}

TEST(Ecg, SamplesBetweenStepsAreAtTheTimesAskedFor) {
  const Trial trial(small_sheet,
                    {R"(observers=[{"type": "ecg", "electrodes": {"A": [9, 9, 1]}, "every": 0.02},
      {"type": "ecg", "electrodes": {"A": [9, 9, 1]}, "every": 0.135, "file": "off.csv"}])"});
  ASSERT_TRUE(trial.finished());
  const std::vector<double> steps = trial.column("A.phi", "ecg.csv"), off = trial.column("A.phi", "off.csv");
  ASSERT_EQ(count(off), 60);
  EXPECT_DOUBLE_EQ(trial.column("t_ms", "off.csv")[21], 2.835);
  EXPECT_NEAR(off[21] / (0.25 * steps[141] + 0.75 * steps[142]), 1, 1e-8);
}

TEST(Ecg, GoesOnFromASavedStateBetweenTwoSamples) {
  const Scratch scratch;
  MemoryArchive archive(Comm::self());
  {
    LiveRun first(small_sheet, twelve_leads, Comm::self(), scratch / "broken");
    first.run_until(2.96);
    first.simulation().save_or_load(archive);
    first.run_until(5);
  }
  archive.turn_to_loading();
  LiveRun second(small_sheet, twelve_leads, Comm::self(), scratch / "broken");
  second.simulation().save_or_load(archive);
  second.finish();
  LiveRun(small_sheet, twelve_leads, Comm::self(), scratch / "whole").finish();
  for (const std::string file : {"/ecg.csv", "/ecg.svg"})
    EXPECT_EQ(content_of(scratch / ("broken" + file)), content_of(scratch / ("whole" + file)));
}

TEST(Ecg, RefusesWhatItCannotRecord) {
  const auto refusal = [](const char* pipeline, const std::string& keys) {
    return refusal_of([&] { LiveRun(pipeline, {R"(observers=[{"type": "ecg", )" + keys + "}]"}); });
  };
  using testing::HasSubstr;
  const std::string one = R"("electrodes": {"tip": [0, 0, 5]})";
  EXPECT_THAT(refusal(one_cell, one), HasSubstr("single cell"));
  EXPECT_THAT(refusal(small_sheet, ""), HasSubstr("ventricular_coordinates"));
  EXPECT_THAT(refusal(small_sheet, R"("electrodes": {})"), HasSubstr("at least one"));
  EXPECT_THAT(refusal(small_sheet, one + R"(, "torso": {})"), HasSubstr("either"));
  EXPECT_THAT(refusal(small_sheet, one + R"(, "leads": {"b": ["tip", "ring"]})"),
              HasSubstr("no electrode \"ring\""));
  EXPECT_THAT(refusal(small_sheet, one + R"(, "leads": {"b": ["tip"]})"), HasSubstr("two electrodes"));
  EXPECT_THAT(refusal(small_sheet, R"("electrodes": {"a": [0, 0, 5], "A": [0, 0, 6]})"),
              HasSubstr("two columns"));
}

}  // namespace
}  // namespace tawara::test

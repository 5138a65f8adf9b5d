#include <random>

#include "tawara/cells/math.hpp"

#include "support/pipelines.hpp"
#include "support/trial.hpp"
#include "unit/cells/lone_cells.hpp"

namespace tawara::test {
namespace {

using cell::FloatPack;

const std::string mixed = R"("precision": "mixed", )";

TEST(FloatMath, IsGoodToAFewUnitsInTheLastPlace) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> unit(-1, 1);
  for (int i = 0; i < 20000; ++i) {
    const double x = unit(random) * (i % 2 == 0 ? 80.0F : 2.0F), positive = static_cast<float>(std::exp(x));
    ASSERT_NEAR(cell::exp(FloatPack(x)).value[0] / std::exp(x), 1, 3e-7) << x;
    ASSERT_NEAR(cell::log(FloatPack(positive)).value[0] / std::log(positive), 1, 4e-7) << x;
    ASSERT_NEAR(cell::share_relaxed(FloatPack(positive)).value[0] / -std::expm1(-positive), 1, 5e-6) << x;
    const double base = 10 * std::abs(unit(random)), exponent = 4 * unit(random);
    ASSERT_NEAR(cell::pow(FloatPack(base), exponent).value[0] / std::pow(base, exponent), 1, 1e-5) << base;
  }
  EXPECT_NEAR(cell::pow(FloatPack(-2), 3).value[0], -8, 1e-5);
  for (const FloatPack undefined : {cell::exp(FloatPack(NAN)), cell::log(FloatPack(-1)),
                                    cell::sqrt(FloatPack(-1e-3)), cell::pow(FloatPack(-2), 0.5)})
    EXPECT_TRUE(std::isnan(undefined.value[0]));
}

/// Returns the time from the pulse until V is back below -70 mV.
double beat(const LoneCells& cell, double dt) {
  cell.run(1, dt, 52);
  cell.run(149, dt);
  int time = 150;
  double before = 0;
  for (; cell["V"] > -70 && time < 490; ++time) {
    before = cell["V"];
    cell.run(1, dt);
  }
  const double end = time - (cell["V"] + 70) / (cell["V"] - before);
  cell.run(500 - time, dt);
  return end;
}

class HundredBeats : public testing::TestWithParam<std::pair<const char*, double>> {};

TEST_P(HundredBeats, KeepTheApdAndTheConcentrationsOfDoublePrecision) {
  const auto [type, dt] = GetParam();
  const LoneCells got(type, mixed), wanted(type);
  const double first_sodium = wanted["Na_i"];
  for (int number = 1; number <= 100; ++number) {
    ASSERT_NEAR(beat(got, dt), beat(wanted, dt), 0.05) << number;
    for (const auto& [name, within] : {std::pair("K_i", 1e-5), {"Na_i", 1e-4}, {"Ca_i", 1e-3}})
      ASSERT_NEAR(got[name] / wanted[name], 1, within) << name << " in beat " << number;
  }
  EXPECT_NE(got["K_i"], wanted["K_i"]);
  // Pacing itself moves the concentrations by far more than the difference allowed.
  EXPECT_GT(std::abs(wanted["Na_i"] / first_sodium - 1), 0.02);
}

INSTANTIATE_TEST_SUITE_P(MixedPrecision, HundredBeats,
                         testing::Values(std::pair("tt06", 0.02), std::pair("ord2011", 0.02)),
                         [](const auto& model) { return std::string(model.param.first); });

TEST(MixedPrecision, FollowsDoubleForEveryModelThroughAShockBeyondTheTable) {
  for (const auto& entry : std::filesystem::directory_iterator(source_folder() / "plugins/cells")) {
    const std::string type = entry.path().filename();
    if (type == "cellml") continue;
    const LoneCells got(type, mixed, 19), wanted(type, "", 19);
    for (const LoneCells* cells : {&got, &wanted}) {
      cells->run(0.1, 0.001, 2200);
      cells->run(20, 0.002);
    }
    EXPECT_LT(largest_difference(got.all("V"), wanted.all("V")), 0.02) << type;
    EXPECT_NEAR(got["i_ion"], wanted["i_ion"], 0.01) << type;
  }
}

TEST(MixedPrecision, GivesTheSameWaveUnderOtherIntegratorsAndOnAnyRanks) {
  for (const std::string method :
       {"integrator=ost", "integrator=auto", "integrator=daeti", "tissue[0].cell.scheme=rk2"}) {
    const auto run = [&](const std::string& precision, int ranks) {
      return Trial(
          small_sheet,
          {R"(tissue[0].cell={"type": "tt06", "precision": ")" + precision + "\"}",
           R"(tissue[1]={"where": {"type": "random", "fraction": 0.1}, "cell_changes": {"scale": {"i_Na": 0.5}}})",
           method, "duration=12"},
          ranks);
    };
    const Trial wanted = run("double", 1), one = run("mixed", 1), two = run("mixed", 2);
    ASSERT_TRUE(one.finished());
    EXPECT_LT(largest_difference(one.map("activation_ms"), wanted.map("activation_ms")), 0.005) << method;
    EXPECT_LT(largest_difference(one.map("activation_ms"), two.map("activation_ms")), 1e-12) << method;
  }
}

TEST(MixedPrecision, IsRefusedWhereSinglePrecisionWouldOverflow) {
  const Trial cell(one_cell,
                   {R"(tissue[0].cell={"type": "cubic", "v_th": 1e20, "v_p": 1e21, "precision": "mixed"})"});
  EXPECT_TRUE(cell.refused({"precision", "double"}));
}

}  // namespace
}  // namespace tawara::test

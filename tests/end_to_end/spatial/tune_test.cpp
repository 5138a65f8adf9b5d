#include <cmath>

#include <fmt/core.h>

#include "support/trial.hpp"

namespace tawara::test {
namespace {

/// The first number in the list of a key.
double first_of(const std::string& entry, const std::string& key) {
  return std::stod(entry.substr(entry.find('[', entry.find('"' + key + '"')) + 1));
}

// The cubic membrane's front has the speed (v_p - 2 v_th) sqrt(D g / (2 cm v_th v_p)).
TEST(Tune, FindsTheExactConductivityOfTheCubicFrontOnAFineMesh) {
  const Exit tuned = call_tawara({"tune", "--cell", "cubic", "--h", "40 um", "--element", "line", "--mass",
                                  "corrected", "--integrator", "ost", "--dt", "0.002", "--set",
                                  "tissue[0].cell.scheme=rk2", "--velocity", "50 cm/s"});
  ASSERT_EQ(tuned.status, 0) << tuned.messages;
  const double inside = first_of(tuned.output, "sigma_i"), outside = first_of(tuned.output, "sigma_e");
  const double exact = 1.4 * std::pow(0.5 / 74, 2) * 2 * 13 * 100 / 1.5;
  EXPECT_NEAR(inside * outside / (inside + outside), exact, 0.005 * exact);
  EXPECT_NEAR(inside / outside, 0.17 / 0.62, 1e-3);
}

class CoarseSheet : public testing::Test {
 protected:
  static constexpr const char* sheet = R"({
    "mesh": [{"type": "box", "size": [12, 0.9], "h": 0.3, "element": "tri"}, {"type": "uniform_fibers", "direction": [1, 0, 0]}],
    "tissue": [{"cell": "tt06", "chi": 100},
               {"where": {"type": "box", "min": [0, 0, 0], "max": [12, 1, 0]}, "cell": "noble1998", "diffusion": 0.1}],
    "integrator": {"type": "ost", "dt": 0.02},
    "stimuli": [{"where": {"type": "box", "min": [0, 0, 0], "max": [1.2, 1, 0]}, "duration": 2, "amplitude": 80}],
    "duration": 45,
    "observers": [{"type": "probes", "points": {"a": [4.5, 0.3, 0], "b": [9, 0.3, 0]}}]
  })";

  Exit tune(Words options) const {
    options.insert(options.begin(), {"tune", scratch_.write("sheet.json", sheet)});
    return call_tawara(options);
  }

  static void expect_velocities(const std::string& change, double along, double across) {
    for (const auto& [direction, wanted] : {std::pair("[1, 0, 0]", along), std::pair("[0, 1, 0]", across)}) {
      const Trial run(sheet, {change, fmt::format("mesh[1].direction={}", direction)});
      ASSERT_TRUE(run.finished());
      EXPECT_NEAR(4.5 / (run.activation("b") - run.activation("a")), wanted, 0.01 * wanted);
    }
  }

 private:
  Scratch scratch_;
};

TEST_F(CoarseSheet, ConductsAtTheVelocitiesAskedForOnceTheEntryIsPastedIn) {
  const Exit tuned = tune({"--velocity", "0.6", "--velocity", "0.25"});
  ASSERT_TRUE(ended_with(tuned, 0, {"0.3 mm"}));
  expect_velocities("tissue[1]=" + tuned.output, 0.6, 0.25);
}

TEST_F(CoarseSheet, HasARegionTunedForItsOwnCells) {
  const Exit tuned = tune({"--entry", "1", "--velocity", "0.5", "--velocity", "0.3"});
  ASSERT_EQ(tuned.status, 0) << tuned.messages;
  EXPECT_NE(tuned.output.find("\"where\""), std::string::npos);
  expect_velocities("tissue[2]=" + tuned.output, 0.5, 0.3);
}

TEST_F(CoarseSheet, WarnsOfCellsThatDoNotStartAtRest) {
  EXPECT_TRUE(ended_with(tune({"--velocity", "0.5", "--cell", "ord2011"}), 0, {"Prepace"}));
  EXPECT_EQ(tune({"--velocity", "0.5"}).messages.find("Prepace"), std::string::npos);
}

TEST_F(CoarseSheet, RefusesWhatCannotBeTuned) {
  EXPECT_TRUE(ended_with(tune({"--velocity", "0.5", "--entry", "2", "--set",
                               R"(tissue[2]={"where": {"type": "box", "min": [7]}, "sigma": 0.1})"}),
                         2, {"--cell"}));
  EXPECT_TRUE(ended_with(
      tune({"--velocity", "0.5", "--set",
            R"(mesh[0]={"type": "subdomain_grid", "size": [12, 2], "subdomains": [3, 2], "level": 2})"}),
      2, {"spacings differ"}));
  EXPECT_TRUE(ended_with(tune({}), 2, {"--velocity"}));
  EXPECT_TRUE(ended_with(tune({"--velocity", "3 mV"}), 2, {"--velocity", "3 mV"}));
  EXPECT_TRUE(ended_with(tune({"--velocity", "0.5", "--entry", "2"}), 2, {"--entry"}));
  EXPECT_TRUE(ended_with(tune({"--velocity", "0.5", "--element", "tetra"}), 2, {"tetra", "tet"}));
  EXPECT_TRUE(ended_with(tune({"--velocity", "0.5", "--cell", "linear"}), 2, {"not excitable"}));
  EXPECT_TRUE(ended_with(tune({"--velocity", "3"}), 2, {"dt", "stability"}));
  EXPECT_TRUE(
      ended_with(tune({"--velocity", "0.02", "--h", "2", "--element", "line", "--integrator", "auto"}), 2,
                 {"0.02 m/s", "finer"}));
  EXPECT_TRUE(ended_with(call_tawara({"tune", "--velocity", "0.5"}), 2, {"--h"}));
}

}  // namespace
}  // namespace tawara::test

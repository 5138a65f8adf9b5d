#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>

#include "strip.hpp"
#include "unit/cellml/writing.hpp"

namespace tawara::test {
namespace {

// Before main, which notes the environment that programs are started with.
[[maybe_unused]] const int cache_is_set = setenv("TAWARA_CACHE_DIR", CELLML_TEST_CACHE, 1);

double difference(const Trial& one, const Trial& other, const std::string& column) {
  return largest_difference(one.column(column), other.column(column));
}

double lowest(const std::vector<double>& values) { return *std::min_element(values.begin(), values.end()); }

/// In uniform tissue interpolation is exact, so a split that is refreshed at every step must change nothing.
void expect_exact_when_uniform(Words changes, const Words& recorded) {
  std::string names;
  for (const std::string& name : recorded) names += (names.empty() ? "" : ", ") + quoted_json(name);
  changes = changes + Words{"stimuli[0].where=null", "stimuli[0].duration=1", "duration=6",
                            "integrator.dt_slow=0.02", "observers[0].record=[" + names + "]"};
  const Trial split(strip, changes), whole(strip, on_one_mesh(changes));
  ASSERT_TRUE(split.finished());
  ASSERT_TRUE(whole.finished());
  EXPECT_EQ(split.number("/integrator/coarse_nodes"), 16);
  const double peak = -lowest(whole.column("between.i_Na"));
  EXPECT_GT(peak, 20);
  // When it is recorded, the sodium current has a reversal potential that is one step old.
  for (const std::string& name : recorded + Words{"v"})
    EXPECT_LT(difference(split, whole, "between." + name), name == "i_Na" ? 1e-3 * peak : 1e-4) << name;
}

class EveryIonicModel : public testing::TestWithParam<std::string> {};

TEST_P(EveryIonicModel, SplitsIntoPartsThatMakeTheWhole) {
  expect_exact_when_uniform({"tissue[0].cell.type=" + GetParam()}, {"m", "Na_i", "i_Na", "i_K1"});
}

TEST_P(EveryIonicModel, KeepsItsSpeedAndItsBeatOnTwoMeshes) {
  const Words changes{"tissue[0].cell.type=" + GetParam(), "duration=450", "observers[0].every=50"};
  const Trial split(strip, changes), whole(strip, on_one_mesh(changes));
  EXPECT_LT(relative_error(split, whole), 0.01);
  EXPECT_NEAR(split.number("/probes/between/apd90_ms") / whole.number("/probes/between/apd90_ms"), 1, 0.005);
}

INSTANTIATE_TEST_SUITE_P(Multiscale, EveryIonicModel,
                         testing::Values("tt06", "ord2011", "maleckar2008", "noble1998",
                                         "difrancesco_noble1985", "stewart2009"),
                         [](const auto& type) { return type.param; });

TEST(Multiscale, HonorsParametersDrugsAndPrepacing) {
  expect_exact_when_uniform(
      {R"(tissue[0].cell={"type": "tt06", "parameters": {"Na_o": 120}, "scale": {"g_Na": 1.5},
          "prepace": {"cycle_length": 400, "beats": 1}})",
       R"(tissue[1]={"cell_changes": {"drugs": [{"concentration": 1, "blocks": {"i_Na": {"ic50": 2}}}]}})"},
      {"h", "Ca_SR", "i_Na"});
}

TEST(Multiscale, NeedsNoTables) {
  expect_exact_when_uniform({"tissue[0].cell.type=maleckar2008", "tissue[0].cell.kernel=reference"},
                            {"i_Na"});
  // A shock takes V beyond them.
  expect_exact_when_uniform({"stimuli[0].amplitude=400"}, {"i_Na", "h"});
}

TEST(Multiscale, FollowsOneMeshThroughAShockOfThirteenVoltsPerCentimeter) {
  const Words shock{R"(tissue=[{"cell": "tt06", "sigma_i": 0.17, "sigma_e": 0.62}])",
                    R"(operator={"type": "bidomain", "ground": {"type": "box", "min": [6]}})",
                    R"(stimuli=[{"where": {"type": "box", "max": [0]}, "into": "extracellular",
                                 "current": "-1 mA", "duration": 5}])",
                    R"(observers[0].points.anode=[6, 0, 0])", "integrator.dt_slow=1"};
  const Trial split(strip, shock), whole(strip, on_one_mesh(shock));
  ASSERT_TRUE(ended_with(split, 0, {"strong electrode"}));
  const double wanted = whole.column("anode.v").at(40);
  EXPECT_LT(wanted, -250);
  EXPECT_NEAR(split.column("anode.v").at(40) / wanted, 1, 0.02);
  EXPECT_LT(relative_error(split, whole), 0.03);
}

// At this step backward Euler conducts a tenth faster than Rush-Larsen.
TEST(Multiscale, FollowsTheOrderOfBackwardEuler) {
  const Words implicit{"tissue[0].cell.scheme=backward_euler", "integrator.dt=0.1"};
  const Trial whole(strip, on_one_mesh({}) + implicit);
  EXPECT_LT(relative_error(Trial(strip, implicit), whole), 0.01);
  EXPECT_GT(relative_error(Trial(strip, {"integrator.dt=0.1"}), whole), 0.05);
}

TEST(Multiscale, LeavesAModelWithNoFastCurrentWhole) {
  const Words changes{"tissue[0].cell=fitzhugh_nagumo", "duration=40"};
  const Trial split(strip, changes), whole(strip, on_one_mesh(changes));
  EXPECT_TRUE(ended_with(split, 0, {"names no fast currents"}));
  EXPECT_EQ(split.number("/integrator/coarse_nodes"), 61);
  EXPECT_EQ(split.column("far.v"), whole.column("far.v"));
}

/// The sodium channel of Hodgkin and Huxley with its m^3 as a Markov chain, and sodium that accumulates.
std::string markov_axon() {
  return write::model(write::component(
      "c",
      "t:ms V:mV=-65 i_Na:uA_per_uF i_K:uA_per_uF i_L:uA_per_uF g_Na=120 Na_i=20 a b C0=0.85 C1=0.142 "
      "C2=0.0079 O=0.0001 h=0.6 n=0.32",
      R"(
      (eq (d V) (minus (plus i_Na i_K i_L)))
      (eq i_Na (times g_Na O h (minus V (times 26 (ln (divide 140 Na_i))))))
      (eq i_K (times 36 (power n 4) (plus V 77)))
      (eq i_L (times 0.3 (plus V 54.4)))
      (eq (d Na_i) (times -0.001 i_Na))
      (eq a (divide (times 0.1 (plus V 40)) (minus 1 (exp (divide (plus V 40) -10)))))
      (eq b (times 4 (exp (divide (plus V 65) -18))))
      (eq (d C0) (minus (times b C1) (times 3 a C0)))
      (eq (d C1) (minus (plus (times 3 a C0) (times 2 b C2)) (times (plus b (times 2 a)) C1)))
      (eq (d C2) (minus (plus (times 2 a C1) (times 3 b O)) (times (plus a (times 2 b)) C2)))
      (eq (d O) (minus (times a C2) (times 3 b O)))
      (eq (d h) (minus (times 0.07 (exp (divide (plus V 65) -20)) (minus 1 h))
                       (divide h (plus 1 (exp (divide (plus V 35) -10))))))
      (eq (d n) (minus (times (divide (times 0.01 (plus V 55)) (minus 1 (exp (divide (plus V 55) -10)))) (minus 1 n))
                       (times 0.125 (exp (divide (plus V 65) -80)) n))))"));
}

TEST(Multiscale, SplitsACellmlModelByAKey) {
  const Scratch scratch;
  const auto naming = [&](const char* current) {
    return Words{fmt::format(R"(tissue[0].cell={{"type": "cellml", "file": {}, "fast_currents": ["{}"]}})",
                             quoted_json(scratch.write("axon.cellml", markov_axon())), current)};
  };
  expect_exact_when_uniform(naming("i_Na"), {"O", "n", "Na_i", "i_Na"});

  // The potassium current of an axon is large, so the coarse mesh must be fairly fine.
  const Words wave =
      naming("i_Na") + Words{"integrator.dt_slow=0.02", "integrator.h_slow=0.2", "duration=14"};
  EXPECT_LT(relative_error(Trial(strip, wave), Trial(strip, on_one_mesh(wave))), 0.02);
  EXPECT_TRUE(Trial(strip, naming("i_na")).refused({"tissue[0].cell.fast_currents", "i_Na"}));
}

}  // namespace
}  // namespace tawara::test

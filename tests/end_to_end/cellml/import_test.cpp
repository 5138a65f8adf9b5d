#include <array>
#include <cmath>
#include <cstdlib>

#include <fmt/core.h>

#include "support/in_process.hpp"
#include "support/trial.hpp"
#include "unit/cellml/writing.hpp"

namespace tawara::test {
namespace {

namespace fs = std::filesystem;

// Before main, which notes the environment that programs are started with.
[[maybe_unused]] const int cache_is_set = setenv("TAWARA_CACHE_DIR", CELLML_TEST_CACHE, 1);

std::string one_cell(const fs::path& file) {
  return fmt::format(R"({{"version": 1, "mesh": [{{"type": "point"}}], "duration": 20,
    "tissue": [{{"cell": {{"type": "cellml", "file": {}}}}}], "integrator": {{"type": "ost"}},
    "stimuli": [{{"start": 5, "duration": 0.5, "amplitude": 40}}],
    "observers": [{{"type": "probes", "points": {{"p": [0, 0, 0]}}, "every": 0.5}}]}})",
                     quoted_json(file));
}

class SquidAxon : public testing::Test {
 protected:
  /// V every 0.5 ms under the stimulus of `one_cell`, by the midpoint rule at a tiny step.
  static std::vector<double> reference(double g_k = 36) {
    using State = std::array<double, 4>;
    constexpr double dt = 1e-4;
    const auto moved = [&](State y, const State& at, double step, double stimulus) {
      const auto [v, m, h, n] = at;
      y[0] += step * (stimulus - 120 * m * m * m * h * (v - 50) - g_k * std::pow(n, 4) * (v + 77) -
                      0.3 * (v + 54.4));
      y[1] +=
          step * (-0.1 * (v + 40) / std::expm1(-(v + 40) / 10) * (1 - m) - 4 * std::exp(-(v + 65) / 18) * m);
      y[2] += step * (0.07 * std::exp(-(v + 65) / 20) * (1 - h) - h / (1 + std::exp(-(v + 35) / 10)));
      y[3] += step * (-0.01 * (v + 55) / std::expm1(-(v + 55) / 10) * (1 - n) -
                      0.125 * std::exp(-(v + 65) / 80) * n);
      return y;
    };
    State y{-65, 0.0529, 0.5961, 0.3177};
    std::vector<double> trace;
    for (int k = 0; k <= 200'000; ++k) {
      if (k % 5000 == 0) trace.push_back(y[0]);
      const double stimulus = k >= 50'000 && k < 55'000 ? 40 : 0;
      y = moved(y, moved(y, y, dt / 2, stimulus), dt, stimulus);
    }
    return trace;
  }

  Scratch scratch_;
  std::string pipeline_ = one_cell(scratch_.write("squid; $(axon).cellml", write::squid_axon()));
  const Words cable_{R"(mesh=[{"type": "box", "size": [4], "h": 0.1, "element": "line"}])",
                     "tissue[0].diffusion=0.1",
                     R"(stimuli[0].where={"type": "box", "min": [0, 0, 0], "max": [1, 0, 0]})",
                     "observers[0].points.p=[3,0,0]"};
};

TEST_F(SquidAxon, FollowsAnIndependentSolution) {
  for (const std::string kernel : {"tuned", "reference"}) {
    const Trial cell(pipeline_,
                     {"tissue[0].cell.scheme=rk2", "tissue[0].cell.kernel=" + kernel, "integrator.dt=0.002"});
    ASSERT_TRUE(ended_with(cell, 0, {"the voltage is membrane.E", "replaces membrane.pulse"}));
    EXPECT_LT(largest_difference(cell.column("p.v"), reference()), 0.02);
  }
}

TEST_F(SquidAxon, TakesParametersAndDrugsAndRecordsByName) {
  const std::string blocker = R"(drugs=[{"concentration": 1, "blocks": {"i_K": {"ic50": 9}}}])";
  for (const std::string& change : {std::string("parameters.g_K=32.4"), blocker}) {
    const Trial cell(pipeline_, {"tissue[0].cell." + change, "tissue[0].cell.scheme=rk2",
                                 "integrator.dt=0.002", R"(observers[0].record=["n", "i_K"])"});
    ASSERT_TRUE(cell.finished());
    const std::vector<double> v = cell.column("p.v");
    EXPECT_LT(largest_difference(v, reference(32.4)), 0.02);
    EXPECT_NEAR(cell.column("p.i_K")[14], 32.4 * std::pow(cell.column("p.n")[14], 4) * (v[14] + 77), 0.01);
  }
}

TEST_F(SquidAxon, StartsFromItsZeroOverZeroAndFromFarOutsideTheTable) {
  for (const std::string kernel : {"tuned", "reference"}) {
    const auto gate_after_a_step = [&](const std::string& v) {
      const Trial cell(pipeline_, {"tissue[0].cell.initial.V=" + v, "tissue[0].cell.kernel=" + kernel,
                                   "duration=0.01", "integrator.dt=0.01", "observers[0].every=0.01",
                                   "stimuli=[]", R"(observers[0].record=["m"])"});
      return cell.column("p.m").at(1);
    };
    const double total = 1 + 4 * std::exp(-25.0 / 18);  // alpha_m tends to 1
    EXPECT_NEAR(gate_after_a_step("-40"), 1 / total + (0.0529 - 1 / total) * std::exp(-0.01 * total), 1e-6);
    EXPECT_NEAR(gate_after_a_step("400"), 1 - (1 - 0.0529) * std::exp(-0.44), 1e-6);
  }
}

TEST_F(SquidAxon, ConductsAlikeUnderOtherIntegrators) {
  const Trial first(pipeline_, cable_);
  ASSERT_TRUE(first.finished());
  for (const std::string& type : registry().types("integrator")) {
    Words changes = cable_;
    changes.push_back("integrator.type=" + type);
    if (type != "auto") changes.emplace_back("integrator.dt=0.01");
    if (type == "mortar")
      changes.emplace_back(
          R"(mesh=[{"type": "subdomain_grid", "size": [4], "subdomains": [5], "elements": 2, "level": 3}])");
    const Trial other(pipeline_, changes);
    ASSERT_TRUE(other.finished()) << type;
    EXPECT_NEAR(other.activation("p"), first.activation("p"), 0.15) << type;
  }
}

TEST_F(SquidAxon, IsCompiledOnceWhateverBefallsTheCache) {
  // Counts its calls, and dies as if killed while the file `doomed` exists. It compiles only once.
  const fs::path compiler = scratch_.write("compiler", fmt::format(R"sh(#!/bin/sh
    cd "$(dirname "$0")"; printf x >> calls
    for word; do [ "$last" = -o ] && output=$word; last=$word; done
    if [ -e doomed ]; then echo half > "$output"; kill -KILL $$; fi
    [ -e kept ] && exec cp kept "$output"
    "{}" "$@" -O0 && cp "$output" kept)sh",
                                                                   CELLML_TEST_COMPILER));
  int runs = 0;
  const auto run = [&](const char* ranks) {
    Words words{"run",   scratch_.write("input.json", pipeline_), "--ranks", ranks,
                "--out", scratch_ / std::to_string(++runs)};
    for (const std::string& change : cable_) words.insert(words.end(), {"--set", change});
    return call_tawara(words, {"TAWARA_CXX=" + compiler.string(),
                               "TAWARA_CACHE_DIR=", "XDG_CACHE_HOME=" + (scratch_ / "xdg").string()});
  };
  const auto calls = [&] { return content_of(scratch_ / "calls").size(); };

  EXPECT_TRUE(ended_with(run("1"), 2, {"needs a C++ compiler", "TAWARA_CXX"}));
  fs::permissions(compiler, fs::perms::owner_all);
  scratch_.write("doomed", "");
  EXPECT_TRUE(ended_with(run("1"), 1, {"failed to compile"}));
  fs::remove(scratch_ / "doomed");
  ASSERT_TRUE(ended_with(run("3"), 0, {}));
  ASSERT_TRUE(ended_with(run("1"), 0, {}));
  EXPECT_EQ(calls(), 2);
  EXPECT_NEAR(Results(scratch_ / "3").activation("p"), Results(scratch_ / "4").activation("p"), 1e-9);

  for (const fs::directory_entry& file : fs::directory_iterator(scratch_ / "xdg/tawara/cellml")) {
    if (file.path().extension() == ".so") fs::resize_file(file, file.file_size() / 2);
  }
  EXPECT_TRUE(ended_with(run("1"), 0, {}));
  EXPECT_EQ(calls(), 3);
}

TEST(Cellml, StepsEachKindOfStateToItsExactSolution) {
  const Scratch scratch;
  const fs::path file = scratch.write(
      "exact.cellml", write::model(write::component("c", "t V=0 A=1 B=0 C=0 gate=1 wave=0 stairs=0 on=1", R"(
      (eq (d V) (minus 1 V))
      (eq (d gate) (times (minus V 1) gate))
      (eq (d A) (times 1e5 (minus B A)))
      (eq (d B) (minus (times 1e5 A) (times 100000.4 B)))
      (eq (d C) (times 0.4 B))
      (eq (d wave) (plus (cos t) (tanh t)))
      (eq (d stairs) (piecewise (piece (floor t) (and (eq on 1) (or (lt t 2) (geq t 3)))) (otherwise 0))))")));
  const Trial cell(one_cell(file), {"stimuli=[]", "duration=4", "integrator.dt=0.001",
                                    R"(observers[0].record=["A", "B", "C", "gate", "wave", "stairs"])"});
  ASSERT_TRUE(cell.finished());
  const auto last = [&](const std::string& name) { return cell.column("p." + name).back(); };
  EXPECT_NEAR(last("v"), 1 - std::exp(-4), 1e-4);
  EXPECT_NEAR(last("gate"), std::exp(std::exp(-4) - 1), 2e-4);  // V lags by half a step
  EXPECT_NEAR(last("C"), 1 - std::exp(-0.8), 1e-4);
  EXPECT_NEAR(last("A") + last("B") + last("C"), 1, 1e-5);
  EXPECT_NEAR(last("wave"), std::sin(4) + std::log(std::cosh(4)), 1e-3);
  EXPECT_NEAR(last("stairs"), 1 + 3, 5e-3);
}

TEST(Cellml, KeepsTheOrderOfAChosenSchemeInStiffStates) {
  const Scratch scratch;
  const fs::path file = scratch.write("stiff.cellml", write::model(write::component("c", "t V=0 A=1 B=0", R"(
      (eq (d V) (minus V)) (eq (d A) (times 10 (minus B A))) (eq (d B) (times 10 (minus A B))))")));
  const auto error_at = [&](const std::string& dt) {
    const Trial cell(one_cell(file),
                     {"stimuli=[]", "duration=0.1", "observers[0].every=0.1", "integrator.dt=" + dt,
                      "tissue[0].cell.scheme=rk2", R"(observers[0].record=["A"])"});
    EXPECT_TRUE(ended_with(cell, 0, {"stiff: 2"}));
    return cell.column("p.A").back() - (1 + std::exp(-2)) / 2;
  };
  EXPECT_NEAR(error_at("0.002") / error_at("0.001"), 4, 0.1);
}

TEST(Cellml, RefusesABadFileBeforeAnyStepOnEveryRank) {
  const Scratch scratch;
  const fs::path file = scratch.write(
      "loop.cellml", write::model(write::component("c", "t:ms V:mV=0 x", "(eq (d V) x) (eq x (exp x))")));
  EXPECT_TRUE(Trial(one_cell(file), {}, 2)
                  .refused({"tissue[0].cell.file", "loop.cellml:11", "c.x is in an algebraic loop"}));
}

// The references are from Myokit with CVODES.
TEST(Cellml, PublishedModelsKeepTheirTenthBeatAtTheDefaultStep) {
  for (const auto& [name, pulse, apd90] : {std::tuple{"tt06_epi", R"("amplitude": 52, "duration": 1)", 306.1},
                                           {"maleckar2008", R"("amplitude": 5.6, "duration": 6)", 200.0}}) {
    const std::string file = fmt::format("cells/{}/model.cellml", name);
    SKIP_WITHOUT_SHARED(file);
    const Trial cell(one_cell(shared_file(file)),
                     {fmt::format(R"(stimuli=[{{"start": 10, "period": 1000, "count": 10, {}}}])", pulse),
                      "duration=9600"});
    ASSERT_TRUE(cell.finished());
    EXPECT_NEAR(cell.numbers("/probes/p/beats/apd90_ms").at(9), apd90, 0.01 * apd90) << name;
  }
}

}  // namespace
}  // namespace tawara::test

#include <algorithm>
#include <cmath>

#include "support/trial.hpp"

namespace tawara::test {
namespace {

/// One `tawara cell` in a folder of its own.
class CellTrial : private Scratch, public Exit, public Results {
 public:
  explicit CellTrial(const Words& arguments)
      : Exit(again(arguments, *this / "out")), Results(*this / "out") {}

  static Exit again(Words arguments, const std::string& out) {
    arguments.insert(arguments.begin(), {"cell", "--out", out});
    return call_tawara(arguments);
  }

  /// The rows that have every marker up to APD90.
  std::vector<double> restitution(const std::string& name) const {
    std::istringstream rows(content_of(folder() / "restitution.csv"));
    std::string whole;
    for (std::string row; std::getline(rows, row);) {
      if (row.find(",,") == std::string::npos) whole += row + "\n";
    }
    return csv_column(write("whole.csv", whole), name);
  }
};

// The reference is CVODES on the published CellML file.
TEST(CellCommand, PacesAndMeasuresAsTheReferenceDoes) {
  const CellTrial trial({"TT06", "--set", "variant=endo", "--amplitude", "52", "--cycle-length", "1 s",
                         "--record", "i_Kr,Na_i", "--every", "0.25", "--keep", "1000"});
  ASSERT_TRUE(ended_with(trial, 0, {}));
  EXPECT_EQ(trial.number("/beats"), 10);
  EXPECT_NEAR(trial.number("/last_beat/apd90_ms"), 297.761, 1);
  EXPECT_NEAR(trial.number("/last_beat/ca_peak"), 9.351e-4, 1e-5);
  EXPECT_NE(trial.output.find("APD30"), std::string::npos);
  const std::vector<double> t = trial.column("t_ms", "trace.csv"), i_Kr = trial.column("i_Kr", "trace.csv");
  ASSERT_EQ(t.size(), 4001);
  for (std::size_t k = 0; k < t.size(); ++k) ASSERT_NEAR(t[k], 9010 + 0.25 * k, 1e-7);
  EXPECT_GT(*std::max_element(i_Kr.begin(), i_Kr.end()), 0.3);

  const CellTrial rerun({trial.folder() / "cell.json", "--amplitude", "52"});
  EXPECT_EQ(content_of(rerun.folder() / "beats.csv"), content_of(trial.folder() / "beats.csv"));
}

TEST(CellCommand, TakesACellMlFile) {
  SKIP_WITHOUT_SHARED("cells/luo_rudy1991/model.cellml");
  const CellTrial trial(
      {shared_file("cells/luo_rudy1991/model.cellml"), "--amplitude", "25.5", "--duration", "2"});
  ASSERT_TRUE(ended_with(trial, 0, {}));
  EXPECT_NEAR(trial.number("/last_beat/apd90_ms"), 360.728, 0.01 * 360.728);
  EXPECT_NEAR(trial.number("/last_beat/ca_peak"), 6.45385e-3, 0.01 * 6.45385e-3);
}

TEST(CellCommand, FindsTheThreshold) {
  for (const char* model : {"ord2011", "maleckar2008", "rinzel_keller"}) {
    EXPECT_EQ(CellTrial({model, "--beats", "1", "--cycle-length", "100", "--times-threshold", "1"})
                  .number("/beats"),
              1);
    const CellTrial weak({model, "--beats", "1", "--cycle-length", "100", "--times-threshold", "0.95"});
    EXPECT_TRUE(ended_with(weak, 0, {"gave 0 beats"})) << model;
  }
}

TEST(CellCommand, LeavesAPacemakerAloneUnlessAskedToPaceIt) {
  const CellTrial alone({"stewart2009", "--beats", "2"});
  ASSERT_TRUE(ended_with(alone, 0, {"by itself"}));
  EXPECT_NEAR(alone.number("/last_beat/cycle_length_ms"), 1223.602, 1);
  const CellTrial paced({"stewart2009", "--beats", "4", "--cycle-length", "600"});
  EXPECT_NEAR(paced.number("/last_beat/cycle_length_ms"), 600, 1);
}

TEST(CellCommand, ShowsAPassiveCellIfGivenAnAmplitude) {
  EXPECT_TRUE(ended_with(CellTrial({"maccannell2007"}), 2, {"not excitable", "--amplitude"}));
  const CellTrial trial({"maccannell2007", "--amplitude", "10", "--duration", "5", "--beats", "1"});
  ASSERT_TRUE(ended_with(trial, 0, {}));
  EXPECT_NE(trial.output.find("no beat"), std::string::npos);
}

TEST(CellCommand, S1S2GivesWhatAPipelineWithThosePulsesGives) {
  const CellTrial trial(
      {"tt06", "--protocol", "s1s2", "--beats", "2", "--amplitude", "52", "--intervals", "1000,360:200:160"});
  ASSERT_TRUE(ended_with(trial, 0, {}));
  EXPECT_NE(trial.output.find("not followed"), std::string::npos);
  ASSERT_EQ(trial.restitution("interval_ms"), (std::vector{1000.0, 360.0}));

  const Trial pipeline(R"({"mesh": [{"type": "point"}], "tissue": [{"cell": "tt06"}], "duration": 1800,
    "integrator": "ost",
    "stimuli": [{"start": 10, "duration": 1, "amplitude": 52, "period": 1000, "count": 2},
                {"start": 1370, "duration": 1, "amplitude": 52}],
    "observers": [{"type": "probes", "points": {"p": [0]}, "every": 0.02}]})");
  ASSERT_TRUE(pipeline.finished());
  const std::vector<double> v = pipeline.column("p.v");
  const auto onset = v.begin() + 1370 * 50, peak = std::max_element(onset, v.end());
  const auto end =
      std::find_if(peak, v.end(), [&](double value) { return value < *peak - 0.9 * (*peak - *onset); });
  EXPECT_NEAR(trial.restitution("v_peak_mV")[1], *peak, 1e-3);
  EXPECT_NEAR(trial.restitution("upstroke_ms")[1] + trial.restitution("apd90_ms")[1],
              0.02 * (end - v.begin()), 0.03);
}

TEST(CellCommand, ChoosesIntervalsThatSpanTheCurve) {
  for (const char* protocol : {"s1s2", "dynamic"}) {
    const CellTrial trial({"tt06", "--protocol", protocol, "--beats", "4", "--cycle-length", "600"});
    ASSERT_TRUE(ended_with(trial, 0, {}));
    const std::vector<double> diastole = trial.restitution("di_ms"), apd = trial.restitution("apd90_ms");
    EXPECT_GT(diastole.front(), 280) << protocol;
    EXPECT_LT(diastole.back(), 40) << protocol;
    EXPECT_LT(apd.back(), 0.8 * apd.front()) << protocol;
    EXPECT_GT(trial.number("/restitution/steepest_slope"), 0.5) << protocol;
    EXPECT_LT(trial.number("/restitution/steepest_slope"), 3) << protocol;
  }
}

TEST(CellCommand, KeepsEarlierResultsUnlessToldToOverwrite) {
  const CellTrial first({"rinzel_keller", "--protocol", "s1s2", "--beats", "1", "--cycle-length", "30"});
  ASSERT_TRUE(ended_with(first, 0, {}));
  const std::string trace = content_of(first.folder() / "trace.csv");
  EXPECT_TRUE(ended_with(CellTrial::again({"rinzel_keller"}, first.folder()), 2, {"--overwrite"}));
  EXPECT_TRUE(ended_with(CellTrial::again({"maccannell2007", "--overwrite"}, first.folder()), 2, {}));
  EXPECT_EQ(content_of(first.folder() / "trace.csv"), trace);
  EXPECT_TRUE(
      ended_with(CellTrial::again({"rinzel_keller", "--beats", "1", "--overwrite"}, first.folder()), 0, {}));
  EXPECT_FALSE(std::filesystem::exists(first.folder() / "restitution.csv"));
}

TEST(CellCommand, RefusesWrongInputByName) {
  const std::pair<Words, Words> cases[] = {
      {{"tt6"}, {"tt06"}},
      {{"tt06", "--set", "varient=endo"}, {"varient", "variant"}},
      {{"tt06", "--cycle-length", "3 mm"}, {"--cycle-length", "ms"}},
      {{"tt06", "--dt", "0"}, {"--dt", "above 0"}},
      {{"tt06", "--dt", "1e-300"}, {"--dt", "between"}},
      {{"tt06", "--every", "1e-6"}, {"--keep", "rows"}},
      {{"tt06", "--dt", "5"}, {"--dt", "stable up to"}},
      {{"tt06", "--record", "i_kr"}, {"--record", "i_Kr"}},
      {{"tt06", "--protocol", "s1"}, {"--protocol", "s1s2"}},
      {{"tt06", "--intervals", "400"}, {"--intervals", "--protocol"}},
      {{"tt06", "--protocol", "s1s2", "--intervals", "400:300"}, {"--intervals", "range"}},
      {{"tt06", "--amplitude", "5", "--times-threshold", "2"}, {"either"}},
      {{"model.txt"}, {".txt", "CellML"}},
  };
  for (const auto& [arguments, words] : cases) {
    const CellTrial trial(arguments);
    EXPECT_TRUE(ended_with(trial, 2, words));
    EXPECT_FALSE(std::filesystem::exists(trial.folder()));
  }
}

TEST(CellCommand, KeepsTheTraceOfACellThatBlowsUp) {
  const CellTrial trial({"cubic", "--amplitude", "1e6"});
  ASSERT_TRUE(ended_with(trial, 1, {"blew up at t = 10"}));
  EXPECT_EQ(trial.text("/status"), "failed");
  for (const double v : trial.column("v", "trace.csv")) EXPECT_TRUE(std::isfinite(v));
}

}  // namespace
}  // namespace tawara::test

#include <algorithm>

#include <gtest/gtest.h>

#include "parallel/core/memory_archive.hpp"
#include "support/live_run.hpp"
#include "support/pipelines.hpp"
#include "support/results.hpp"

namespace tawara::test {
namespace {

std::vector<double> voltages(LiveRun& run) { return to_host(run.domain().nodal_voltage()); }

// Saved on all ranks, in mid-upstroke and with cells in mid-stride, and resumed on each alone. On the coarse
// mesh, products are incremental.
TEST(Auto, GoesOnFromASavedStateAsTheUnbrokenRunOnOneRankDoes) {
  for (const auto& [change, within] : {std::pair<std::string, double>("integrator.diffusion=explicit", 0),
                                       {"tissue[0].sigma=[0.9, 0.3]", 0},
                                       {"mesh[0].h=0.6666666666666666", 0},
                                       {"integrator.diffusion=implicit", 1e-4}}) {
    const Words changes{
        "integrator={}",
        change,
        "observers=[]",
        "duration=25",
        "stimuli[0].start=4.01",
        R"(tissue[1]={"where": {"type": "random", "fraction": 0.1}, "cell": "maccannell2007", "sigma": 0.1})"};
    MemoryArchive archive(Comm::world());
    LiveRun first(small_sheet, changes, Comm::world());
    first.run_until(6.3);
    first.simulation().save_or_load(archive);
    archive.turn_to_loading();

    LiveRun resumed(small_sheet, changes), whole(small_sheet, changes);
    resumed.simulation().save_or_load(archive);
    resumed.run_until(25);
    whole.run_until(25);
    EXPECT_LE(largest_difference(voltages(resumed), voltages(whole)), within) << change;
    EXPECT_GT(voltages(whole).back(), -20) << change;
    if (within > 0) continue;
    Summary resumed_report, whole_report;
    resumed.simulation().integrator().report(resumed_report);
    whole.simulation().integrator().report(whole_report);
    EXPECT_EQ(resumed_report.json(), whole_report.json());
    EXPECT_EQ(whole_report.json().find("incremental") != std::string::npos, change.find("mesh") == 0)
        << change;
  }
}

/// When V at the far corner passes 0 mV, after tissue that has long been at rest is disturbed from outside.
double arrival(const std::string& integrator,
               const std::function<void(Domain&, const std::vector<int>&)>& disturb) {
  LiveRun run(small_sheet, {"integrator=" + integrator, "observers=[]", "stimuli=[]", "duration=40"},
              Comm::world());
  Simulation& simulation = run.simulation();
  simulation.integrator().limit_step(0.1);
  std::vector<int> nodes;
  for (int node = 0; node < run.mesh().owned_node_count(); ++node) {
    if (run.mesh().position(node)[0] < 1.1) nodes.push_back(node);
  }
  const auto lowest = [&] {
    const std::vector<double> v = voltages(run);
    return Comm::world().min(v.empty() ? HUGE_VAL : *std::min_element(v.begin(), v.end()));
  };
  run.run_until(10.3);
  const double start = simulation.time();
  disturb(run.domain(), nodes);
  while (!simulation.is_finished()) {
    const double time = simulation.time(), before = lowest();
    simulation.step();
    EXPECT_LE(simulation.time() - time, 0.1 + 1e-12);
    if (const double now = lowest(); now >= 0)
      return time - start + (simulation.time() - time) * before / (before - now);
  }
  return NAN;
}

TEST(Auto, WakesCellsThatACouplingFeedsOrMoves) {
  const auto feed = [](Domain& domain, const std::vector<int>& nodes) {
    domain.stimuli().feed(domain.stimuli().open_inlet(nodes), std::vector<double>(nodes.size(), 30));
  };
  const auto move = [](Domain& domain, const std::vector<int>& nodes) {
    std::vector<double> v = to_host(domain.voltage());
    for (const int node : nodes) v[node] = -20;
    copy_to_device(v, domain.voltage());
  };
  const std::string fine = R"({"type": "ost", "dt": 0.002})";
  EXPECT_NEAR(arrival("auto", feed) / arrival(fine, feed), 1, 0.01);
  EXPECT_NEAR(arrival("auto", move) / arrival(fine, move), 1, 0.01);
}

}  // namespace
}  // namespace tawara::test

#include "parallel/core/memory_archive.hpp"
#include "verification/purkinje/networks.hpp"

namespace tawara::test {
namespace {

const Words with_block_and_electrode{
    R"(tissue[1]={"where": {"type": "sphere", "center": [7, 3, 0], "radius": 1}, "sigma": 0})",
    R"(operator={"type": "purkinje_cable",
                 "fixed_ends": [{"where": {"type": "sphere", "center": [15, 0, 0], "radius": 1}, "potential": -80}]})"};

/// The largest difference in V between a run on all ranks and one on this rank alone.
double difference(LiveRun& spread, LiveRun& alone) {
  const std::vector<double> whole = to_host(alone.domain().nodal_voltage());
  std::vector<double> own;
  for (const GlobalId id : spread.mesh().owned_node_ids()) own.push_back(whole[id]);
  return Comm::world().max(largest_difference(to_host(spread.domain().nodal_voltage()), own));
}

TEST(PurkinjeCable, GivesTheSameOnAnyNumberOfRanks) {
  const Scratch scratch;
  for (const std::string& solver : placements()) {
    Words changes = with_block_and_electrode;
    changes.push_back(solver);
    LiveRun spread(tangle(scratch), changes, Comm::world()), alone(tangle(scratch), changes);
    spread.run_until(3);
    alone.run_until(3);
    EXPECT_LT(difference(spread, alone), 1e-9) << solver;
  }
}

TEST(PurkinjeCable, GoesOnFromAStateSavedInMidUpstroke) {
  const Scratch scratch;
  MemoryArchive archive(Comm::world());
  LiveRun spread(tangle(scratch), with_block_and_electrode, Comm::world());
  spread.run_until(2);
  spread.simulation().save_or_load(archive);
  archive.turn_to_loading();

  LiveRun resumed(tangle(scratch), with_block_and_electrode);
  resumed.simulation().save_or_load(archive);
  spread.run_until(4);
  resumed.run_until(4);
  EXPECT_LT(difference(spread, resumed), 1e-9);
}

TEST(Cholesky, SolvesTheMonodomainAsConjugateGradientsDo) {
  const std::string sheet = R"({
    "mesh": [{"type": "box", "size": [4, 2], "h": 0.2}], "tissue": [{"cell": "linear", "sigma": 1}],
    "integrator": {"type": "semi_implicit", "dt": 0.05, "solver": "cholesky"}, "duration": 1, "observers": [],
    "stimuli": [{"where": {"type": "sphere", "center": [1, 1, 0], "radius": 0.5}, "duration": 1, "amplitude": 60}]})";
  LiveRun spread(sheet, {}, Comm::world());
  LiveRun alone(sheet, {R"(integrator.solver={"type": "cg", "tolerance": 1e-12})"});
  spread.run_until(1);
  alone.run_until(1);
  EXPECT_LT(difference(spread, alone), 1e-8);
}

}  // namespace
}  // namespace tawara::test

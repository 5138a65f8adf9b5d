#include <gtest/gtest.h>

#include "tawara/output/mesh_blocks.hpp"

#include "parallel/core/memory_archive.hpp"
#include "support/live_run.hpp"
#include "support/pipelines.hpp"

namespace tawara::test {
namespace {

void expect_same(LiveRun& shared, LiveRun& alone, double within) {
  const std::vector<double> expected =
      MeshBlocks(alone.mesh()).nodes().to_block(to_host(alone.domain().nodal_voltage()));
  const std::vector<double> v = to_host(shared.domain().nodal_voltage());
  for (int node = 0; node < count(v); ++node)
    ASSERT_NEAR(v[node], expected[shared.mesh().node_id(node)], within);
}

/// Thin, so that a row of the box's matrix reaches past the neighboring rank.
Words corrected_bar(const Words& more) {
  Words all{
      "mesh[0].size=[3, 0.8, 0.6]",
      "mesh[0].element=tet",
      "mesh[1].direction=[3, -2, 1]",
      "operator.mass=corrected",
      R"(tissue[1]={"where": {"type": "sphere", "center": [1.4, 0.4, 0.3], "radius": 0.35}, "sigma": 0.05})",
      "integrator.dt=0.01",
      "observers=[]"};
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

TEST(CorrectedMass, GivesTheSameBitsAsOneRank) {
  for (const Words& more :
       {Words{}, Words{"mesh[2]=stored"}, Words{"mesh[2]=stored", "operator.precision=mixed"},
        Words{"operator.precision=mixed"}}) {
    LiveRun shared(small_sheet, corrected_bar(more), Comm::world()), alone(small_sheet, corrected_bar(more));
    shared.run_until(2);
    alone.run_until(2);
    expect_same(shared, alone, 0);
  }
}

TEST(CorrectedMass, GoesOnFromASavedStateInImplicitSteps) {
  const std::string implicit =
      R"(integrator={"type": "semi_implicit", "dt": 0.05, "solver": {"tolerance": 1e-11}})";
  for (const Words& more : {Words{implicit}, Words{implicit, "mesh[2]=stored"}}) {
    MemoryArchive archive(Comm::world());
    LiveRun shared(small_sheet, corrected_bar(more), Comm::world()),
        resumed(small_sheet, corrected_bar(more));
    shared.run_until(2);
    shared.simulation().save_or_load(archive);
    archive.turn_to_loading();
    resumed.simulation().save_or_load(archive);
    shared.run_until(3);
    resumed.run_until(3);
    expect_same(shared, resumed, 1e-7);
  }
}

}  // namespace
}  // namespace tawara::test

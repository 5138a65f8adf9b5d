#include <numeric>

#include <gtest/gtest.h>

#include "parallel/core/memory_archive.hpp"
#include "support/live_run.hpp"
#include "support/pipelines.hpp"
#include "support/results.hpp"

namespace tawara::test {
namespace {

/// By node id.
std::vector<double> everywhere(LiveRun& run, const std::string& name) {
  const Mesh& mesh = run.mesh();
  std::vector<int> nodes(mesh.owned_node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  const Vector values("values", nodes.size());
  run.domain().reader(name, nodes)(values);
  const std::vector<double> owned = to_host(values);
  std::vector<double> all(mesh.facts().nodes);
  for (const int node : nodes) all[mesh.node_id(node)] = owned[node];
  mesh.comm().sum_each(all);
  return all;
}

/// "smooth" rises along x, and "steps" has two values.
void add_fields(MeshData& mesh) {
  mesh.expand_grid();
  for (const Vec3& at : mesh.nodes) {
    mesh.fields["smooth"].values.push_back(0.5 + 0.2 * at[0] + 0.01 * at[1]);
    mesh.fields["steps"].values.push_back(at[0] < 2.1 ? 8 : 12);
  }
}

const char* const integrator = R"(integrator={"type": "multiscale", "dt": 0.02, "dt_slow": 0.4, "h_slow": 0.8,
                                              "solver": {"tolerance": 1e-11}})";
const char* const scattered =
    R"(tissue[1]={"where": {"type": "random", "fraction": 0.2}, "cell": {"type": "tt06", "variant": "endo"}})";

// Saved in mid-upstroke and between two refreshes on all ranks, and resumed on each alone.
TEST(Multiscale, GivesOneResultOnAnyRanksAndFromASavedState) {
  for (const char* mesh :
       {R"(mesh[0]={"type": "box", "size": [4, 2], "h": 0.2})",
        R"(mesh[0]={"type": "box", "size": [4, 0.2], "h": 0.2})",
        R"(mesh=[{"type": "box", "size": [4, 2], "h": 0.4, "element": "tri"}, "stored",
                    {"type": "transform", "rotate": {"axis": [1, 1, 2], "angle": 20}},
                    {"type": "refine", "divisions": 2}, {"type": "uniform_fibers", "direction": [1, 0, 0]}])",
        R"(mesh=[{"type": "box", "size": [4, 1.6, 0.8], "h": 0.8, "element": "tet"}, "stored",
                    {"type": "refine", "divisions": 3, "keep_coarse": true},
                    {"type": "uniform_fibers", "direction": [1, 0, 0]}])"}) {
    const Words changes{mesh, integrator, scattered, "observers=[]"};
    LiveRun shared(small_sheet, changes, Comm::world()), whole(small_sheet, changes);
    MemoryArchive archive(Comm::world());
    shared.run_until(2.5);
    shared.simulation().save_or_load(archive);
    archive.turn_to_loading();
    LiveRun resumed(small_sheet, changes);
    resumed.simulation().save_or_load(archive);
    for (LiveRun* run : {&shared, &resumed, &whole}) run->run_until(4);
    for (const char* name : {"v", "m", "Ca_ss", "i_Na", "i_CaL", "i_ion"}) {
      const std::vector<double> wanted = everywhere(whole, name);
      EXPECT_LT(largest_difference(everywhere(shared, name), wanted), 1e-6) << name << " on " << mesh;
      EXPECT_LT(largest_difference(everywhere(resumed, name), wanted), 1e-6) << name << " on " << mesh;
    }
  }
}

TEST(Multiscale, FollowsFieldsAndPartsTheirLevels) {
  Words changes{integrator, "observers=[]",
                R"(tissue[0].cell={"type": "tt06", "scale": {"i_Na": {"field": "smooth"}},
                   "initial": {"Na_i": {"field": "steps"}, "Ca_SR": {"field": "smooth"}, "m": 0.5}})"};
  LiveRun split(small_sheet, changes, Comm::world(), {}, add_fields);
  changes[0] = "integrator.type=semi_implicit";
  LiveRun whole(small_sheet, changes, Comm::self(), {}, add_fields);
  EXPECT_LT(largest_difference(everywhere(split, "Na_i"), everywhere(whole, "Na_i")), 1e-12);
  EXPECT_LT(largest_difference(everywhere(split, "i_Na"), everywhere(whole, "i_Na")), 1e-9);

  // Away from the border, where each side has only its own nodes, interpolation keeps a linear field.
  const std::vector<double> got = everywhere(split, "Ca_SR"), wanted = everywhere(whole, "Ca_SR");
  for (int id = 0; id < count(got); ++id)
    EXPECT_NEAR(got[id], wanted[id], std::abs(id % 21 - 10) < 2 ? 0.05 : 1e-7);
}

}  // namespace
}  // namespace tawara::test

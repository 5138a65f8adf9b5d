#include <numeric>

#include <gtest/gtest.h>

#include "parallel/core/memory_archive.hpp"
#include "support/live_run.hpp"
#include "support/paths.hpp"
#include "support/results.hpp"
#include "support/subdomains.hpp"

namespace tawara::test {
namespace {

const Words tight{"integrator.solver.tolerance=1e-11"};

/// Two kinds of ionic cell, and a slower region, in three dimensions.
const Words mixed_solid{"mesh[0].size=[4, 1, 1]",
                        "mesh[0].subdomains=[8, 2, 2]",
                        "mesh[0].elements=2",
                        "mesh[0].level=2",
                        R"(tissue=[{"cell": "tt06", "sigma": [0.13, 0.08]},
                                   {"where": {"type": "sphere", "center": [2, 0, 0], "radius": 0.7},
                                    "cell": {"type": "tt06", "variant": "mid"}, "sigma": 0.05}])",
                        "integrator.solver.tolerance=1e-11"};

/// Fibers that turn along x, which only a stored mesh can have.
void turn_fibers(MeshData& mesh) {
  mesh.expand_grid();
  Field& fibers = mesh.fields[field_name::fiber] = {Field::On::nodes, 3, {}, false};
  for (const Vec3& node : mesh.nodes)
    fibers.values.insert(fibers.values.end(), {std::cos(node[0]), std::sin(node[0]), 0});
}

/// A quantity at every node, by id, on every rank.
std::vector<double> everywhere(LiveRun& run, const std::string& name) {
  std::vector<int> nodes(run.mesh().owned_node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  const Vector read("values", nodes.size());
  run.domain().reader(name, nodes)(read);
  const std::vector<double> own = to_host(read);
  std::vector<double> all(run.mesh().facts().nodes);
  for (const int node : nodes) all[run.mesh().node_id(node)] = own[node];
  run.mesh().comm().sum_each(all);
  return all;
}

Words unobserved(Words changes) {
  changes.emplace_back("observers=[]");
  return changes;
}

TEST(Mortar, GivesTheSameOnAnyNumberOfRanks) {
  const Words one_subdomain{"mesh[0].size=[1, 1]", "mesh[0].subdomains=[1, 1]", tight[0]};
  for (const Words& changes : {tight, mixed_solid, one_subdomain}) {
    LiveRun shared(cubic_subdomains, unobserved(changes), Comm::world()),
        alone(cubic_subdomains, unobserved(changes));
    shared.run_until(2);
    alone.run_until(2);
    for (const char* name : {"v", "i_ion", "mesh_level"})
      EXPECT_LT(largest_difference(everywhere(shared, name), everywhere(alone, name)), 1e-6) << name;
  }
}

TEST(Mortar, FollowsFibersThatTurn) {
  LiveRun mortar(cubic_subdomains, {"observers=[]"}, Comm::world(), {}, turn_fibers);
  LiveRun fine(cubic_subdomains, {"observers=[]", "integrator.type=semi_implicit"}, Comm::self(), {},
               turn_fibers);
  mortar.run_until(5);
  fine.run_until(5);
  // The upstroke takes a millisecond for its 100 mV.
  EXPECT_LT(largest_difference(everywhere(mortar, "v"), everywhere(fine, "v")), 5);
}

TEST(Mortar, SharesTheFrontAmongTheRanks) {
  LiveRun run(cubic_subdomains,
              {"observers=[]", "mesh[0].subdomains=[15, 12]", "mesh[0].elements=2", "integrator.dt=0.04"},
              Comm::world());
  run.run_until(8);
  Summary summary;
  run.simulation().integrator().report(summary);
  const Scratch scratch;
  scratch.write("summary.json", summary.json());
  EXPECT_LT(Results(scratch / "").number("/integrator/imbalance"), 1.15);
}

TEST(Mortar, TakesCurrentsAndChangesOfVFromACouplingInCoarseTissue) {
  const auto coupled = [](const Words& changes, const Comm& comm) {
    LiveRun run(cubic_subdomains, unobserved(changes), comm);
    const auto near = [&](const Vec3& center) {
      std::vector<int> nodes;
      for (int node = 0; node < run.mesh().owned_node_count(); ++node) {
        if (norm(run.mesh().position(node) - center) < 0.52) nodes.push_back(node);
      }
      return nodes;
    };
    const std::vector<int> fed = near({4, 3, 0});
    const int inlet = run.domain().stimuli().open_inlet(fed);
    run.run_until(0.5);
    run.domain().stimuli().feed(inlet, std::vector(fed.size(), 60.0));
    run.run_until(1.5);
    run.domain().stimuli().feed(inlet, std::vector(fed.size(), 0.0));
    std::vector<double> v = to_host(run.domain().voltage());
    for (const int node : near({1, 3.3, 0})) v[node] += 80;
    copy_to_device(v, run.domain().voltage());
    run.run_until(2.5);
    return everywhere(run, "v");
  };
  EXPECT_LT(largest_difference(coupled({}, Comm::world()),
                               coupled({"integrator.type=semi_implicit"}, Comm::self())),
            5);
}

// Saved in mid-upstroke on all ranks, and resumed on each alone, with the mesh changing before and after.
TEST(Mortar, GoesOnFromASavedStateAsTheUnbrokenRunDoes) {
  Words changes = mixed_solid;
  changes.insert(changes.end(), {R"(observers=["maps"])", "duration=10"});
  const Scratch scratch;
  MemoryArchive archive(Comm::world());
  LiveRun first(cubic_subdomains, changes, Comm::world());
  first.run_until(2);
  first.simulation().save_or_load(archive);
  archive.turn_to_loading();

  LiveRun resumed(cubic_subdomains, changes, Comm::self(), scratch / "resumed");
  LiveRun whole(cubic_subdomains, changes, Comm::self(), scratch / "whole");
  resumed.simulation().save_or_load(archive);
  const std::vector<double> levels_when_saved = everywhere(resumed, "mesh_level");
  resumed.finish();
  whole.finish();
  EXPECT_NE(everywhere(resumed, "mesh_level"), levels_when_saved);
  for (const char* name : {"v", "h", "mesh_level"})
    EXPECT_LT(largest_difference(everywhere(resumed, name), everywhere(whole, name)), 1e-6) << name;
  const Results after(scratch / "resumed"), unbroken(scratch / "whole");
  EXPECT_LT(largest_difference(after.map("activation_ms"), unbroken.map("activation_ms")), 1e-6);
  for (const char* figure : {"/integrator/elements/mean", "/integrator/mesh_changes"})
    EXPECT_EQ(after.number(figure), unbroken.number(figure));
}

}  // namespace
}  // namespace tawara::test

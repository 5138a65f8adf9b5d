#include <gtest/gtest.h>

#include "parallel/core/memory_archive.hpp"
#include "support/bidomain.hpp"
#include "support/results.hpp"

namespace tawara::test {
namespace {

const Words tight{"observers=[]", "operator.elliptic_solver.tolerance=1e-10"};
const std::vector<Words> forms{{"integrator.solver.tolerance=1e-10"},
                               {"integrator.solver.tolerance=1e-10", "operator.form=decoupled"},
                               {"integrator=daeti"}};

// Saved in mid-upstroke and mid-shock on all ranks, and resumed on each alone.
TEST(Bidomain, GoesOnFromASavedStateAsTheUnbrokenRunDoes) {
  for (const Words& form : forms) {
    const Words changes = shocked_bath + tight + form;
    MemoryArchive archive(Comm::world());
    LiveRun first(bidomain_sheet, changes, Comm::world());
    first.run_until(3);
    first.simulation().save_or_load(archive);
    archive.turn_to_loading();

    LiveRun resumed(bidomain_sheet, changes), whole(bidomain_sheet, changes);
    resumed.simulation().save_or_load(archive);
    for (const double time : {3, 4}) {
      resumed.run_until(time);
      whole.run_until(time);
      for (const char* name : {"v", "phi_e"})
        EXPECT_LE(largest_difference(at_nodes(resumed, name), at_nodes(whole, name)), 1e-5)
            << form.back() << name;
    }
  }
}

TEST(Bidomain, ResumesToTheBitOnTheSameRanks) {
  for (const char* form : {"operator.form=coupled", "operator.form=decoupled", "integrator=daeti"}) {
    const Words changes = shocked_bath + Words{"observers=[]", form};
    MemoryArchive archive(Comm::world());
    LiveRun whole(bidomain_sheet, changes, Comm::world()), resumed(bidomain_sheet, changes, Comm::world());
    whole.run_until(3);
    whole.simulation().save_or_load(archive);
    archive.turn_to_loading();
    resumed.simulation().save_or_load(archive);
    resumed.run_until(4);
    whole.run_until(4);
    EXPECT_EQ(at_nodes(resumed, "phi_e"), at_nodes(whole, "phi_e")) << form;
  }
}

// A gap in the mesh and a strip that conducts in neither space cut the sheet in three, of which one is
// grounded.
TEST(Bidomain, GivesEachPartItsOwnReference) {
  const auto cut_gap = [](MeshData& mesh) {
    mesh.expand_grid();
    const auto is_in_gap = [&](const Element& element) {
      return std::abs(mesh.nodes[element.nodes[0]][0] - 1.3) < 0.01;
    };
    mesh.elements.erase(std::remove_if(mesh.elements.begin(), mesh.elements.end(), is_in_gap),
                        mesh.elements.end());
  };
  for (const Words& form : forms) {
    LiveRun run(
        bidomain_sheet,
        Words{"observers=[]",
              R"(tissue[1]={"where": {"type": "box", "min": 2.6, "max": 2.8}, "sigma_i": 0, "sigma_e": 0})",
              "stimuli[0].where.max=[4, 0.6]",
              R"(operator.ground={"type": "box", "min": [4, 2], "max": [4, 2]})"} +
            form,
        Comm::world(), {}, cut_gap);
    for (const double time : {1, 2}) {
      run.run_until(time);
      const std::vector<double> phi = at_nodes(run, "phi_e"), volumes = run.domain().capacitances();
      std::vector<double> sums(3), sizes(3);
      for (int node = 0; node < count(phi); ++node) {
        const Vec3 at = run.mesh().position(node);
        const int part = at[0] < 1.35 ? 0 : at[0] < 2.65 ? 1 : 2;
        sums[part] += volumes[node] * phi[node];
        sizes[part] += volumes[node] * std::abs(phi[node]);
        EXPECT_TRUE(phi[node] == 0 || (std::abs(at[0] - 2.7) > 0.01 && norm(at - Vec3(4, 2, 0)) > 0.01));
      }
      Comm::world().sum_each(sums);
      Comm::world().sum_each(sizes);
      for (const int part : {0, 1}) {
        EXPECT_GT(sizes[part], 1);
        EXPECT_NEAR(sums[part], 0, 1e-10);
      }
      EXPECT_GT(std::abs(sums[2]), 1);
    }
  }
}

}  // namespace
}  // namespace tawara::test

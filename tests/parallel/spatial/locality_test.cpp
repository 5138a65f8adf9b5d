#include <algorithm>
#include <numeric>

#include <gtest/gtest.h>

#include "tawara/output/mesh_blocks.hpp"
#include "tawara/support/hash.hpp"

#include "support/live_run.hpp"
#include "support/pipelines.hpp"

namespace tawara::test {
namespace {

constexpr double h = 0.2;

Words stored_slab() {
  return {"mesh[0].size=[4, 3, 2]", "mesh[0].element=tet", "mesh[2]=stored", "observers=[]"};
}

/// Numbers the nodes at random, and marks each with its new number in a field and every seventh in a label.
void shuffle(MeshData& mesh) {
  std::vector<int> numbers(mesh.nodes.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::sort(numbers.begin(), numbers.end(),
            [](int a, int b) { return random_fraction(1, a) < random_fraction(1, b); });
  const std::vector<Vec3> before = mesh.nodes;
  Label sevenths{0, 7, "sevenths", {}};
  for (int node = 0; node < count(numbers); ++node) {
    mesh.nodes[numbers[node]] = before[node];
    mesh.fields["number"].values.push_back(node);
    if (node % 7 == 0) sevenths.nodes.push_back(node);
  }
  mesh.labels.insert(mesh.labels.begin(), sevenths);
  for (Element& element : mesh.elements) {
    for (int& node : element) node = numbers[node];
  }
}

class ShuffledMesh : public testing::Test {
 protected:
  MeshData given_;
  LiveRun run_{small_sheet, stored_slab(), Comm::world(), {}, [this](MeshData& mesh) {
                 shuffle(mesh);
                 given_ = mesh;
               }};
  const Mesh& mesh_ = run_.mesh();
};

TEST_F(ShuffledMesh, ListsItsNodesInCompactPatches) {
  constexpr int patch = 64;
  for (int first = 0; first + patch <= mesh_.owned_node_count(); first += patch) {
    Bounds bounds;
    for (int node = first; node < first + patch; ++node) bounds.include(mesh_.position(node));
    // The best patch, a cube of four nodes a side, has a diagonal of 5.2 h; the whole slab, of 27 h.
    ASSERT_LT(bounds.diagonal(), 15 * h) << first;
  }
}

TEST_F(ShuffledMesh, KeepsFieldsLabelsAndFilesByTheUsersNumbers) {
  for (int node = 0; node < mesh_.node_count(); ++node)
    ASSERT_EQ(mesh_.field("number")->at(node), mesh_.node_id(node));
  const std::vector<int>& labeled = mesh_.labels().front().nodes;
  EXPECT_EQ(mesh_.comm().total(count(labeled)), 21 * 16 * 11 / 7);
  for (const int node : labeled) ASSERT_EQ(mesh_.node_id(node) % 7, 0);

  const MeshBlocks blocks(mesh_);
  const std::vector<Vec3> written = blocks.positions();
  mesh_.comm().broadcast(given_.nodes);
  for (int k = 0; k < count(written); ++k)
    ASSERT_EQ(written[k], given_.nodes[blocks.nodes().block_start() + k]);
}

TEST_F(ShuffledMesh, GivesTheSameBitsAsOneRank) {
  LiveRun alone(small_sheet, stored_slab(), Comm::self(), {}, shuffle);
  alone.run_until(2);
  run_.run_until(2);
  const std::vector<double> expected =
      MeshBlocks(alone.mesh()).nodes().to_block(to_host(alone.domain().nodal_voltage()));
  const std::vector<double> v = to_host(run_.domain().nodal_voltage());
  for (int node = 0; node < count(v); ++node) ASSERT_EQ(v[node], expected[mesh_.node_id(node)]);
}

TEST(NodesInRows, KeepTheirOrder) {
  LiveRun run(small_sheet, stored_slab());
  for (int node = 0; node < run.mesh().node_count(); ++node) ASSERT_EQ(run.mesh().node_id(node), node);
}

}  // namespace
}  // namespace tawara::test

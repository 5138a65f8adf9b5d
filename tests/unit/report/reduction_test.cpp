#include <random>
#include <set>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tawara/geometry/points.hpp"
#include "tawara/mesh/boundary.hpp"

#include "report/body.hpp"
#include "report/time_table.hpp"
#include "support/in_process.hpp"
#include "support/paths.hpp"

namespace tawara::test {
namespace {

using report::Skin;

MeshData box(const char* size, double h, const char* element) {
  MeshData mesh = mesh_from(
      fmt::format(R"([{{"type": "box", "size": {}, "h": {}, "element": "{}"}}])", size, h, element));
  mesh.expand_grid();
  return mesh;
}

Skin skin_within(const MeshData& mesh, int most_points) {
  return report::body_of(mesh, {most_points, 2, {}}).skin;
}

double area_of(const Skin& skin) {
  double area = 0;
  for (const auto& [a, b, c] : skin.triangles)
    area += norm(area_vector({Shape::triangle, {a, b, c}}, skin.points));
  return area;
}

TEST(Skin, IsTheBoundaryOfAVolumeFullOfHoles) {
  std::mt19937 random(1);
  for (const char* element : {"tet", "hex"}) {
    for (const unsigned missing : {0, 5, 50}) {
      MeshData mesh = box("[3, 2, 2]", 0.25, element);
      const auto is_dropped = [&](const Element& /*element*/) { return random() % 100 < missing; };
      mesh.elements.erase(std::remove_if(mesh.elements.begin(), mesh.elements.end(), is_dropped),
                          mesh.elements.end());
      std::set<int> nodes;
      double area = 0;
      for (const BoundarySide& found : boundary_of(mesh)) {
        nodes.insert(found.side.begin(), found.side.end());
        area += norm(area_vector(found.side, mesh.nodes));
      }
      const Skin skin = skin_within(mesh, 100000);
      EXPECT_EQ(skin.nodes, std::vector(nodes.begin(), nodes.end()));
      EXPECT_NEAR(area_of(skin), area, 1e-9);
    }
  }
}

TEST(Skin, WhenSimplifiedKeepsItsOutlineAndBothFacesOfAThinWall) {
  const MeshData wall = box("[12, 8, 0.1]", 0.1, "hex");
  const Skin skin = skin_within(wall, 2000);
  EXPECT_LE(skin.points.size(), 2000);
  EXPECT_GT(skin.points.size(), 1400);
  EXPECT_NEAR(area_of(skin), 2 * 12 * 8, 5);
  EXPECT_NEAR(bounds_of(skin.points).diagonal(), bounds_of(wall.nodes).diagonal(), 1e-9);
  for (int point = 0; point < count(skin.points); ++point)
    ASSERT_EQ(skin.points[point], wall.nodes[skin.nodes[point]]);
}

TEST(Skin, OfACableWhenSimplifiedStaysInOnePiece) {
  const Skin skin = skin_within(box("[10]", 0.001, "line"), 100);
  EXPECT_LE(skin.points.size(), 100);
  EXPECT_EQ(skin.segments.size() + 1, skin.points.size());
  EXPECT_NEAR(bounds_of(skin.points).diagonal(), 10, 1e-9);
}

TEST(TimeTable, OfAnyLengthIsBoundedAndKeepsItsSpikes) {
  std::mt19937 random(2);
  const Scratch scratch;
  for (const int rows : {3, 1400, 1401, 50001}) {
    const int peak = static_cast<int>(random() % rows), dip = (peak + 1) % rows;
    std::string text = "t_ms,\"'=a,\"\"b\"\".v\",c.v,d.v\n";
    for (int row = 0; row < rows; ++row)
      text += fmt::format("{},{},1,2\n", row, row == peak ? 7 : row == dip ? -3 : 0);
    const report::TimeTable table = report::read_time_table(scratch.write("traces.csv", text), 2);
    ASSERT_EQ(table.columns.size(), 2);
    EXPECT_EQ(table.columns_left_out, 1);
    const LinePlot::Curve& curve = table.columns[0];
    EXPECT_EQ(curve.name, "=a,\"b\".v");
    EXPECT_LE(curve.x.size(), 2800);
    EXPECT_TRUE(std::is_sorted(curve.x.begin(), curve.x.end()));
    const auto [lowest, highest] = std::minmax_element(curve.y.begin(), curve.y.end());
    EXPECT_EQ(curve.x[lowest - curve.y.begin()], dip);
    EXPECT_EQ(curve.x[highest - curve.y.begin()], peak);
    EXPECT_EQ(table.columns[1].x.back(), rows - 1);
  }
}

}  // namespace
}  // namespace tawara::test

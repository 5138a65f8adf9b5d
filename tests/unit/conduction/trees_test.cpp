#include <fmt/core.h>

#include "tawara/geometry/surface_walker.hpp"

#include "networks.hpp"
#include "support/paths.hpp"
#include "support/trial.hpp"

namespace tawara::test {
namespace {

/// A sheet of 20 by 20 mm, folded along x = 10 into a wedge, with every other triangle turned over.
Surface wedge() {
  Surface surface = surface_of(block(Shape::triangle, {20, 20, 0}));
  for (Vec3& node : surface.nodes) {
    if (node[0] > 10) node = {10 - 0.8 * (node[0] - 10), node[1], 0.6 * (node[0] - 10)};
  }
  for (int k = 0; k < count(surface.triangles); k += 2)
    std::swap(surface.triangles[k][0], surface.triangles[k][1]);
  return surface;
}

TEST(SurfaceWalker, GoesRoundAFoldAsOnTheUnfoldedSheet) {
  const SurfaceWalker walker(wedge());
  Spot start = walker.nearest({4, 3, 0});
  start.heading = {4, 3, 0};
  const Spot end = walker.walk(start, 15).value();
  EXPECT_LT(norm(end.position - Vec3(10 - 0.8 * 6, 12, 0.6 * 6)), 1e-9);
  EXPECT_FALSE(walker.walk(start, 20.1));

  double length = 0;
  Vec3 last = start.position;
  for (const Spot& spot : walker.route({start}, end, 0.5).spots)
    length += norm(spot.position - std::exchange(last, spot.position));
  EXPECT_EQ(last, end.position);
  EXPECT_NEAR(length, 15, 0.4);  // one chord cuts the fold
}

MeshData sheet_tree(const std::string& keys) {
  return after(block(Shape::quadrilateral, {30, 30, 0}),
               R"({"type": "fractal_tree", "branch_length": 3, )" + keys + "}");
}

TEST(FractalTree, CoversASheetWithoutCrossingItselfWhateverItsShape) {
  const Points places = block(Shape::quadrilateral, {30, 30, 0}).nodes;
  for (int seed = 0; seed < 12; ++seed) {
    const std::string keys = fmt::format(R"("seed": {}, "angle": {}, "repulsion": {}, "segment_length": {})",
                                         seed, 5 + 17 * (seed / 2), seed % 3 * 0.25, seed % 4 == 0 ? 1 : 0.4);
    SCOPED_TRACE(keys);
    const MeshData tree = sheet_tree(keys);
    expect_one_tree(tree);
    EXPECT_EQ(covered_share(places, tree.nodes, 3), 1);
  }
}

TEST(FractalTree, IsTheSameForTheSameSeedOnly) {
  EXPECT_EQ(sheet_tree(R"("seed": 7)").nodes, sheet_tree(R"("seed": 7)").nodes);
  EXPECT_NE(sheet_tree(R"("seed": 7)").nodes, sheet_tree(R"("seed": 8)").nodes);
}

TEST(FractalTree, WithoutChanceOrRepulsionIsTheRegularBinaryTree) {
  const MeshData tree = sheet_tree(R"("root": [15, 0], "fork": [15, 10], "generations": 2, "angle": 40,
      "length_spread": 0, "repulsion": 0, "fill_gaps": false)");
  const double angle = 40 * M_PI / 180;
  Points expected, found;
  for (const double side : {-1, 1}) {
    for (const double turn : {0.0, 2 * angle}) {
      expected.push_back(Vec3(15, 10, 0) + 3 * Vec3(side * (std::sin(angle) + std::sin(turn)),
                                                    std::cos(angle) + std::cos(turn), 0));
    }
  }
  for (const int node : label_named(tree, "terminals").nodes) {
    found.push_back(tree.nodes[node]);
    EXPECT_NEAR(tree.fields.at("path_length").at(node), 16, 1e-3);
  }
  EXPECT_EQ(count(found), 4);
  EXPECT_EQ(covered_share(expected, found, 0.01), 1);
}

TEST(FractalTree, TakesAClosedSurfaceOrASelectedPartOfASolids) {
  const MeshData cube = block(Shape::hexahedron, {8, 8, 8});
  const std::string stage =
      R"({"type": "fractal_tree", "branch_length": 2, "surface": {"type": "box", "min": )";
  const MeshData all_round = after(cube, stage + "[0, 0, 0], \"max\": [8, 8, 8]}}");
  expect_one_tree(all_round);
  EXPECT_NEAR(bounds_of(all_round.nodes).diagonal(), 8 * std::sqrt(3), 1e-9);
  const MeshData on_top = after(cube, stage + "[0, 0, 8], \"max\": [8, 8, 8]}}");
  EXPECT_EQ(bounds_of(on_top.nodes).low[2], 8);
}

TEST(FractalTree, RefusesWhatCannotGrow) {
  const auto refused = [](const std::string& keys) { return refusal_of([&] { sheet_tree(keys); }); };
  EXPECT_THAT(refused(R"("segment_length": 2)"), HasSubstr("clearance"));
  EXPECT_THAT(refused(R"("clearance": 1e-4)"), HasSubstr("greater lengths"));
  EXPECT_THAT(refused(R"("root": [15000, 0])"), HasSubstr("far from its surface"));
  EXPECT_THAT(refused(R"("root": [15, 15], "fork": [15, 30])"), HasSubstr("no branch has room"));
  EXPECT_THAT(refusal(block(Shape::line, {3, 0, 0}), R"("fractal_tree")"), HasSubstr("no surface"));
  EXPECT_THAT(refusal(block(Shape::hexahedron, {2, 2, 2}), R"("fractal_tree")"), HasSubstr("lv_endocardium"));
}

const MeshData& generated() {
  static const MeshData heart = mesh_from(R"([{"type": "ventricles", "h": 4}])");
  return heart;
}

/// Each tree lies on its endocardium and, below its upper limit, leaves no place farther than a branch from
/// it.
void expect_lined(const MeshData& network, const Surface& left, const Surface& right) {
  expect_one_tree(network);
  const double branch_length = std::sqrt(left.area()) / 14;
  const PointTree nodes(network.nodes);
  for (const auto& [surface, tree] : {std::pair(&left, "left_tree"), std::pair(&right, "right_tree")}) {
    const Points points = points_on(network, tree);
    EXPECT_LT(farthest_off(*surface, points), 1e-9) << tree;
    Points places = centers_of(*surface);
    const Vec3 up = normalized(network.nodes[0] - network.nodes[1]);
    const double top = extent_along(points_on(network, "left_tree"), up).high;
    places.erase(
        std::remove_if(places.begin(), places.end(), [&](const Vec3& at) { return dot(at, up) > top; }),
        places.end());
    EXPECT_GT(count(places), 0.6 * count(surface->triangles)) << tree;
    EXPECT_EQ(covered_share(places, points, branch_length), 1) << tree;
  }
}

TEST(ConductionSystem, LinesTheGeneratedVentriclesInAnyPositionAndSize) {
  for (const char* change :
       {R"("scale": 1)", R"("scale": 0.1, "rotate": {"axis": [1, 2, 3], "angle": 130})"}) {
    const MeshData heart = after(generated(), fmt::format(R"({{"type": "transform", {}}})", change));
    expect_lined(after(heart, R"("conduction_system")"), surface_of(heart, 3), surface_of(heart, 4));
  }
}

// The right ventricle is toward +x and the base toward +z, which puts the anterior wall toward +y.
TEST(ConductionSystem, HasItsBundlesWhereAHeartDoes) {
  const MeshData network = after(generated(), R"("conduction_system")");
  EXPECT_GT(bounds_of(points_on(network, "his")).low[2], 0);
  EXPECT_NEAR(network.nodes[0][0], 30, 2);
  EXPECT_GT(points_on(network, "left_bundle").back()[0], 18);
  EXPECT_GT(points_on(network, "anterior_fascicle").back()[1], 18);
  EXPECT_LT(points_on(network, "posterior_fascicle").back()[1], -18);
  EXPECT_GT(points_on(network, "moderator_band").back()[0],
            points_on(network, "right_bundle").back()[0] + 10);
  for (const int node : label_named(network, "terminals").nodes) {
    EXPECT_NEAR(network.fields.at("apicobasal").at(node), 1 + network.nodes[node][2] / 70, 0.02);
    EXPECT_LE(network.fields.at("apicobasal").at(node), 0.85);
  }
}

TEST(ConductionSystem, TakesPointsThatAreGivenAndRefusesWrongOnes) {
  const std::string stage = R"({"type": "conduction_system", )";
  const MeshData network =
      after(generated(), stage + R"("root": [30, -9, 20], "anterior_end": [-18, 18, -20]})");
  EXPECT_EQ(network.nodes[0], Vec3(30, -9, 20));
  EXPECT_LT(norm(points_on(network, "anterior_fascicle").back() - Vec3(-18, 18, -20)), 2);
  EXPECT_THAT(refusal(generated(), stage + R"("root": [3e4, 0, 0]})"), HasSubstr("far from the heart"));
  EXPECT_THAT(refusal(generated(), stage + R"("rv_endocardium": 3})"), HasSubstr("beside the left cavity"));
  EXPECT_THAT(refusal(generated(), stage + R"("rv_endocardium": "rv"})"), HasSubstr("no label \"rv\""));
  EXPECT_THAT(refusal(generated(), stage + R"("max_height": 0.1})"), HasSubstr("max_height"));
}

std::string shared_path(const std::string& name) {
  return quoted_json(shared_file("geometry/" + name).string());
}

TEST(ConductionSystem, LinesOtherPeoplesHearts) {
  SKIP_WITHOUT_SHARED("geometry");
  const auto read = [](const std::string& name) {
    return R"({"type": "read", "file": )" + shared_path(name) + "}";
  };
  const std::string contours = R"({"type": "contours", "file": )" +
                               shared_path("contours_three_structures/GPFile_000.txt") +
                               R"(}, "smooth_surfaces", {"type": "clip", "spacing": 2})";
  for (const auto& [stages, left, right] :
       {std::tuple(read("biv_mesh115/mesh115_coarse.converted.msh"), 30, 20),
        {read("biv_mean_surface/heart.vtp"), 3, 4},
        {contours, 3, 4}}) {
    SCOPED_TRACE(stages);
    const MeshData heart = mesh_from("[" + stages + "]");
    const std::string stage = fmt::format(
        R"({{"type": "conduction_system", "lv_endocardium": {}, "rv_endocardium": {}}})", left, right);
    expect_lined(after(heart, stage), surface_of(heart, left), surface_of(heart, right));
  }

  const std::string left = "biv_idealised_purkinje/crtdemo_LVendo_heart_cut.obj";
  const std::string right = "biv_idealised_purkinje/crtdemo_RVendo_heart_cut.obj";
  expect_lined(mesh_from(R"([{"type": "conduction_system", "lv_endocardium": {"file": )" + shared_path(left) +
                         R"(}, "rv_endocardium": )" + read(right) + "}]"),
               surface_of(mesh_from("[" + read(left) + "]")), surface_of(mesh_from("[" + read(right) + "]")));
}

}  // namespace
}  // namespace tawara::test

#include "tawara/mesh/selector.hpp"

#include <gmock/gmock.h>

#include "tawara/mesh/stored_mesh.hpp"

#include "support/in_process.hpp"
#include "support/paths.hpp"
#include "support/trial.hpp"

namespace tawara::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Ten lines from 0 to 1 mm. The last three are the "scar", and the field "x" is the position.
class Selectors : public testing::Test {
 protected:
  Selectors() {
    MeshData data = mesh_from(R"([{"type": "box", "size": [1], "h": 0.1}, "stored"])");
    for (int element = 7; element < 10; ++element) data.elements[element].label = 4;
    data.labels.push_back({1, 4, "scar", {}});
    for (const Vec3& node : data.nodes) data.fields["x"].values.push_back(node[0]);
    mesh_ = make_whole_mesh(data);
  }

  std::vector<int> nodes(const std::string& json) const { return listed(select_nodes(where(json), *mesh_)); }
  std::vector<int> elements(const std::string& json) const {
    return listed(select_elements(where(json), *mesh_));
  }

  std::string vertex_file(const std::string& content) const {
    return R"({"type": "vertices", "file": )" + quoted_json(scratch_.write("a.vtx", content)) + "}";
  }

 private:
  static Where where(const std::string& json) { return Recipe<Selector>(Input::from_text(json, registry())); }

  static std::vector<int> listed(const Selection& selection) {
    std::vector<int> items;
    for (int item = 0; item < count(selection); ++item) {
      if (selection[item]) items.push_back(item);
    }
    return items;
  }

  std::shared_ptr<const Mesh> mesh_;
  Scratch scratch_;
};

// Three times 0.1 is a little more than 0.3.
TEST_F(Selectors, BoxAndSphereIncludeTheirBoundaryDespiteRounding) {
  EXPECT_THAT(nodes(R"({"type": "box", "min": [0.1], "max": [0.3]})"), ElementsAre(1, 2, 3));
  EXPECT_THAT(elements(R"({"type": "box", "min": [0.1], "max": [0.3]})"), ElementsAre(1, 2));
  EXPECT_THAT(nodes(R"({"type": "sphere", "center": [0], "radius": "300 um"})"), ElementsAre(0, 1, 2, 3));
}

TEST_F(Selectors, LabelsGoByNameOrNumber) {
  EXPECT_THAT(elements(R"({"type": "label", "label": "Scar"})"), ElementsAre(7, 8, 9));
  EXPECT_THAT(nodes(R"({"type": "label", "label": 4})"), ElementsAre(7, 8, 9, 10));
  EXPECT_THAT(refusal_of([&] { nodes(R"({"type": "label", "label": "scra"})"); }),
              HasSubstr("Did you mean \"scar\""));
}

TEST_F(Selectors, AFieldGivesARange) {
  EXPECT_THAT(nodes(R"({"type": "field", "name": "x", "min": 0.75})"), ElementsAre(8, 9, 10));
  EXPECT_THAT(elements(R"({"type": "field", "name": "x", "max": 0.2})"), ElementsAre(0, 1));
  EXPECT_THAT(refusal_of([&] { nodes(R"({"type": "field", "name": "y"})"); }), HasSubstr("Choose from: x"));
}

TEST_F(Selectors, Combine) {
  const std::string parts = R"([{"type": "label", "label": 4}, {"type": "box", "min": [0.6], "max": [0.8]}])";
  EXPECT_THAT(nodes(R"({"type": "union", "of": )" + parts + "}"), ElementsAre(6, 7, 8, 9, 10));
  EXPECT_THAT(nodes(R"({"type": "intersection", "of": )" + parts + "}"), ElementsAre(7, 8));
  EXPECT_THAT(elements(R"({"type": "complement", "of": {"type": "label", "label": 0}})"),
              ElementsAre(7, 8, 9));
}

TEST_F(Selectors, VertexFilesArePlainOrOpenCarps) {
  EXPECT_THAT(nodes(vertex_file("5\n2 # the tip\n3\n")), ElementsAre(2, 3, 5));
  EXPECT_THAT(elements(vertex_file("\xef\xbb\xbf"
                                   "3\r\nINTRA\r\n5\r\n\r\n2\r\n3")),
              ElementsAre(2));
  EXPECT_THAT(refusal_of([&] { nodes(vertex_file("1\n11\n")); }),
              HasSubstr("a.vtx, line 2: there is no node 11"));
  EXPECT_THAT(refusal_of([&] { nodes(vertex_file("3\nintra\n1\n")); }), HasSubstr("promises 3"));
}

TEST_F(Selectors, VertexFilesMayComeFromSpreadsheetsAndNumPy) {
  EXPECT_THAT(nodes(vertex_file("Pacing site\nnode,\n\"5\",\n2.0;\n3.000000000000000000e+00\n,\n")),
              ElementsAre(2, 3, 5));
  for (const char* doubtful : {"1,2", "1.000", "2.5"})
    EXPECT_THAT(refusal_of([&] { nodes(vertex_file(doubtful)); }), HasSubstr("is not a node number"));
}

TEST_F(Selectors, WhatMayBeACountOrARowsNumberGetsAWarning) {
  const auto warning_of = [&](const std::string& content) {
    testing::internal::CaptureStderr();
    EXPECT_THAT(nodes(vertex_file(content)), testing::Contains(7));
    return testing::internal::GetCapturedStderr();
  };
  EXPECT_THAT(warning_of("3\n7\n8\n9\n"), HasSubstr("a.vtx, line 1: the first number is taken as a node"));
  EXPECT_THAT(warning_of("0\t7\n1\t8\n2\t9\n"), HasSubstr("both columns are taken as nodes"));
  for (const char* plain : {"7\n3\n8\n9\n", "0 7\n2 8\n", "1\nintra\n7\n"}) EXPECT_EQ(warning_of(plain), "");
}

TEST(RandomSelector, DrawsItsFractionAndAnotherSetForAnotherSeed) {
  const auto mesh = make_whole_mesh(mesh_from(R"({"type": "box", "size": [199, 199], "h": 1})"));
  const auto drawn = [&](const std::string& more) {
    return select_nodes(
        Recipe<Selector>(Input::from_text(R"({"type": "random", "fraction": 0.1)" + more + "}", registry())),
        *mesh);
  };
  const Selection first = drawn(""), second = drawn(R"(, "seed": 1)");
  int in_first = 0, in_both = 0;
  for (int node = 0; node < count(first); ++node) {
    in_first += first[node] ? 1 : 0;
    in_both += first[node] && second[node] ? 1 : 0;
  }
  // Four standard deviations of the binomial counts.
  EXPECT_NEAR(in_first, 4000, 240);
  EXPECT_NEAR(in_both, 400, 80);
}

}  // namespace
}  // namespace tawara::test

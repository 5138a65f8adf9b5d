#include "samples.hpp"

namespace tawara::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const auto the_solid = ElementsAre("tetrahedron 1: 0 1 2 3", "tetrahedron 2: 1 2 3 4", "triangle 7: 0 1 2");

TEST(Read, EveryVolumeFormatGivesTheSameLabeledSolid) {
  for (const std::string& name : solids) {
    SCOPED_TRACE(name);
    const MeshData mesh = read(samples() / name);
    EXPECT_THAT(elements_of(mesh), the_solid);
    EXPECT_NEAR(facts_of(mesh).measure, 3000, 1e-9);
  }
}

TEST(Read, EverySurfaceFormatGivesOneSheet) {
  for (const std::string& name : sheets) {
    SCOPED_TRACE(name);
    const MeshData mesh = read(samples() / name);
    EXPECT_EQ(mesh.nodes.size(), 4);
    EXPECT_NEAR(facts_of(mesh).measure, 600, 1e-9);
  }
  EXPECT_THAT(elements_of(read(samples() / "sheet.vtk")),
              ElementsAre("line 7: 0 1", "line 7: 1 2", "triangle 1: 0 1 2", "triangle 1: 0 2 3"));
  EXPECT_THAT(elements_of(read(samples() / "sheet.ply")),
              ElementsAre("triangle 1: 0 1 2", "triangle 2: 0 2 3"));
}

TEST(Read, FindsNamesFieldsAndFibers) {
  for (const char* name : {"solid_22.msh", "solid_41.msh"}) {
    EXPECT_THAT(names_of(read(samples() / name)), ElementsAre("2 7 base", "3 1 left wall", "3 2 right"));
  }
  EXPECT_THAT(names_of(read(samples() / "sheet.obj")), ElementsAre("2 1 lower", "2 2 upper"));
  for (const char* name : {"solid_22.msh", "solid_old.vtk", "solid.vtu"}) {
    EXPECT_THAT(read(samples() / name).fields.at("height").values, ElementsAre(0, 0, 0, 10, 10)) << name;
  }
  for (const char* name : {"solid_22.msh", "solid_old.vtk", "solid.vtu", "carp.elem", "carp", "tetgen.ele"}) {
    EXPECT_THAT(read(samples() / name).fields.at("fiber").values, ElementsAre(1, 0, 0, 0, 2, 0, 0, 0, 0))
        << name;
  }
  for (const char* name : {"carp.pts", "tetgen.node"}) {
    EXPECT_THAT(read(samples() / name).fields.at("sheet").values, ElementsAre(0, 1, 0, 0, 0, 1, 0, 0, 0))
        << name;
  }
}

TEST(Read, KeysChooseOtherFields) {
  const fs::path file = samples() / "solid.vtu";
  const MeshData mesh =
      read(file, R"(, "labels": "_volume-id", "sheet": "fiber", "region_names": {"scar": 2})");
  EXPECT_THAT(elements_of(mesh), testing::Contains("triangle 0: 0 1 2"));
  EXPECT_THAT(names_of(mesh), ElementsAre("3 2 scar"));
  EXPECT_EQ(mesh.fields.at("sheet").vector_at(1), Vec3(0, 2, 0));
  EXPECT_THAT(names_of(read(file, R"(, "labels": ["height", "_volume-id"], "surface_names": {"top": 10})")),
              ElementsAre("0 10 top 3 4"));
  EXPECT_THAT(refusal_to_read(file, R"(, "fiber": "f1")"), AllOf(HasSubstr("fiber"), HasSubstr("f0")));
  EXPECT_THAT(refusal_to_read(file, R"(, "fiber": "height")"), HasSubstr("does not hold vectors"));
  EXPECT_THAT(refusal_to_read(file, R"(, "surface_names": {"base": 8})"), HasSubstr("no label \"8\""));
}

TEST(Read, FibersThatAreNotFiniteInTissueBecomeZeroWithAWarning) {
  const SampleCopies copies;
  EXPECT_THAT(notes_on(copies / "solid_old.vtk"), testing::Not(HasSubstr("warning")));
  const fs::path file = copies.changed("solid_old.vtk", "0 2 0 nan", "0 nan 1 nan");
  EXPECT_THAT(notes_on(file), HasSubstr("not finite in 1 elements, first in 1"));
  EXPECT_EQ(read(file).fields.at("fiber").vector_at(1), Vec3());
}

TEST(Read, SurfacesFromOtherFilesBecomeLabelsOnTheMeshNodes) {
  const SampleCopies copies;
  const auto path = [&](const char* name, const char* text) { return quoted_json(copies.write(name, text)); };
  const MeshData mesh =
      read(copies / "solid_51.vtk", R"(, "surfaces": {"epi": )" +
                                        path("a.obj", "v 30 20 10.001\nv 0 0 10\nv 30 0 0\nf 1 2 3\n") +
                                        R"(, "endo": )" + path("b.surf", "1 endo\nTr 0 1 3\n") +
                                        R"(, "apex": )" + path("c.vtx", "2\nintra\n4\n0\n") + "}");
  EXPECT_THAT(names_of(mesh), ElementsAre("0 5 apex 0 4", "2 3 epi", "2 4 endo"));
  EXPECT_THAT(elements_of(mesh), testing::IsSupersetOf({"triangle 3: 1 3 4", "triangle 4: 0 1 3"}));
  EXPECT_EQ(mesh.fields.at("region").values.size(), mesh.elements.size());

  const std::string labeled = path("d.obj", "v 30 20 10\nv 0 0 10\nv 30 0 0\ng lid\nf 1 2 3\n");
  EXPECT_THAT(names_of(read(copies / "solid_51.vtk", R"(, "labeled_surfaces": )" + labeled)),
              ElementsAre("2 1 lid"));
  EXPECT_THAT(refusal_to_read(copies / "solid_51.vtk",
                              R"(, "surfaces": {"x": )" + quoted_json(copies / "sheet.stl") + "}"),
              AllOf(HasSubstr("sheet.stl"), HasSubstr("no node at (30, 20, 0)")));
}

TEST(Read, FieldsComeFromOtherFiles) {
  const SampleCopies copies;
  const auto with = [](const fs::path& file) { return R"(, "field_files": )" + quoted_json(file); };
  const fs::path bare = copies / "solid.mesh";
  EXPECT_EQ(read(bare, with(copies / "solid.vtu")).fields.at("fiber").vector_at(1), Vec3(0, 2, 0));
  EXPECT_EQ(read(bare, with(copies.write("z.dat", "1\n2\n3\n4\n5\n"))).fields.at("z").at(4), 5);
  const Field nodal =
      read(bare, with(copies.write("n.axi", "5\n1 0\n1 0\n1 0\n1 0\n0 3\n"))).fields.at("fiber");
  EXPECT_EQ(nodal.on, Field::On::nodes);
  EXPECT_EQ(nodal.vector_at(4), Vec3(0, 3, 0));
  EXPECT_THAT(refusal_to_read(bare, with(copies.write("few.lon", "1 0 0\n"))),
              HasSubstr("1 rows, but the mesh has 2 elements"));
  EXPECT_THAT(refusal_to_read(bare, with(copies.write("k.adj", "1\nintra\n0 5.4\n"))),
              HasSubstr("as a .dat file"));
  EXPECT_THAT(refusal_to_read(bare, with(copies / "sheet.ply")), HasSubstr("has no node at (0, 0, 10)"));
  const fs::path shuffled =
      copies.write("points.vtk",
                   "# vtk DataFile Version 2.0\nno cells\nASCII\nDATASET POLYDATA\nPOINTS 5 float\n"
                   "30 20 10.0001 0 0 0 0 0 10 30 0 0 0 20 0\nPOINT_DATA 5\nSCALARS rank int\n4 0 3 1 2\n");
  EXPECT_THAT(read(bare, with(shuffled)).fields.at("rank").values, ElementsAre(0, 1, 2, 3, 4));
}

TEST(Read, ChastesBinaryFilesAndNetworks) {
  const auto bytes = [](const auto& values) {
    return std::string(reinterpret_cast<const char*>(values.data()), sizeof values);
  };
  const Scratch scratch;
  scratch.write("b.node", "4\t3\t0\t0\tBIN\n" +
                              bytes(std::array<double, 12>{0, 0, 0, 30, 0, 0, 0, 20, 0, 0, 0, 10}) +
                              "#\n# end");
  scratch.write("b.axi", "1\tBIN\n" + bytes(std::array<double, 3>{0, 0, 1}));
  for (const std::string& attribute : {bytes(std::array{5.0}), bytes(std::array{5})}) {
    const MeshData mesh = read(
        scratch.write("b.ele", "1\t4\t1\tBIN\n" + bytes(std::array{0, 1, 2, 3}) + attribute + "#\n# end"));
    EXPECT_THAT(elements_of(mesh), ElementsAre("tetrahedron 5: 0 1 2 3"));
    EXPECT_NEAR(facts_of(mesh).measure, 1000, 1e-9);
    EXPECT_EQ(mesh.fields.at("fiber").vector_at(0), Vec3(0, 0, 1));
  }
  EXPECT_THAT(elements_of(read(scratch.write("b.edge", "2 0\n0 0 1\n1 0 2\n"))),
              ElementsAre("line 0: 0 1", "line 0: 0 2"));
}

TEST(Read, OpenCarpSolidsMayRunEitherWayRound) {
  const Scratch scratch;
  scratch.write("c.pts", "8\n0 0 0\n2 0 0\n2 3 0\n0 3 0\n0 0 4\n2 0 4\n2 3 4\n0 3 4\n");
  const MeshData mesh = read(
      scratch.write("c.elem", "4\nHx 0 1 2 3 4 5 6 7\nHx 0 1 2 3 4 7 6 5\nPr 0 1 3 4 5 7\nPr 0 1 3 4 7 5\n"));
  EXPECT_NEAR(facts_of(mesh).measure, 24 + 24 + 12 + 12, 1e-9);
}

TEST(Read, AConcavePolygonKeepsItsArea) {
  const Scratch scratch;
  const std::string corners =
      "v 0 0 0\nv 30 0 0\nv 30 20 0\nv 20 20 0\nv 20 5 0\nv 10 5 0\nv 10 20 0\nv 0 20 0\n";
  for (int first = 0; first < 8; ++first) {
    std::string face = "f";
    for (int k = 0; k < 8; ++k) face += " " + std::to_string((first + k) % 8 + 1);
    EXPECT_NEAR(facts_of(read(scratch.write("u.obj", corners + face))).measure, 600 - 150, 1e-9);
  }
}

TEST(Read, ANetworkLosesRepeatedAndEmptySegments) {
  const Scratch scratch;
  const fs::path file = scratch.write("n.obj", "v 0 0 0\nv 10 0 0\nv 10 0 0\nv 25 0 0\nl 1 2 3 4\nl 2 1\n");
  EXPECT_THAT(elements_of(read(file)), ElementsAre("line 0: 0 1", "line 0: 1 2"));
  EXPECT_THAT(notes_on(file), AllOf(HasSubstr("no length"), HasSubstr("repeat")));
}

TEST(Read, NodesAreMergedOnlyOnRequest) {
  const Scratch scratch;
  const fs::path file =
      scratch.write("p.obj", "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 9 0 0\nv 0 9 0\nv 9 9 0\nf 1 2 3\nf 4 6 5\n");
  EXPECT_EQ(facts_of(read(file)).parts, 2);
  EXPECT_EQ(facts_of(read(file, R"(, "merge_nodes": true)")).parts, 1);
}

TEST(Read, TissueInTwoGmshGroupsConductsOnce) {
  const SampleCopies copies;
  const fs::path file = copies.changed("solid_41.msh", "1 2 0\n$End", "2 1 2 0\n$End");
  EXPECT_THAT(elements_of(read(file)), the_solid);
  EXPECT_THAT(names_of(read(file)), testing::Contains("3 1 left wall 1 2 3 4"));
  EXPECT_THAT(notes_on(file), HasSubstr("\"left wall\" overlaps"));
}

TEST(Read, TheSizeSuggestsTheUnit) {
  const Scratch scratch;
  const auto notes = [&](double scale, const std::string& keys = "") {
    std::ostringstream text;
    text << "v 0 0 0\nv " << 100 * scale << " 0 0\nv 0 " << 80 * scale << " " << 70 * scale << "\nf 1 2 3\n";
    return notes_on(scratch.write("m.obj", text.str()), keys);
  };
  EXPECT_THAT(notes(1), IsEmpty());
  EXPECT_THAT(notes(1000), AllOf(HasSubstr("100000 x 80000 x 70000 mm"), HasSubstr("likely um")));
  EXPECT_THAT(notes(0.1), HasSubstr("likely cm"));
  EXPECT_THAT(notes(0.001), HasSubstr("likely m,"));
  EXPECT_THAT(notes(1, R"(, "unit": "um")"), HasSubstr("likely mm"));
  EXPECT_THAT(notes(0.1, R"(, "unit": "cm")"), IsEmpty());
  EXPECT_THAT(notes(0.1, R"(, "check_size": false)"), IsEmpty());
}

TEST(Read, TextAsPeopleSaveItGivesTheSameMesh) {
  const auto with_line_ends = [](const std::string& text, const char* end) {
    std::string changed;
    for (const char c : text) changed += c == '\n' ? std::string(end) : std::string(1, c);
    return changed;
  };
  const auto utf16 = [](const std::string& text) {
    std::string wide = "\xff\xfe";
    for (const char c : text) wide += {c, '\0'};
    return wide;
  };
  const auto upper = [](std::string text) {
    if (text[0] != '<')
      std::transform(text.begin(), text.end(), text.begin(), [](char c) { return std::toupper(c); });
    return text;
  };
  const std::vector<std::function<std::string(const std::string&)>> savers{
      [](const std::string& text) { return "\xef\xbb\xbf" + text; },
      [&](const std::string& text) { return utf16(with_line_ends(text, "\r\n")); },
      [&](const std::string& text) { return with_line_ends(text, "\r"); },
      [&](const std::string& text) { return with_line_ends("\n" + text, " \t\n\n"); },
      [](const std::string& text) { return text.substr(0, text.size() - 1); },
      upper};
  for (const auto& save : savers) {
    const Scratch scratch;
    for (const auto& file : fs::directory_iterator(samples()))
      scratch.write(file.path().filename(), save(content_of(file)));
    for (const Words& names : {solids, sheets}) {
      for (const std::string& name : names) {
        SCOPED_TRACE(name + ", way " + std::to_string(&save - savers.data()));
        const MeshData clean = read(samples() / name), saved = read(scratch / name);
        EXPECT_EQ(saved.nodes, clean.nodes);
        EXPECT_EQ(elements_of(saved), elements_of(clean));
        EXPECT_EQ(saved.fields.size() - saved.fields.count("LABEL"), clean.fields.size());
      }
    }
  }
}

TEST(Read, TheSlabHasItsFieldsInEveryVtkEncoding) {
  SKIP_WITHOUT_SHARED("geometry/formats_one_slab");
  int checked = 0;
  for (const auto& file : fs::directory_iterator(shared_file("geometry/formats_one_slab"))) {
    SCOPED_TRACE(file.path());
    const MeshData mesh = read(file.path());
    const MeshFacts facts = facts_of(mesh);
    EXPECT_NEAR(facts.measure, facts.dimension == 3 ? 420 : 442, 1e-3);
    if (mesh.fields.count("ramp") == 0) continue;
    for (int node = 0; node < count(mesh.nodes); ++node) {
      ASSERT_NEAR(mesh.fields.at("ramp").at(node), dot(mesh.nodes[node], {1, 2, 3}), 1e-4)
          << "some files have six digits";
    }
    EXPECT_NEAR(norm(mesh.fields.at("fiber").vector_at(count(mesh.elements) - 1)), 1, 1e-6);
    ++checked;
  }
  EXPECT_EQ(checked, 20);
}

}  // namespace
}  // namespace tawara::test

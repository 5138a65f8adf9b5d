#include <gmock/gmock.h>

#include "support/trial.hpp"

namespace tawara::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// The warnings of the Niederer slab after some changes.
std::string warnings_of(Words changes, int ranks = 1) {
  changes.insert(changes.begin(), {"mesh[0].h=0.2", "operator.mass=lumped"});
  changes.insert(changes.end(),
                 {"duration=0.01", R"(integrator={"type": "ost", "dt": 0.005})", "observers=[]"});
  const Trial slab(Trial::shipped("tutorials/niederer"), changes, ranks);
  EXPECT_TRUE(slab.finished());
  const std::string summary = content_of(slab.folder() / "summary.json");
  const auto start = summary.find("\"warnings\"");
  return summary.substr(start, summary.find("\"files\"") - start);
}

TEST(Resolution, TheSlabIsTooCoarseAcrossItsFibersAtHalfAMillimeterAndFineAtATenth) {
  EXPECT_THAT(
      warnings_of({"mesh[0].h=0.5"}),
      AllOf(HasSubstr("too coarse"), HasSubstr("0.22 mm wide across the fibers"), HasSubstr("at 0.5 mm")));
  EXPECT_THAT(warnings_of({"mesh[0].h=0.1", "mesh[0].size=[4,2,2]"}), Not(HasSubstr("coarse")));
}

TEST(TissueSlips, AnotherProgramsUnitAndADecimalCommaAreDoubted) {
  const auto cable = [](const std::string& keys) {
    return warnings_of(
        {R"(mesh=[{"type": "box", "size": [2], "h": 0.1}])", R"(tissue=[{"cell": "tt06", )" + keys + "}]"});
  };
  EXPECT_THAT(cable(R"("sigma": 0.0001, "chi": 0.14)"), HasSubstr("0.14 /um"));
  EXPECT_THAT(cable(R"("sigma": 1.4, "chi": 1400)"), HasSubstr("1400 /cm"));
  EXPECT_THAT(cable(R"("sigma": [0,13])"), HasSubstr("[0,13] has a decimal comma"));
  EXPECT_THAT(cable(R"("sigma": [0.13, 0], "chi": "0.14 /um")"), HasSubstr("[]"));
}

TEST(Resolution, ElementsMayBeLongAlongTheFibersOnly) {
  const auto stretched = [](const std::string& direction) {
    return warnings_of(
        {R"(mesh=[{"type": "box", "size": [1, 2], "h": 0.1}, {"type": "transform", "scale": [5, 1, 1]},
        {"type": "uniform_fibers", "direction": )" +
         direction + R"(},
        {"type": "transform", "rotate": {"axis": [1, 2, 3], "angle": 40}}])"});
  };
  EXPECT_THAT(stretched("[1, 0, 0]"), Not(HasSubstr("coarse")));
  EXPECT_THAT(stretched("[0, 1, 0]"), HasSubstr("across the fibers"));
}

TEST(Resolution, ASlowRegionIsNamedOnAnyRankCountAndScarIsNot) {
  const Words regions{"mesh[0].size=[6,3,2]", R"(tissue=[{"include": "tissue/niederer"},
      {"where": {"type": "box", "min": [2, 0, 0], "max": [3, 3, 2]}, "sigma": 0},
      {"where": {"type": "box", "min": [3, 0, 0], "max": [4, 3, 2]}, "sigma": 1e-7},
      {"where": {"type": "box", "min": [5, 0, 0], "max": [6, 1, 1]}, "diffusion": 0.0025}])"};
  const std::string alone = warnings_of(regions);
  EXPECT_THAT(alone, AllOf(HasSubstr("tissue[3]"), HasSubstr("0.1 mm wide,"), Not(HasSubstr("tissue[0]")),
                           Not(HasSubstr("tissue[1]")), Not(HasSubstr("tissue[2]"))));
  EXPECT_EQ(warnings_of(regions, 2), alone);
}

TEST(Anatomy, AVertexFileOfTheCoarseMeshSelectsTheSameTissueAfterRefining) {
  const Scratch scratch;
  const std::string where =
      R"({"type": "vertices", "file": )" + quoted_json(scratch.write("end.vtx", "0 1 2").string()) + "}";
  const Trial kept(R"({"mesh": [{"type": "box", "size": [10], "h": 1}, {"type": "transform", "scale": -1},
      {"type": "refine", "h": 0.01}, {"type": "keep", "where": )" +
                   where + R"(}, {"type": "quality"}]})");
  ASSERT_TRUE(kept.finished());
  EXPECT_NEAR(kept.number("/mesh/measure"), 2.5, 0.011);
  EXPECT_NEAR(kept.number("/mesh/quality/longest_edge"), 0.01, 1e-12);
}

TEST(Anatomy, TheTutorialHasTheSameLayersAndActivationOnTwoRanks) {
  const Words coarse{"mesh[0].h=5", "mesh[1].scale=0.1", "mesh[2].h=1", "duration=15"};
  const Trial alone(Trial::shipped("tutorials/ventricles"), coarse);
  const Trial shared(Trial::shipped("tutorials/ventricles"), coarse, 2);
  ASSERT_TRUE(alone.finished());
  ASSERT_TRUE(shared.finished());
  EXPECT_EQ(alone.number("/maps/activated_fraction"), 1);
  EXPECT_NEAR(shared.number("/maps/last_activation_ms"), alone.number("/maps/last_activation_ms"), 1e-6);
  EXPECT_EQ(shared.number("/mesh/layers/mid"), alone.number("/mesh/layers/mid"));
}

TEST(Anatomy, TheLabelsOfARealHeartAreFoundAgain) {
  const std::string file = "geometry/biv_mesh115/mesh115_coarse.converted.msh";
  SKIP_WITHOUT_SHARED(file);
  const auto area = [&](const std::string& label) {
    const Trial surface(
        R"({"mesh": [{"type": "read", "file": )" + quoted_json(shared_file(file).string()) +
        R"(}, "ventricular_surfaces", {"type": "keep", "where": {"type": "label", "label": ")" + label +
        "\"}}]}");
    EXPECT_TRUE(surface.finished());
    return surface.number("/mesh/measure");
  };
  EXPECT_NEAR(area("lv_endocardium") / area("ENDO_LV"), 1, 0.01);
  EXPECT_NEAR(area("rv_endocardium") / area("ENDO_RV"), 1, 0.01);
}

}  // namespace
}  // namespace tawara::test

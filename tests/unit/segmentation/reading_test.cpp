#include <random>

#include <gmock/gmock.h>

#include "phantom.hpp"
#include "support/in_process.hpp"
#include "support/trial.hpp"

namespace tawara::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Reading : public testing::Test {
 protected:
  /// Runs one stage on a file.
  Segmentation read(const std::string& content, const std::string& key = "file", const std::string& more = "",
                    const std::string& type = "contours") {
    return Segmentation(mesh_from(
        "[{\"type\": \"" + type + "\", \"" + key + "\": " + saved(scratch_, "input", content) + more + "}]",
        &notes_));
  }
  Points list(const std::string& content, const std::string& more = "") {
    return read(content, "lv", more).points[heart_label::lv_endocardium];
  }
  Segmentation image(const std::string& content, const std::string& more = "") {
    return read(content, "file", more, "label_volume");
  }

  Scratch scratch_;
  std::ostringstream notes_;
  const Points two_{{1.5, -2, 3}, {4, 5, -6.25}};
};

TEST_F(Reading, PointListsInEitherSystemAgree) {
  for (const char* system : {"LPS", "RAS"}) {
    EXPECT_EQ(list(fcsv(two_, system), R"(, "coordinates": "lps")"), two_);
    EXPECT_EQ(list(markups_json(two_, system), R"(, "coordinates": "lps")"), two_);
  }
  EXPECT_EQ(list(fcsv(two_, "0"), R"(, "coordinates": "lps")"), two_);
  EXPECT_EQ(list(fcsv(two_, "RAS"))[0], Vec3(-1.5, 2, 3)) << "a file stays in its own system";
  EXPECT_EQ(
      list("label,r,a,s,defined\nF,-1.5,2,3,1\nG,0,0,0,0\nH,-4,-5,-6.25,1\n", R"(, "coordinates": "lps")"),
      two_);
  EXPECT_EQ(list(fcsv({}) + "F,1.5,-2,3,0,0,0,1,1,1,1,\"a, b\",,\r,2,0\nG,0,0,0,0,0,0,1,1,1,1,c,,,0,0\n"),
            Points{two_[0]});
}

TEST_F(Reading, TablesAsPeopleSaveThem) {
  for (const char* text :
       {"x,y,z,type\r\n1.5,-2,3,lv\r\n4,5,-6.25,epi",
        "Patient 1\n\nX;Y;Z;Contour Type;\n1,5;-2;3;LV;\n;;;;\n4;5;-6,25;\"Epi\";\n",
        "\xef\xbb\xbfstructure\tz (cm)\ty (cm)\tx (cm)\rLV endo\t.3\t-.2\t.15\rEPI\t-.625\t.5\t.4\r",
        "x y z contour type weight\n 1.5  -2 +3 SAX_LV 1\n9 9 9 lv 0\n4 5 -625e-2 LAX_LV_EPI 1\n",
        "x_cm,y_cm,z_cm,region\n.15,-.2,.3,lv\n.4,.5,-.625,epi\n", "1.5 -2 3 lv\n4 5 -6.25 epi\n"}) {
    const Segmentation heart = read(text);
    EXPECT_THAT(heart.points[heart_label::lv_endocardium], ElementsAre(two_[0])) << text;
    EXPECT_THAT(heart.points[heart_label::epicardium], ElementsAre(two_[1])) << text;
  }
}

TEST_F(Reading, TheUnitOfAHeadingCountsOnce) {
  for (const std::string header :
       {"x_cm,y_cm,z_cm", "X/cm,Y/cm,Z/cm", "x cm,y cm,z cm", "x [cm],y (cm),z_CM"}) {
    for (const char* more : {"", R"(, "unit": "cm")"})
      EXPECT_EQ(list(header + "\n.15,-.2,.3\n.4,.5,-.625\n", more), two_) << header << more;
  }
  EXPECT_EQ(list("x_\u00b5m,y_um,z_mm\n1500,-2000,3\n"), Points{two_[0]});
  EXPECT_THAT(refusal_of([&] { list("x (cm),y,z\n1,2,3\n"); }), HasSubstr("\"z\" has no unit"));
}

TEST_F(Reading, NumbersOfRowsAndColumnsAreNotTakenForCoordinates) {
  for (const char* text :
       {"id,PosX,PosY,PosZ\n7,1.5,2,3\n9,4.5,5,6.25\n12,7,8,9\n", ",0,1,2\n0,3,2,1\n1,4,5,6\n2,7,8,9\n"}) {
    EXPECT_THAT(refusal_of([&] { list(text); }), HasSubstr("line 2: the first column may be x")) << text;
  }
  EXPECT_THAT(refusal_of([&] { list("0,1,2\n1.5,-2,3\n"); }), HasSubstr("line 1: 0, 1, 2 may be a point"));
  EXPECT_THAT(list("3 1 2 1\n5 1 2 1\n4 2 2 1\n"), testing::SizeIs(3)) << "voxels with a label";
  EXPECT_THAT(list("id,x,y,z\n0,1,2,3\n1,4,5,6\n2,7,8,9\n"), testing::Contains(Vec3(7, 8, 9)));
}

TEST_F(Reading, FramesAndNames) {
  const std::string first =
      table_header + table_rows(two_, "SAX_LV_ENDOCARDIAL", 4) + table_rows(two_, "LAX_LV_EPICARDIAL", 1);
  EXPECT_EQ(read(first).points[heart_label::epicardium], two_) << "long-axis rows may bear another frame";
  const std::string both = first + table_rows({two_[1]}, "lv", 7) + table_rows({two_[0]}, "outer", 7);
  EXPECT_THAT(
      read(both, "file", R"(, "frame": 7, "names": {"outer": "epicardium"})").points[heart_label::epicardium],
      ElementsAre(two_[0]));
  EXPECT_THAT(refusal_of([&] { read(both, "file", R"(, "frame": 5)"); }), HasSubstr("It has: 4, 7"));
  EXPECT_THAT(notes_.str(), HasSubstr("\"outer\" (line 7)"));
}

TEST_F(Reading, FaultsAreNamedWithTheirPlace) {
  const std::string good = table_header + table_rows(endocardium.slices(30), "lv");
  const std::string json = markups_json(two_);
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {good + "1\tnan\t3\tepi\t1\t1\t0\n", "line 50: y is \"nan\""},
           {good + "1\t2\t3\tep", "line 50: the last row is incomplete"},
           {good + "1\t2\n", "line 50: the row has only 2"},
           {good + table_rows({{1, 2000, 3}}, "epi"), "line 50: the point (1, 2000, 3) lies far"},
           {good, "no point is named as on the epicardium"},
           {"region,x,y,z\nlv,1,2,3\n", "no column says which structure"},
           {fcsv(two_, "IJK"), "line 2"},
           {json.substr(0, json.size() - 45), "line 3"},
           {R"({"markups": [{"controlPoints": [{"position": [1, null, 2]}]}]})", "controlPoints[0]"},
           {"", "no line names the columns"}}) {
    EXPECT_THAT(refusal_of([&] { read(fault.first); }), AllOf(HasSubstr("input: "), HasSubstr(fault.second)));
  }
}

TEST_F(Reading, LabelVolumeIsPlacedAndItsKeyFound) {
  const Segmentation heart = image(nifti({2, 2.5, 3}, true));
  EXPECT_THAT(notes_.str(), HasSubstr("lv: 3; rv: 1; wall: 2"));
  for (const Vec3& point : heart.points[heart_label::lv_endocardium]) {
    EXPECT_TRUE(Cup({26.6, 71.6}).contains(point) && !Cup({23.4, 68.4}).contains(point)) << to_string(point);
  }
  EXPECT_GT(mean_of(heart.points[heart_label::rv_endocardium])[1], 25);
  EXPECT_NEAR(heart.long_axis()[2], 1, 1e-6);
  EXPECT_TRUE(
      image(nifti({4, 4, 4}, true), R"(, "lv": 3, "wall": 2)").points[heart_label::rv_endocardium].empty());
}

TEST_F(Reading, FaultyLabelVolumes) {
  const std::string good = nifti({4, 4, 4}, false);
  EXPECT_THAT(refusal_of([&] { image(good.substr(0, 5000)); }), HasSubstr("ends at byte 5000"));
  EXPECT_THAT(refusal_of([&] { image(good, R"(, "lv": 5, "wall": 2)"); }),
              HasSubstr("The labels are 0, 2, 3"));
  EXPECT_THAT(refusal_of([&] { image(std::string(good).replace(80, 4, "\xff\xff\xff\x7f")); }),
              HasSubstr("no proper shape"));
  EXPECT_THAT(refusal_of([&] { image(std::string(400, 'x')); }), HasSubstr("not a NIfTI"));
}

TEST_F(Reading, MutatedFilesAreReadOrRefused) {
  const Points points = endocardium.slices(40);
  const std::string table =
      table_header + table_rows(points, "lv") + table_rows(points, "epi") + table_rows(points, "rv_septum");
  const Words pieces{"\n",       "\t",  ",", "\"", "#", "nan",
                     "1e999",    "-",   "[", "{",  "(", std::string(1, '\0'),
                     "\xff\x7f", "\x80"};
  std::mt19937 random(1);
  int refused = 0;
  int trials = 0;
  for (const std::string& sample : {table, fcsv(points), markups_json(points), nifti({8, 8, 10}, true)}) {
    const bool is_image = sample[1] == 1;
    for (int trial = 0; trial < 250; ++trial, ++trials) {
      std::string bytes = sample;
      for (int change = 0; change <= trial % 3; ++change) {
        const std::string& piece = pieces[random() % pieces.size()];
        bytes.replace(random() % (trial % 2 == 0 ? 350 : bytes.size()),
                      is_image ? piece.size() : random() % 9, piece);
      }
      if (trial % 10 == 0) bytes.resize(random() % bytes.size());
      const std::string refusal = refusal_of([&] {
        for (const Vec3& node :
             (is_image ? image(bytes) : read(bytes, sample == table ? "file" : "lv")).mesh().nodes)
          ASSERT_TRUE(std::isfinite(norm(node)));
      });
      if (refusal.empty()) continue;
      ++refused;
      EXPECT_THAT(refusal, HasSubstr("input: "));
    }
  }
  EXPECT_GT(refused, trials / 10);
  EXPECT_LT(refused, trials);
}

TEST_F(Reading, SlicersOwnFiles) {
  SKIP_WITHOUT_SHARED("geometry/slicer_markups");
  const auto shared = [&](const std::string& name) {
    return list(content_of(shared_file("geometry/slicer_markups/" + name)));
  };
  EXPECT_EQ(shared("tpl-MNI152NLin2009cAsym_afids.fcsv"), shared("tpl-MNI152NLin2009cAsym_afids.json"));
  EXPECT_EQ(shared("4074_S_lm1.fcsv").size(), 55);
  EXPECT_EQ(shared("A_J.mrk.json").size(), 51);
  EXPECT_EQ(shared("USNM599167_CRANIUM.fcsv").size(), 41);
  EXPECT_THAT(shared("L1.fcsv"), ElementsAre(Vec3(43.3769, 23.1343, 0), Vec3(49.8834, -4.33769, 0)));
}

}  // namespace
}  // namespace tawara::test

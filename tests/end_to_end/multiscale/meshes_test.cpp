#include <fmt/core.h>

#include "strip.hpp"

namespace tawara::test {
namespace {

TEST(Multiscale, OnOneMeshIsSemiImplicit) {
  const Trial one(strip, {"integrator.h_slow=0.1", "integrator.dt_slow=0.02"});
  ASSERT_TRUE(one.finished());
  EXPECT_EQ(one.column("far.v"), Trial(strip, on_one_mesh({})).column("far.v"));
}

// Interpolation errs by h_slow squared, and holding by dt_slow at most.
TEST(Multiscale, ConvergesToOneMesh) {
  const Words fine{"mesh[0].h=0.025", "integrator.slow_current=held", "duration=14"};
  const Trial whole(strip, on_one_mesh(fine));
  const auto error = [&](double h_slow, double dt_slow) {
    return relative_error(Trial(strip, fine + Words{fmt::format("integrator.h_slow={}", h_slow),
                                                    fmt::format("integrator.dt_slow={}", dt_slow)}),
                          whole);
  };
  // Less what the fine mesh and step have themselves: (16 - 1) / (4 - 1) and (8 - 1) / (4 - 1).
  EXPECT_NEAR(error(0.1, 0.02) / error(0.05, 0.02), 5, 0.5);
  EXPECT_GT(error(0.025, 0.16) / error(0.025, 0.08), 7.0 / 3);
}

TEST(Multiscale, CorrectionCutsTheErrorAndLiftsTheLimitOnDtSlow) {
  const Trial whole(strip, on_one_mesh({}));
  const Words held{"integrator.slow_current=held"}, seldom{"integrator.dt_slow=1"};
  EXPECT_LT(relative_error(Trial(strip, seldom), whole),
            relative_error(Trial(strip, seldom + held), whole) / 3);
  EXPECT_LT(relative_error(Trial(strip, {"integrator.dt_slow=3"}), whole), 0.02);
  EXPECT_TRUE(
      Trial(strip, held + Words{"integrator.dt_slow=3"}).refused({"integrator.dt_slow", "oscillate"}));
}

TEST(Multiscale, RoundsItsSpacingsDown) {
  const Trial uneven(strip, {"integrator.h_slow=0.75", "integrator.dt_slow=0.25", "duration=19.99"});
  EXPECT_TRUE(ended_with(uneven, 0, {"h_slow is taken as 0.7 mm", "dt_slow is taken as 0.24 ms"}));
  EXPECT_EQ(uneven.number("/integrator/coarse_nodes"), 10);  // the last cell is 0.4 mm long
  EXPECT_LT(relative_error(uneven, Trial(strip, on_one_mesh({}))), 0.02);
  EXPECT_TRUE(Trial(strip, {"integrator.dt_slow=0.01"}).refused({"integrator.dt_slow", "at least dt"}));
}

TEST(Multiscale, TakesEveryFourthNodeOfAnyBox) {
  for (const auto& [size, element, coarse] : {std::tuple{"[6, 0.8]", "tri", 16 * 3},
                                              {"[6, 0.8]", "quad", 16 * 3},
                                              {"[6, 0.4, 0.4]", "tet", 16 * 2 * 2},
                                              {"[6, 0.4, 0.4]", "hex", 16 * 2 * 2}}) {
    const Words changes{fmt::format("mesh[0].size={}", size), fmt::format("mesh[0].element={}", element)};
    const Trial split(strip, changes);
    EXPECT_LT(relative_error(split, Trial(strip, on_one_mesh(changes))), 0.01) << element;
    EXPECT_EQ(split.number("/integrator/coarse_nodes"), coarse) << element;
  }
}

TEST(Multiscale, RunsOnABidomainInABath) {
  const Words changes{"mesh[0].size=[6, 1.2]", "operator=bidomain", "stimuli[0].where.max=[1, 0.5, 0]",
                      R"(tissue=[{"cell": "noble1998", "sigma_i": 0.2, "sigma_e": 0.4},
                 {"where": {"type": "box", "min": [0, 0.7, 0], "max": [6, 1.2, 0]}, "bath": 1}])",
                      R"(observers[0].record=["Ca_i"])"};
  const Trial split(strip, changes), whole(strip, on_one_mesh(changes));
  EXPECT_LT(relative_error(split, whole), 0.01);
  EXPECT_EQ(split.number("/integrator/coarse_nodes"), 16 * 3);
  EXPECT_NEAR(split.column("between.Ca_i").back() / whole.column("between.Ca_i").back(), 1, 0.02);
}

class IrregularMesh : public testing::Test {
 protected:
  /// A bar of 15 x 2 x 2 cubes, each in six tetrahedra, whose nodes are moved about.
  std::string stages(const char* more_keys) const {
    std::string nodes = "144 3 0 0\n", elements = "360 4 0\n";
    const auto id = [](int x, int y, int z) { return x + 16 * (y + 3 * z); };
    int number = 0;
    for (int node = 0; node < 144; ++node) {
      const int x = node % 16, y = node / 16 % 3, z = node / 48;
      const auto moved = [&](int at, int last, double seed) {
        return 0.4 * at + (at % last == 0 ? 0 : 0.07 * std::sin(seed * node));
      };
      nodes += fmt::format("{} {} {} {}\n", node, moved(x, 15, 1.7), moved(y, 2, 2.9), moved(z, 2, 4.3));
      if (x == 15 || y == 2 || z == 2) continue;
      for (const auto& [a, b] : {std::pair{1, 16}, {16, 1}, {1, 48}, {48, 1}, {16, 48}, {48, 16}})
        elements +=
            fmt::format("{} {} {} {} {}\n", number++, node, node + a, node + a + b, id(x + 1, y + 1, z + 1));
    }
    scratch_.write("bar.ele", elements);
    return fmt::format(R"(mesh=[{{"type": "read", "file": {}}}, {{"type": "refine", "divisions": 3{}}}])",
                       quoted_json(scratch_.write("bar.node", nodes)), more_keys);
  }

  Scratch scratch_;
};

TEST_F(IrregularMesh, IsItsOwnCoarseMeshOrGetsALattice) {
  const Words kept{stages(R"(, "keep_coarse": true)"), "integrator.h_slow=0.5"};
  const Trial whole(strip, on_one_mesh(kept)), nested(strip, kept);
  EXPECT_LT(relative_error(nested, whole), 0.01);
  EXPECT_EQ(nested.number("/integrator/coarse_nodes"), 144);

  const Trial lattice(strip, {stages(""), "integrator.h_slow=0.5"});
  EXPECT_LT(relative_error(lattice, whole), 0.01);
  EXPECT_EQ(lattice.number("/integrator/coarse_nodes"), 13 * 3 * 3);
}

// A concentration that differs from the start shows any leak across the border.
TEST(Multiscale, NeverInterpolatesAcrossABorder) {
  const Words changes{
      R"(tissue[1]={"where": {"type": "box", "min": [2.9, 0, 0], "max": [3, 0, 0]},
                    "cell_changes": {"initial": {"Na_i": 15}}})",
      R"(tissue[2]={"where": {"type": "box", "min": [4.15, 0, 0], "max": [6, 0, 0]}, "cell": "tt06"})",
      R"(observers[0].points={"before": [2.8, 0, 0], "between": [3, 0, 0], "after": [3.1, 0, 0],
                              "last": [4.1, 0, 0], "first": [4.2, 0, 0], "far": [5.6, 0, 0]})",
      R"(observers[0].record=["Na_i"])"};
  const Trial split(strip, changes), whole(strip, on_one_mesh(changes));
  EXPECT_LT(relative_error(split, whole), 0.01);
  for (const std::string probe : {"before", "between", "after", "last", "first"})
    EXPECT_LT(largest_difference(split.column(probe + ".Na_i"), whole.column(probe + ".Na_i")), 0.02)
        << probe;
  EXPECT_LT(split.number("/integrator/coarse_nodes"), 22);
}

TEST(Multiscale, DoesNotReachAcrossAScar) {
  const Trial split(strip, {R"(tissue[1]={"where": {"type": "box", "min": [2.8, 0, 0], "max": [2.9, 0, 0]},
                                          "diffusion": 0})",
                            "observers[0].points.near=[2.7, 0, 0]"});
  ASSERT_TRUE(split.finished());
  EXPECT_LT(split.activation("near"), 10);
  EXPECT_LT(largest_difference(split.column("between.v"), split.column("far.v")), 1e-3);
}

TEST(Multiscale, KeepsScatteredCellsApart) {
  const Words changes{
      "mesh[0].size=[6, 0.8]",
      R"(tissue[1]={"where": {"type": "random", "fraction": 0.05, "seed": 3}, "cell": "maccannell2007"})",
      R"(tissue[2]={"where": {"type": "random", "fraction": 0.05, "seed": 4}, "cell": "tt06"})"};
  const Trial split(strip, changes);
  EXPECT_LT(relative_error(split, Trial(strip, on_one_mesh(changes))), 0.01);
  EXPECT_LT(split.number("/integrator/coarse_nodes"), 61 * 9 / 4);
}

}  // namespace
}  // namespace tawara::test

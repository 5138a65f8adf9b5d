#include "support/trial.hpp"

namespace tawara::test {
namespace {

// Seven-point finite differences, from a program that shares no code with this one, with h = 0.5 mm and
// dt = 0.01 ms. Lumped tetrahedra on a cubic grid are the same scheme in space.
TEST(Slab, LumpedTetrahedraGiveTheFiniteDifferenceAnswer) {
  const Trial slab(
      Trial::shipped("tutorials/niederer"),
      {"mesh[0].h=0.5", "operator.mass=lumped", R"(integrator={"type": "ost", "dt": 0.01})", "duration=130"});
  ASSERT_TRUE(slab.finished());
  EXPECT_NEAR(slab.activation("P2"), 44.73, 0.01 * 44.73);
  EXPECT_NEAR(slab.activation("P8"), 125.84, 0.01 * 125.84);
  EXPECT_NEAR(slab.activation("C"), 55.50, 0.01 * 55.50);
  EXPECT_EQ(slab.number("/maps/activated_fraction"), 1);
  EXPECT_EQ(slab.number("/mesh/nodes"), 41 * 15 * 7);
  EXPECT_NEAR(slab.number("/mesh/measure"), 420, 1e-9);
}

}  // namespace
}  // namespace tawara::test

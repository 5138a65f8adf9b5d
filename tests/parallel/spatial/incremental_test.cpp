#include <algorithm>

#include <gtest/gtest.h>

#include "tawara/linear/linear_map.hpp"
#include "tawara/support/hash.hpp"

#include "support/live_run.hpp"
#include "support/pipelines.hpp"

namespace tawara::test {
namespace {

class IncrementalProduct : public testing::TestWithParam<Words> {
 protected:
  static Words changes() {
    Words all{"mesh[0].size=[6, 3, 2]", "mesh[0].element=tet", "observers=[]"};
    all.insert(all.end(), GetParam().begin(), GetParam().end());
    return all;
  }

  LiveRun run_{small_sheet, changes(), Comm::world()};
  const Mesh& mesh_ = run_.mesh();
  Operator& operator_ = run_.domain().spatial_operator();
  IncrementalMap* map_ = operator_.incremental_diffusion();
  std::vector<double> x_ = std::vector<double>(mesh_.owned_node_count());
  Vector given_{"x", static_cast<std::size_t>(mesh_.node_count())}, renewed_{"renewed", x_.size()};
};

TEST_P(IncrementalProduct, GivesTheBitsOfAWholeOneWhateverChanges) {
  ASSERT_NE(map_, nullptr);
  const Vector whole("whole", x_.size());
  for (int round = 0; round < 40; ++round) {
    const double share = round % 10 == 0 ? 1 : 0.0005 * (round % 10 - 1);
    for (int node = 0; node < count(x_); ++node) {
      if (random_fraction(round, mesh_.node_id(node)) < share) x_[node] += round + mesh_.position(node)[0];
    }
    copy_to_device(x_, given_);
    map_->renew(given_, renewed_, false);
    operator_.diffusion_rate(0, given_, whole);
    EXPECT_EQ(to_host(renewed_), to_host(whole)) << round;
  }
}

TEST_P(IncrementalProduct, LeavesTheRowsFarFromAChangeUnlessToldToStartAfresh) {
  ASSERT_NE(map_, nullptr);
  constexpr double untouched = 1e9;
  const auto rows_left = [&] {
    const std::vector<double> y = to_host(renewed_);
    return mesh_.comm().total(static_cast<int>(std::count(y.begin(), y.end(), untouched)));
  };
  map_->renew(given_, renewed_, true);
  Kokkos::deep_copy(renewed_, untouched);
  for (int node = 0; node < count(x_); ++node) x_[node] = mesh_.node_id(node) == 1000 ? 1 : 0;
  copy_to_device(x_, given_);
  map_->renew(given_, renewed_, false);
  EXPECT_LT(rows_left(), mesh_.facts().nodes);
  EXPECT_GT(rows_left(), mesh_.facts().nodes * 4 / 5);
  map_->renew(given_, renewed_, true);
  EXPECT_EQ(rows_left(), 0);
}

INSTANTIATE_TEST_SUITE_P(
    Stored, IncrementalProduct,
    testing::Values(
        Words{"mesh[2]=stored"},
        Words{R"(mesh[2]={"type": "refine", "divisions": 2})", "mesh[0].h=0.4", "mesh[3]=stored"},
        Words{"mesh[2]=stored", R"(operator={"type": "monodomain", "precision": "mixed"})"},
        Words{R"(tissue[1]={"where": {"type": "box", "min": [2, 0, 0], "max": [3, 3, 1]}, "sigma": 0.1})"}));

}  // namespace
}  // namespace tawara::test

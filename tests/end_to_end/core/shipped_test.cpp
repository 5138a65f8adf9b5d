#include <algorithm>

#include "support/trial.hpp"

namespace tawara::test {
namespace {

Words shipped_pipelines() {
  const std::filesystem::path folder = source_folder() / "pipelines";
  Words names;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".json")
      names.push_back(entry.path().lexically_relative(folder).replace_extension());
  }
  std::sort(names.begin(), names.end());
  return names;
}

class EveryPipeline : public testing::TestWithParam<std::string> {};

TEST_P(EveryPipeline, TakesItsFirstSteps) {
  Words changes{"duration=0.1"};
  const auto has = [](const char* part) { return GetParam().find(part) != std::string::npos; };
  if (has("needs_data/")) {
    SKIP_WITHOUT_SHARED("geometry");
  }
  // These have up to millions of elements.
  if (has("laudenschlager2023/slab") || has("_sheet")) changes.emplace_back("mesh[0].h=0.5");
  if (has("laudenschlager2023/needs_data/")) changes.emplace_back("mesh[3].h=3");
  if (has("tutorials/ecg") || has("tutorials/conduction_system")) changes.emplace_back("mesh[1].h=4");
  if (has("mountris2021/heart_") || has("mountris2021/needs_data/"))
    changes.insert(changes.end(),
                   {"mesh[1].h=4", "couplings[0].amplitude=50", "tissue[0].cell.prepace.beats=1",
                    "tissue[1].cell.prepace.beats=1", "tissue[2].cell.prepace.beats=1"});
  const Trial trial(Trial::shipped(GetParam()), changes);
  ASSERT_TRUE(trial.finished());
  EXPECT_GT(trial.number("/integrator/steps"), 0);
}

INSTANTIATE_TEST_SUITE_P(Shipped, EveryPipeline, testing::ValuesIn(shipped_pipelines()),
                         [](const auto& file) {
                           std::string name = file.param;
                           std::replace_if(
                               name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; },
                               '_');
                           return name;
                         });

}  // namespace
}  // namespace tawara::test

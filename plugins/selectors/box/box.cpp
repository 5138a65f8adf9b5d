#include "tawara/mesh/selector.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

class BoxSelector : public RegionSelector {
 public:
  struct Options {
    std::vector<double> min;
    std::vector<double> max;

    void declare(Parameters& p) {
      p.add("min", min, "The lowest corner; a coordinate left out sets no limit")
          .unit("mm")
          .items(1, 3)
          .optional();
      p.add("max", max, "The highest corner, likewise").unit("mm").items(1, 3).optional();
    }
  };

  BoxSelector(const Options& options, const Context& context) : RegionSelector(context.mesh) {
    if (options.min.empty() && options.max.empty()) throw InputError(R"(give "min", "max" or both.)");
    for (int axis = 0; axis < 3; ++axis) {
      box_.low[axis] = axis < count(options.min) ? options.min[axis] : -Bounds::far;
      box_.high[axis] = axis < count(options.max) ? options.max[axis] : Bounds::far;
      if (box_.high[axis] < box_.low[axis]) throw InputError("max", "lies below min along some axis.");
    }
  }

 private:
  bool contains(const Vec3& point, double slack) const override { return box_.contains(point, slack); }

  Bounds box_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::BoxSelector, "box", "An axis-aligned box, with its boundary.")

#include "tawara/mesh/selector.hpp"
#include "tawara/plugin/plugin.hpp"

namespace {

using namespace tawara;

/// All that lies on one side of a plane through the origin.
class MyPlugin : public RegionSelector {
 public:
  struct Options {
    Vec3 normal;

    void declare(Parameters& p) { p.add("normal", normal, "Points to the side that is taken"); }
  };

  MyPlugin(const Options& options, const Context& context)
      : RegionSelector(context.mesh), normal_(normalized(options.normal)) {
    if (norm(options.normal) == 0) throw InputError("normal", "is zero, and so has no direction.");
  }

 private:
  bool contains(const Vec3& point, double slack) const override { return dot(point, normal_) >= -slack; }

  Vec3 normal_;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "One side of a plane.")

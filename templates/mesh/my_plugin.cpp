#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/plugin.hpp"

namespace {

using namespace tawara;

/// Widens the mesh along x.
class MyPlugin : public MeshStage {
 public:
  struct Options {
    double taper = 0;

    void declare(Parameters& p) {
      p.add("taper", taper, "The share by which y grows for each mm of x").unit("1/mm");
    }
  };

  explicit MyPlugin(const Options& options) : taper_(options.taper) {}

  void apply(MeshData& mesh) override {
    for (Vec3& node : mesh.nodes) node[1] *= 1 + taper_ * node[0];
  }

 private:
  double taper_;
};

}  // namespace

TAWARA_PLUGIN(MyPlugin, "my_plugin", "Turns a rectangle into a wedge.")

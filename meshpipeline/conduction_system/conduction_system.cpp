#include "tawara/geometry/fractal_tree.hpp"
#include "tawara/mesh/surface_choice.hpp"
#include "tawara/mesh/ventricles.hpp"
#include "tawara/plugin/plugin.hpp"

#include "landmarks.hpp"

namespace tawara::conduction {
namespace {

enum Part {
  his = 1,
  left_bundle,
  right_bundle,
  left_tree,
  right_tree,
  anterior_fascicle,
  posterior_fascicle,
  moderator_band
};

const std::vector<std::string> part_names{
    "his",        "left_bundle",       "right_bundle",       "left_tree",
    "right_tree", "anterior_fascicle", "posterior_fascicle", "moderator_band"};

class ConductionSystem : public MeshStage {
 public:
  struct Options {
    std::vector<SurfaceSource> left, right;
    std::optional<Vec3> base, root, his_end, left_start, left_end, anterior_end, posterior_end;
    std::optional<Vec3> right_start, right_end, moderator_end;
    double max_height = 0;
    TreeShape shape;

    void declare(Parameters& p) {
      const std::string forms = SurfaceSource::forms;
      p.add("lv_endocardium", left, "The left cavity's surface" + forms)
          .items(1)
          .defaults_to("lv_endocardium");
      p.add("rv_endocardium", right, "The right cavity's surface" + forms)
          .items(1)
          .defaults_to("rv_endocardium");
      const auto point = [&](const char* key, std::optional<Vec3>& value, const std::string& what) {
        p.add(key, value, what + "; found if left out").unit("mm");
      };
      point("base", base, "The middle of the left cavity's opening");
      point("root", root, "Where the His bundle begins");
      point("his_end", his_end, "Where it divides");
      point("left_start", left_start, "Where the left bundle branch reaches the endocardium");
      point("left_end", left_end, "Where it ends on the septum");
      point("anterior_end", anterior_end, "Where its anterior fascicle ends");
      point("posterior_end", posterior_end, "Where its posterior fascicle ends");
      point("right_start", right_start, "Where the right bundle branch reaches the endocardium");
      point("right_end", right_end, "Where it ends on the septum");
      point("moderator_end", moderator_end,
            "Where the moderator band, which goes on from there, meets the wall");
      p.add("max_height", max_height, "How far the trees climb, from 0 at the apex to 1 at the base")
          .positive()
          .defaults_to(0.85);
      shape.declare(p);
    }
  };

  ConductionSystem(Options options, const Context& context)
      : options_(std::move(options)), context_(context) {}

  Takes takes() const override { return Takes::anything; }

  void apply(MeshData& mesh) override {
    const Options& o = options_;
    const SurfaceWalker left(chosen_surface("lv_endocardium", o.left, mesh, context_));
    const SurfaceWalker right(chosen_surface("rv_endocardium", o.right, mesh, context_));
    const Landmarks at(left.surface(), right.surface(), o.base);
    const TreeShape shape = o.shape.fitted_to(left.surface().area());
    const double step = *shape.segment_length;

    const Spot left_start = spot("left_start", o.left_start, at.on_left(0.95, 0), left);
    const Spot right_start = spot("right_start", o.right_start, at.on_right_septum(0.95, 0), right);
    const Vec3 crest = (left_start.position + right_start.position) / 2 + 0.08 * at.long_axis();
    const Vec3 his_end = free_point("his_end", o.his_end, crest, at);
    Network network(free_point("root", o.root, his_end + 0.15 * at.long_axis(), at));
    const int division = network.add_straight(0, his_end, his, step);
    if (division == 0) throw InputError("root", "is where the His bundle ends, which leaves it no length.");
    const auto reach = [&](int from, const Spot& to, Part part) {
      return TreeGrower::Tip{network.add_straight(from, to.position, part, step), to};
    };

    // The left trees begin where Durrer et al. 1970 saw the endocardium activate first.
    TreeGrower on_left(left, shape, network);
    const auto bundle = on_left.lay({reach(division, left_start, left_bundle)},
                                    spot("left_end", o.left_end, at.on_left(0.45, 0), left), left_bundle);
    const std::vector<TreeGrower::Tip> upper(bundle.begin(), bundle.begin() + (count(bundle) + 1) / 2);
    const auto anterior = on_left.lay(upper, spot("anterior_end", o.anterior_end, at.on_left(0.65, 90), left),
                                      anterior_fascicle);
    const auto posterior = on_left.lay(
        upper, spot("posterior_end", o.posterior_end, at.on_left(0.4, -90), left), posterior_fascicle);
    grow(on_left, {bundle.back(), anterior.back(), posterior.back()}, left_tree, network, at);

    TreeGrower on_right(right, shape, network);
    const Spot right_end = spot("right_end", o.right_end, at.on_right_septum(0.35, 10), right);
    const auto septal =
        on_right.lay({reach(division, right_start, right_bundle)}, right_end, right_bundle).back();
    const Spot wall = spot("moderator_end", o.moderator_end, at.on_right_free_wall(0.4, 15), right);
    grow(on_right, {septal, reach(septal.node, wall, moderator_band)}, right_tree, network, at);

    network.report(section, context_.summary, context_.log);
    mesh = network.mesh(part_names);
    std::vector<double>& heights = mesh.fields[field_name::apicobasal].values;
    for (const Vec3& node : mesh.nodes) heights.push_back(std::clamp(at.height_of(node), 0.0, 1.0));
  }

 private:
  static constexpr const char* section = "conduction_system";

  void record(const char* key, const Vec3& point) const {
    context_.summary.set({"mesh", section, key}, std::vector<double>(point.begin(), point.end()));
  }

  Spot spot(const char* key, const std::optional<Vec3>& given, const Vec3& usual,
            const SurfaceWalker& on) const {
    const Spot found = chosen_spot(key, given.value_or(usual), on);
    record(key, found.position);
    return found;
  }

  Vec3 free_point(const char* key, const std::optional<Vec3>& given, const Vec3& usual,
                  const Landmarks& at) const {
    const Vec3 point = given.value_or(usual);
    if (norm(point - usual) > 3 * norm(at.long_axis()))
      throw InputError(key, "is far from the heart, where it would be near " + to_string(usual) + " mm.");
    record(key, point);
    return point;
  }

  void grow(TreeGrower& grower, const std::vector<TreeGrower::Tip>& tips, Part tree, const Network& network,
            const Landmarks& at) const {
    grower.grow(tips, tree, [&](const Vec3& point) { return at.height_of(point) <= options_.max_height; });
    if (network[network.size() - 1].label == tree) return;
    throw InputError("the " + part_names[tree - 1] +
                     " has no room to grow. Raise max_height, or give a shorter branch_length.");
  }

  Options options_;
  Context context_;
};

}  // namespace
}  // namespace tawara::conduction

TAWARA_PLUGIN(
    tawara::conduction::ConductionSystem, "conduction_system",
    "Replaces two ventricles by their His bundle, its branches and a fractal tree on each endocardium.")

#include "tawara/mesh/stage.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

struct Rotation {
  Vec3 axis;
  double angle = 0;

  void declare(Parameters& p) {
    p.add("axis", axis, "Direction of the axis");
    p.add("angle", angle, "Counterclockwise when the axis points at the viewer").unit("deg");
  }

  /// Rodrigues's formula.
  Vec3 turned(const Vec3& vector) const {
    const Vec3 unit = normalized(axis);
    const Vec3 along = dot(unit, vector) * unit;
    const double radians = angle * M_PI / 180;
    return along + std::cos(radians) * (vector - along) + std::sin(radians) * cross(unit, vector);
  }
};

class TransformStage : public MeshStage {
 public:
  struct Options {
    std::vector<double> scale;
    std::vector<Rotation> rotations;
    Vec3 center;
    Vec3 move;

    void declare(Parameters& p) {
      p.add("scale", scale, "One factor, or one for each of x, y and z; a negative one mirrors")
          .items(1, 3)
          .defaults_to(1);
      p.add("rotate", rotations, "A rotation, or several in order, after scaling").defaults_to_json("[]");
      p.add("center", center, "The point that scaling and rotation leave in place")
          .unit("mm")
          .defaults_to_json("[0, 0, 0]");
      p.add("move", move, "The displacement, made last").unit("mm").defaults_to_json("[0, 0, 0]");
    }
  };

  explicit TransformStage(const Options& options)
      : center_(options.center), move_(options.move), rotates_(!options.rotations.empty()) {
    if (options.scale.size() == 2) throw InputError("scale", "needs one factor or three.");
    for (const Rotation& rotation : options.rotations) {
      if (norm(rotation.axis) == 0) throw InputError("rotate", "an axis is zero, and so has no direction.");
    }
    for (int axis = 0; axis < 3; ++axis) {
      Vec3 image;
      image[axis] = scale_[axis] = options.scale[axis % options.scale.size()];
      if (scale_[axis] == 0) throw InputError("scale", "a factor of zero would flatten the mesh.");
      for (const Rotation& rotation : options.rotations) image = rotation.turned(image);
      for (int row = 0; row < 3; ++row) matrix_[row][axis] = image[row];
    }
  }

  Takes takes() const override { return Takes::any_mesh; }

  void apply(MeshData& mesh) override {
    if (rotates_ || *std::min_element(scale_.begin(), scale_.end()) < 0) mesh.expand_grid();
    if (mesh.grid) {
      mesh.grid->origin = placed(mesh.grid->origin);
      mesh.grid->spacing = matrix_ * mesh.grid->spacing;
    }
    for (Vec3& node : mesh.nodes) node = placed(node);
    if (scale_[0] * scale_[1] * scale_[2] < 0) {
      for (Element& element : mesh.elements) {
        if (element.dimension() > 1) element = mirrored(element);
      }
    }
    for (auto& [name, field] : mesh.fields) {
      if (field.components == 3 && (name == field_name::fiber || name == field_name::sheet)) turn(field);
    }
  }

 private:
  Vec3 placed(const Vec3& point) const {
    const Vec3 moved = center_ + matrix_ * (point - center_) + move_;
    if (!std::isfinite(norm(moved))) throw InputError("this takes the mesh beyond the range of numbers.");
    return moved;
  }

  /// Fibers and sheets are lines drawn in the tissue, and follow it.
  void turn(Field& field) const {
    for (std::size_t item = 0; item < field.values.size() / 3; ++item) {
      const Vec3 direction = normalized(matrix_ * field.vector_at(static_cast<int>(item)));
      std::copy(direction.begin(), direction.end(), &field.values[3 * item]);
    }
  }

  Vec3 center_;
  Vec3 move_;
  bool rotates_;
  Vec3 scale_;
  Tensor matrix_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::TransformStage, "transform",
              "Scales, rotates and moves the mesh, and its fibers with it.")

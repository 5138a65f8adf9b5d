#include "torso.hpp"

#include "tawara/geometry/points.hpp"
#include "tawara/mesh/ventricles.hpp"

namespace tawara::ecg {
namespace {

/// In mm from the middle of an adult's ventricles: to the left, to the back and to the head.
const Named<Vec3> adult_electrodes{{"RA", {-160, 0, 130}}, {"LA", {110, 0, 130}},  {"RL", {-100, 0, -210}},
                                   {"LL", {40, 0, -210}},  {"V1", {-55, -75, 20}}, {"V2", {-10, -85, 20}},
                                   {"V3", {25, -85, 0}},   {"V4", {60, -75, -20}}, {"V5", {100, -40, -20}},
                                   {"V6", {120, 15, -20}}};

/// The root mean square distance of an adult's ventricular muscle from its middle, in mm.
constexpr double adult_radius = 40;

/// Integrals over the muscle, in which the two ventricular coordinates weight the position.
class Moments {
 public:
  enum Weight { muscle, left_apical, left_basal, right, weights };

  explicit Moments(const Mesh& mesh) {
    const Field* height = mesh.field(field_name::apicobasal);
    const Field* side = mesh.field(field_name::interventricular);
    if (height == nullptr || side == nullptr || height->on != Field::On::nodes ||
        side->on != Field::On::nodes) {
      throw InputError(
          "electrodes",
          R"(give these, like {"A": [0, 0, 20]}. The standard ten are placed for you only round ventricles that )"
          R"(have been through the stage "fibers" or "ventricular_coordinates".)");
    }
    for (int index = 0; index < mesh.element_count(); ++index) {
      const Element element = mesh.element(index);
      const auto is_outside = [&](int node) { return height->at(node) < 0; };
      if (!mesh.owns(element) || std::any_of(element.begin(), element.end(), is_outside)) continue;
      const double share = std::abs(signed_measure(element.shape, mesh.corners(element))) / element.size();
      for (const int node : element) {
        const double up = height->at(node), left = 1 - side->at(node);
        add(mesh.position(node), {share, share * left * (1 - up), share * left * up, share * (1 - left)});
      }
    }
    mesh.comm().sum_each(sums_);
  }

  double total(Weight weight) const { return sums_[5 * weight + 4]; }

  Vec3 center(Weight weight) const {
    return Vec3(sums_[5 * weight], sums_[5 * weight + 1], sums_[5 * weight + 2]) / total(weight);
  }

  double radius() const { return std::sqrt(sums_[3] / total(muscle) - dot(center(muscle), center(muscle))); }

 private:
  void add(const Vec3& at, const std::array<double, weights>& shares) {
    auto sum = sums_.begin();
    for (const double share : shares) {
      for (const double term : {at[0], at[1], at[2], dot(at, at), 1.0}) *sum++ += share * term;
    }
  }

  std::vector<double> sums_ = std::vector<double>(5 * weights);
};

/// Toward the base, toward the right ventricle and toward the anterior wall.
Tensor heart_axes(const Vec3& to_base, const Vec3& to_right) {
  const Vec3 up = normalized(to_base), anterior = normalized(cross(up, to_right));
  return {up, cross(anterior, up), anterior};
}

double radians(double degrees) { return degrees * M_PI / 180; }

}  // namespace

void Torso::declare(Parameters& parameters) {
  const auto angle = [&](const char* key, double& value, double limit, const char* help) {
    parameters.add(key, value, help).unit("deg").between(-limit, limit).defaults_to(value);
  };
  angle("down", down, 85, "How far below the horizontal the apex points, seen from the front");
  angle("forward", forward, 85, "How far in front of straight left it points, seen from above");
  angle("roll", roll, 180,
        "About the long axis; at 0 the ventricles are level, and more raises the right one");
  parameters.add("scale", scale, "The chest's size over an adult's; in step with the heart's if left out")
      .positive();
}

Named<Vec3> Torso::electrodes(const Mesh& mesh) const {
  const Moments heart(mesh);
  if (!(heart.total(Moments::right) > 0.01 * heart.total(Moments::muscle)))
    throw InputError("electrodes",
                     "give these. Without a right ventricle there is no telling where the front is.");
  const Tensor in_mesh = heart_axes(heart.center(Moments::left_basal) - heart.center(Moments::left_apical),
                                    heart.center(Moments::right) - heart.center(Moments::muscle));

  const Vec3 to_base(-1, std::tan(radians(forward)), std::tan(radians(down)));
  const Tensor level = heart_axes(to_base, cross({0, 0, 1}, to_base));
  const Tensor in_chest =
      heart_axes(to_base, std::cos(radians(roll)) * level[1] + std::sin(radians(roll)) * level[2]);

  const double size = scale.value_or(heart.radius() / adult_radius);
  // The sums' last bits depend on the number of ranks, and the positions must not.
  const double grain = std::pow(10, std::floor(std::log10(heart.radius())) - 3);
  Named<Vec3> placed = adult_electrodes;
  for (auto& [name, position] : placed) {
    const Vec3 along = size * (in_chest * position);
    position = heart.center(Moments::muscle);
    for (int axis = 0; axis < 3; ++axis) position += along[axis] * in_mesh[axis];
    for (double& coordinate : position) coordinate = std::round(coordinate / grain) / (1 / grain);
  }
  return placed;
}

}  // namespace tawara::ecg

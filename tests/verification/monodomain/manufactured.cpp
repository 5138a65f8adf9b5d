#include "manufactured.hpp"

#include <fmt/format.h>

#include "support/bidomain.hpp"

namespace tawara::test {
namespace {

constexpr Tensor unturned{Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1)};
/// Orthogonal and symmetric, and so its own inverse.
constexpr Tensor askew{Vec3(-1. / 3, 2. / 3, 2. / 3), Vec3(2. / 3, -1. / 3, 2. / 3),
                       Vec3(2. / 3, 2. / 3, -1. / 3)};

struct Exact {
  Exact(const Vec3& at, int dimension) {
    for (int axis = 0; axis < dimension; ++axis) {
      f *= std::cos((axis + 1) * M_PI * at[axis]);
      g *= std::pow(at[axis], axis + 1);
    }
    g += 1;
  }
  double f = 1;
  double g = 1;
};

void cut_cubes(MeshData& mesh, Shape shape) {
  for (const Element& cube : std::exchange(mesh.elements, {})) {
    const auto& n = cube.nodes;
    if (shape == Shape::prism) {
      mesh.elements.push_back({shape, {n[0], n[1], n[2], n[4], n[5], n[6]}});
      mesh.elements.push_back({shape, {n[0], n[2], n[3], n[4], n[6], n[7]}});
      continue;
    }
    mesh.nodes.push_back((mesh.nodes[n[0]] + mesh.nodes[n[6]]) / 2);
    for (const std::vector<int>& side : info(cube.shape).sides) {
      mesh.elements.push_back(
          {shape, {n[side[3]], n[side[2]], n[side[1]], n[side[0]], count(mesh.nodes) - 1}});
    }
  }
}

std::string pipeline_text(Shape shape, int cells) {
  constexpr std::array elements{"", "line", "tri", "quad", "tet", "hex", "hex", "hex"};
  constexpr std::array sizes{"", "1", "1, 1", "1, 1, 1"};
  constexpr std::array betas{0.0, -1.1, -5.9, -8.6};
  const int dimension = info(shape).dimension;
  const double scale = 1 / (M_PI * M_PI * 3 * 2);
  return fmt::format(R"({{
    "mesh": [{{"type": "box", "size": [{}], "h": {}, "element": "{}"}},
             {{"type": "uniform_fibers", "direction": [1, 0, 0], "sheet": [0, 1, 0]}}],
    "tissue": [{{"cell": {{"type": "manufactured", "beta": {}}}, "diffusion": [{}, {}, {}]}}],
    "duration": 1, "observers": []}})",
                     sizes[dimension], 1.0 / cells, elements[static_cast<int>(shape)], betas[dimension],
                     1.1 * scale, 1.2 * scale, 0.3 * scale);
}

}  // namespace

ManufacturedRun::ManufacturedRun(Shape shape, int cells, const Words& changes, bool turned) {
  const Tensor& turn = turned ? askew : unturned;
  LiveRun run(pipeline_text(shape, cells), changes, Comm::self(), {}, [&](MeshData& mesh) {
    if (turned || shape > Shape::hexahedron) mesh.expand_grid();
    if (shape > Shape::hexahedron) cut_cubes(mesh, shape);
    for (Vec3& node : mesh.nodes) node = turn * node;
    mesh.fields[field_name::fiber] = Field::everywhere(turn[0]);
    mesh.fields[field_name::sheet] = Field::everywhere(turn[1]);
  });

  std::vector<double> f, u1, u2;
  for (int node = 0; node < run.mesh().node_count(); ++node) {
    const Exact exact(turn * run.mesh().position(node), info(shape).dimension);
    f.push_back(exact.f);
    u1.push_back(exact.g + exact.f);
    u2.push_back(1 / std::sqrt(exact.g));
  }
  copy_to_device(f, run.domain().voltage());
  IonicModel& model = *run.domain().cells().batches().at(0).model;
  model.set_state(0, to_device("u1", u1));
  model.set_state(1, to_device("u2", u2));

  run.run_until(1);
  v = to_host(run.domain().nodal_voltage());
  if (run.domain().spatial_operator().recordable().back() == "phi_e") phi_e = at_nodes(run, "phi_e");
  for (const double value : f) exact_v.push_back(std::sqrt(2.0) * value);
  for (int node = 0; node < count(v); ++node) error += std::pow(v[node] - exact_v[node], 2);
  error = std::sqrt(error / count(v));
  v_by_id.resize(v.size());
  for (int node = 0; node < count(v); ++node) v_by_id[run.mesh().node_id(node)] = v[node];
}

}  // namespace tawara::test

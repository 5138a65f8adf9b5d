#include "tawara/mesh/ventricles.hpp"

#include <fmt/core.h>

#include "tawara/geometry/wall.hpp"
#include "tawara/linear/linear_solver.hpp"
#include "tawara/mesh/regions.hpp"
#include "tawara/mesh/repair.hpp"

#include "mesh/ventricular_landmarks.hpp"

namespace tawara {
namespace {

/// The potentials of the two endocardia and the epicardium. A node on several surfaces is shared among them.
std::vector<NodalValues> solve_across_walls(const Laplace& laplace, const VentricularLandmarks& at,
                                            const Recipe<LinearSolver>& solver) {
  const int nodes = count(at.lv);
  std::vector<bool> fixed(nodes);
  std::vector<NodalValues> values(2, NodalValues(nodes));
  for (int node = 0; node < nodes; ++node) {
    const double surfaces = (at.lv[node] ? 1 : 0) + (at.rv[node] ? 1 : 0) + (at.epi[node] ? 1 : 0);
    fixed[node] = surfaces > 0;
    if (at.lv[node]) values[Ventricles::lv][node] = 1 / surfaces;
    if (at.rv[node]) values[Ventricles::rv][node] = 1 / surfaces;
  }
  values = laplace.solve(fixed, std::move(values), solver);
  NodalValues epi(nodes);
  for (int node = 0; node < nodes; ++node)
    epi[node] = 1 - values[Ventricles::lv][node] - values[Ventricles::rv][node];
  values.push_back(std::move(epi));
  return values;
}

NodalValues solve_from_apex(const Laplace& laplace, const VentricularLandmarks& at,
                            const Recipe<LinearSolver>& solver) {
  // The potential is nearly 1 except close to the apex, so the solver is given the small difference from 1.
  std::vector<bool> fixed(at.base.size());
  for (int node = 0; node < count(fixed); ++node) fixed[node] = at.base[node] || at.apex[node];
  NodalValues values = laplace.solve(fixed, {NodalValues(at.apex.begin(), at.apex.end())}, solver)[0];
  for (double& value : values) value = std::clamp(1 - value, 0.0, 1.0);
  return values;
}

}  // namespace

void Codec<SurfacePiece>::read(const Input& input, const Declaration& rules, SurfacePiece& piece) {
  if (input.is_object()) {
    piece.where.emplace(input);
  } else {
    Codec<LabelName>::read(input, rules, piece.label);
  }
}

void VentricleSettings::declare(Parameters& parameters) {
  const auto& names = heart_label::names;
  const std::string forms = ": a label's name or number, a selector, or a list of those";
  parameters.add("where", where, "The ventricles, in a mesh that holds more; everywhere if left out");
  parameters.add(names[heart_label::base], base, "The base" + forms)
      .items(1)
      .defaults_to(names[heart_label::base]);
  parameters.add(names[heart_label::epicardium], epicardium, "The outer surface" + forms)
      .items(1)
      .defaults_to(names[heart_label::epicardium]);
  parameters.add(names[heart_label::lv_endocardium], lv_endocardium, "The left cavity's surface" + forms)
      .items(1)
      .defaults_to(names[heart_label::lv_endocardium]);
  parameters.add(
      names[heart_label::rv_endocardium], rv_endocardium,
      "The right cavity's surface, or [] for none; if left out, the label of this name if there is one");
  parameters.add("apex", apex, "Nodes at the apex, given as a surface is; found if left out").items(1);
  parameters
      .choice("septum", septum, {{"layered", Septum::layered}, {"endocardial", Septum::endocardial}},
              "Whether the transmural coordinate rises to 1 in the middle of the septum, or stays near 0")
      .defaults_to("layered");
  parameters.add("solver", solver, "For Laplace's equation; solvers/multigrid if left out");
}

double Ventricles::Sample::share(Potential potential) const {
  constexpr double hair = 1e-6;  // mm
  return std::max(values[potential], 0.0) + hair * norm(gradients[potential]);
}

Ventricles::Ventricles(const MeshData& mesh, const VentricleSettings& settings, Log& log)
    : is_muscle(settings.where ? chosen_elements(settings.where, mesh)
                               : Selection(mesh.elements.size(), true)),
      septum_(settings.septum),
      is_muscle_node_(mesh.nodes.size()) {
  MeshData muscle;
  muscle.nodes = mesh.nodes;
  muscle.elements.reserve(mesh.elements.size());
  for (int index = 0; index < count(mesh.elements); ++index) {
    if (!is_muscle[index] || mesh.elements[index].dimension() < 3) continue;
    for (const int node : muscle.elements.emplace_back(mesh.elements[index])) is_muscle_node_[node] = true;
  }
  if (muscle.elements.empty())
    throw InputError("the ventricles must be a volume, but have only surfaces or lines.");
  refuse_flat_elements(mesh);
  for (int index = 0; index < count(mesh.elements); ++index) {
    const Element& element = mesh.elements[index];
    if (element.dimension() < 3)
      is_muscle[index] =
          std::all_of(element.begin(), element.end(), [&](int node) { return is_muscle_node_[node]; });
  }

  const VentricularLandmarks landmarks = find_landmarks(mesh, muscle, settings);
  if (!settings.apex) {
    const auto apex = std::find(landmarks.apex.begin(), landmarks.apex.end(), true) - landmarks.apex.begin();
    log.note(fmt::format("the apex is at {} mm", to_string(mesh.nodes[apex])));
  }
  const Recipe<LinearSolver> solver =
      settings.solver.or_fragment(TAWARA_TRILINOS ? "solvers/multigrid" : "solvers/elliptic_cg");
  const Laplace laplace(muscle.nodes, muscle.elements);
  values_ = solve_across_walls(laplace, landmarks, solver);
  values_.push_back(solve_from_apex(laplace, landmarks, solver));
  gradients_ = nodal_gradients(muscle.nodes, muscle.elements, values_);
  apicobasal_ = volume_fractions_below(muscle.nodes, muscle.elements, values_[apex_to_base]);
}

Ventricles::Sample Ventricles::at_node(int node) const { return at_center({Shape::point, {node}}); }

Ventricles::Sample Ventricles::at_center(const Element& element) const {
  Sample sample;
  for (int potential = 0; potential < count(values_); ++potential) {
    for (const int node : element) {
      sample.values[potential] += values_[potential][node];
      sample.gradients[potential] += gradients_[potential][node];
    }
    sample.values[potential] /= element.size();
    sample.gradients[potential] = sample.gradients[potential] / element.size();
  }
  return sample;
}

void Ventricles::add_coordinates(MeshData& mesh) const {
  const Field outside{Field::On::nodes, 1, NodalValues(mesh.nodes.size(), -1), false};
  NodalValues& transmural = (mesh.fields[field_name::transmural] = outside).values;
  NodalValues& apicobasal = (mesh.fields[field_name::apicobasal] = outside).values;
  NodalValues& interventricular = (mesh.fields[field_name::interventricular] = outside).values;
  for (int node = 0; node < count(mesh.nodes); ++node) {
    if (!is_muscle_node_[node]) continue;
    const Sample at = at_node(node);
    const double depth = septum_ == VentricleSettings::Septum::layered
                             ? 1 - std::abs(at.values[lv] - at.values[rv])
                             : at.values[epi];
    transmural[node] = std::clamp(depth, 0.0, 1.0);
    apicobasal[node] = apicobasal_[node];
    interventricular[node] = at.share(rv) > 0 ? at.share(rv) / (at.share(lv) + at.share(rv)) : 0;
  }
}

}  // namespace tawara

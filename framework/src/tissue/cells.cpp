#include "tawara/tissue/cells.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "tawara/linear/vectors.hpp"
#include "tawara/support/archive_checks.hpp"

#include "mesh/subset.hpp"
#include "tissue/cell_groups.hpp"

namespace tawara {
namespace {

std::vector<int> first_indices(int size) {
  std::vector<int> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

std::unique_ptr<IonicModel> make_model(const CellGroup& group, const Mesh& mesh, const Sites& sites, Log* log,
                                       const Cells::WrapModel& wrap) {
  CellSurroundings surroundings{
      mesh.comm(),
      [&](const std::string& name) { return cell_field(mesh, name, subset(sites.nodes, group.sites)); },
      group.changes};
  const double cm = group.cm_source != nullptr ? *group.cm_source->cm : Material::default_cm;
  const auto make = [&] { return group.cell->cell->make({count(group.sites), cm, log, &surroundings}); };
  auto model = wrap ? wrap(group.sites, surroundings, make) : make();
  if (!surroundings.changes.empty()) {
    surroundings.changes[0]->place->refuse(
        fmt::format("the model \"{}\" takes no changes.", group.cell->cell->type()));
  }
  return model;
}

/// Returns their sum, and keeps V for the next time.
GlobalId choose_substeps(const SubstepRule& rule, double earlier_dt, const ConstVector& v,
                         const ConstVector& stimulus, const Vector& earlier_v, const Array<int>& substeps) {
  const double per_ms = earlier_dt > 0 ? 1 / earlier_dt : 0;
  const bool stimulated = count(stimulus) > 0;
  return sum_over<GlobalId>(
      "tawara::choose substeps", count(substeps), KOKKOS_LAMBDA(int cell, GlobalId& sum) {
        double slope = (v(cell) - earlier_v(cell)) * per_ms;
        if (stimulated && std::abs(stimulus(cell)) > std::abs(slope)) slope = stimulus(cell);
        earlier_v(cell) = v(cell);
        substeps(cell) = per_ms > 0 ? rule(slope) : rule.most;
        sum += substeps(cell);
      });
}

/// Has `load` try the saved batch of this number, and then the others, since a pipeline that starts from a
/// saved state may divide a region.
template <class Load>
void load_from_some_batch(Archive& archive, int own_number, const Load& load) {
  std::string first_cause;
  const auto fits = [&](int number) {
    try {
      load(number);
      return true;
    } catch (const InputError& error) {
      if (first_cause.empty()) first_cause = error.what();
      return false;
    }
  };
  if (fits(own_number)) return;
  std::vector<double> unused;
  for (int number = 0; save_or_load_if_present(archive, fmt::format("state_count/{}", number), unused);
       ++number) {
    if (fits(number)) return;
  }
  throw InputError(first_cause);
}

}  // namespace

Cells::Cells(const Mesh& mesh, const Tissue& tissue, const Sites& sites, Vector v,
             const ChangesByEntry& changes, Log* log, const WrapModel& wrap)
    : comm_(mesh.comm()), sites_(sites), v_(std::move(v)) {
  std::vector<CellGroup> groups = group_sites(mesh, tissue, sites, changes);
  gathers_ = groups.size() != 1 || sites.nodes != first_indices(mesh.owned_node_count());
  std::vector<double> initial(sites.nodes.size());
  for (CellGroup& group : groups) {
    Batch& batch = batches_.emplace_back();
    batch.model = make_model(group, mesh, sites, log, wrap);
    batch.type = group.cell->cell->type();
    batch.sites = std::move(group.sites);
    std::vector<double> voltages = batch.model->initial_voltages();
    voltages.resize(batch.sites.size(), batch.model->description().initial_voltage);
    for (int cell = 0; cell < count(voltages); ++cell) initial[batch.sites[cell]] = voltages[cell];
    if (!gathers_) continue;
    batch.site_indices = to_device("tawara::batch sites", batch.sites);
    batch.node_indices = to_device("tawara::batch nodes", subset(sites.nodes, batch.sites));
    batch.v = Vector("tawara::batch v", batch.sites.size());
    batch.stimulus = Vector("tawara::batch stimulus", batch.sites.size());
  }
  copy_to_device(initial, v_);
}

void Cells::for_each_batch(const ConstVector& stimulus, const AdvanceBatch& advance) {
  cell_steps_ += count(sites_.nodes);
  if (!gathers_) return advance(batches_[0], v_, stimulus);
  const bool stimulated = count(stimulus) > 0;
  for (Batch& batch : batches_) {
    gather(v_, batch.site_indices, batch.v);
    if (stimulated) gather(stimulus, batch.node_indices, batch.stimulus);
    advance(batch, batch.v, stimulated ? batch.stimulus : Vector());
    scatter(batch.v, batch.site_indices, v_);
  }
}

void Cells::advance(const CellStep& step, const ConstVector& stimulus) {
  if (count(step.substeps_by_cell) > 0) throw std::invalid_argument("give Cells a SubstepRule, not counts");
  for_each_batch(stimulus, [&](Batch& batch, const Vector& v, const ConstVector& applied) {
    batch.model->advance(step, v, applied);
  });
  substeps_ += static_cast<double>(step.substeps) * count(sites_.nodes);
  earlier_dt_ = 0;
}

void Cells::advance(double dt, const SubstepRule& rule, std::optional<Scheme> scheme,
                    const ConstVector& stimulus) {
  if (rule.fewest < 1 || rule.most < 1) throw std::invalid_argument("a cell needs at least one substep");
  make_room_for_rule();
  for_each_batch(stimulus, [&](Batch& batch, const Vector& v, const ConstVector& applied) {
    substeps_ += choose_substeps(rule, earlier_dt_, v, applied, batch.earlier_v, batch.substeps);
    batch.model->advance({dt, rule.most, scheme, batch.substeps}, v, applied);
  });
  earlier_dt_ = dt;
}

void Cells::make_room_for_rule() {
  for (Batch& batch : batches_) {
    if (count(batch.substeps) == count(batch.sites)) continue;
    batch.earlier_v = Vector("tawara::earlier v", batch.sites.size());
    batch.substeps = Array<int>("tawara::substeps", batch.sites.size());
  }
}

double Cells::mean_substeps() const { return comm_.sum(substeps_) / std::max(1.0, comm_.sum(cell_steps_)); }

double Cells::stable_step(double wanted, std::optional<Scheme> scheme) const {
  double step = wanted;
  for (const Batch& batch : batches_) step = batch.model->stable_step(step, scheme);
  return step;
}

void Cells::require_stable(const CellStep& step, const std::string& key) const {
  const double dt = step.dt / step.substeps;
  double limit = dt;
  const Batch* weakest = nullptr;
  for (const Batch& batch : batches_) {
    const double stable = batch.model->stable_step(limit, step.scheme);
    if (stable < limit) weakest = &batch;
    limit = stable;
  }
  if (weakest == nullptr) return;
  throw InputError(
      key, fmt::format("a cell step of {:g} ms is beyond the stability limit of \"{}\" under {}, {:g} ms. "
                       "Use a shorter step, or another scheme.",
                       dt, weakest->type, step.scheme ? to_string(*step.scheme) : "its scheme", limit));
}

double Cells::default_step() const {
  double step = HUGE_VAL;
  for (const Batch& batch : batches_) step = std::min(step, batch.model->description().default_step);
  return step;
}

std::vector<std::string> Cells::recordable() const {
  std::vector<std::string> names;
  for (const Batch& batch : batches_) {
    for (const std::string& name : batch.model->description().recordable()) {
      if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
    }
  }
  return names;
}

Reader Cells::reader(const std::string& name, const std::vector<int>& sites) const {
  struct Part {
    const Batch* batch;
    int variable;
    Indices cells, slots;
    Vector values;
  };
  std::vector<Part> parts;
  for (const Batch& batch : batches_) {
    const std::vector<std::string> names = batch.model->description().recordable();
    const auto variable = static_cast<int>(std::find(names.begin(), names.end(), name) - names.begin());
    if (variable == count(names)) continue;
    std::vector<int> cells, slots;
    for (int slot = 0; slot < count(sites); ++slot) {
      const auto found = std::lower_bound(batch.sites.begin(), batch.sites.end(), sites[slot]);
      if (found == batch.sites.end() || *found != sites[slot]) continue;
      cells.push_back(static_cast<int>(found - batch.sites.begin()));
      slots.push_back(slot);
    }
    parts.push_back({&batch, variable, to_device("tawara::read cells", cells),
                     to_device("tawara::read slots", slots), Vector("tawara::read values", cells.size())});
  }
  return [this, parts](const Vector& values) {
    Kokkos::deep_copy(values, 0);
    for (const Part& part : parts) {
      const bool is_state = part.variable < count(part.batch->model->description().states);
      part.batch->model->read(part.variable, part.cells, is_state ? ConstVector() : voltage_of(*part.batch),
                              part.values);
      scatter(part.values, part.slots, values);
    }
  };
}

ConstVector Cells::voltage_of(const Batch& batch) const {
  if (!gathers_) return v_;
  gather(v_, batch.site_indices, batch.v);
  return batch.v;
}

std::vector<double> Cells::state_of(const Batch& batch, int state) const {
  const Vector values("tawara::one state", batch.sites.size());
  batch.model->read(state, to_device("tawara::all cells", first_indices(count(batch.sites))), {}, values);
  return to_host(values);
}

std::vector<std::pair<int, std::string>> Cells::broken_states() const {
  std::map<int, std::string> broken;
  for (const Batch& batch : batches_) {
    const std::vector<CellVariable>& states = batch.model->description().states;
    for (int state = 0; state < count(states); ++state) {
      const std::vector<double> values = state_of(batch, state);
      for (int cell = 0; cell < count(values); ++cell) {
        if (std::isfinite(values[cell])) continue;
        std::string& names = broken[batch.sites[cell]];
        names += (names.empty() ? "" : ", ") + states[state].name;
      }
    }
  }
  return {broken.begin(), broken.end()};
}

void Cells::save_or_load(Archive& archive) {
  archive.number("earlier_dt", earlier_dt_);
  if (earlier_dt_ > 0) make_room_for_rule();
  for (int own_number = 0; own_number < count(batches_); ++own_number) {
    const Batch& batch = batches_[own_number];
    const std::vector<GlobalId> ids = subset(sites_.ids, batch.sites);
    const std::vector<CellVariable>& states = batch.model->description().states;
    const auto visit = [&](int number) {
      save_or_check_count(archive, fmt::format("state_count/{}", number), count(states),
                          "another cell model");
      for (int state = 0; state < count(states); ++state) {
        std::vector<double> values = state_of(batch, state);
        archive.distributed(fmt::format("{}/{}", number, states[state].name), ids, values);
        if (archive.is_loading()) batch.model->set_state(state, to_device("tawara::loaded state", values));
      }
      if (earlier_dt_ > 0)
        save_or_load_vector(archive, fmt::format("earlier_v/{}", number), ids, batch.earlier_v);
    };
    // With no states, nothing would show whether another batch had these cells.
    archive.is_loading() && !states.empty() ? load_from_some_batch(archive, own_number, visit)
                                            : visit(own_number);
  }
  for (const auto& [name, tally] :
       {std::pair("cell_steps", &cell_steps_), std::pair("substeps", &substeps_)}) {
    double total = comm_.sum(*tally);
    archive.number(name, total);
    *tally = comm_.is_root() ? total : 0;
  }
}

}  // namespace tawara

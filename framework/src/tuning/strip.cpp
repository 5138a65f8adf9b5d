#include "tawara/tuning/strip.hpp"

#include <fmt/core.h>

#include "tawara/mesh/stored_mesh.hpp"
#include "tawara/run/simulation.hpp"

#include "threshold/tissue_cells.hpp"

namespace tawara {
namespace {

/// Places along the strip, in widths of the front. The wave has settled before it is timed, and does not yet
/// feel the far end.
constexpr int excited_until = 4, timed_from = 10, timed_to = 20, strip_end = 24;

/// When the mean of V over a cross section first rises through a level.
class Crossing {
 public:
  Crossing(const Mesh& mesh, double x, double level) : level_(level) {
    for (int node = 0; node < mesh.node_count(); ++node) {
      if (std::abs(mesh.position(node)[0] - x) <= mesh.facts().slack()) nodes_.push_back(node);
    }
  }

  void observe(double now, const std::vector<double>& v) {
    double mean = 0;
    for (const int node : nodes_) mean += v[node] / count(nodes_);
    if (!time_ && last_v_ < level_ && mean >= level_)
      time_ = now - (now - last_time_) * (mean - level_) / (mean - last_v_);
    last_time_ = now;
    last_v_ = mean;
  }

  std::optional<double> time() const { return time_; }

 private:
  std::vector<int> nodes_;
  double level_;
  double last_time_ = 0;
  double last_v_ = HUGE_VAL;
  std::optional<double> time_;
};

}  // namespace

StripResolution StripResolution::of(const MeshData& mesh) {
  const MeshFacts facts = facts_of(mesh);
  if (facts.dimension == 0) throw InputError("mesh", "no wave travels in a mesh that has no extent.");
  constexpr double most_unequal = 0.05;
  for (int axis = 1; mesh.grid && axis < facts.dimension; ++axis) {
    if (std::abs(mesh.grid->spacing[axis] / mesh.grid->spacing[0] - 1) > most_unequal)
      throw InputError("mesh",
                       "its spacings differ, so no one strip stands for it. Tune each on a box of its own.");
  }
  const auto is_tissue = [&](const Element& element) { return element.dimension() == facts.dimension; };
  Grid grid;
  grid.shape = mesh.grid ? mesh.grid->shape
                         : std::find_if(mesh.elements.begin(), mesh.elements.end(), is_tissue)->shape;
  if (grid.shape > Shape::hexahedron) grid.shape = Shape::tetrahedron;
  const double cell = facts.measure * count(grid.pattern()) / static_cast<double>(facts.elements);
  return {grid.shape, std::pow(cell, 1.0 / facts.dimension), mesh.grid.has_value()};
}

TuningStrip::TuningStrip(DomainPlan plan, const StripResolution& resolution)
    : plan_(std::move(plan)), resolution_(resolution) {
  plan_.observers.clear();
  plan_.domain.stimuli.clear();
  const std::shared_ptr<const Mesh> mesh = mesh_of(2);
  Log silent;
  const Domain domain(plan_.domain, mesh, silent);
  material_ = domain.tissue().at_element(0);
  material_.cell = material_.cm_source = nullptr;
  try {
    cell_ = excitable_cells(domain).slowest;
  } catch (const InputError& error) {
    if (error.is_placed()) throw;
    throw InputError("no wave can travel, since the cell model is not excitable.");
  }
}

std::shared_ptr<const Mesh> TuningStrip::mesh_of(int cells) const {
  MeshData data;
  Grid& grid = data.grid.emplace();
  grid.shape = resolution_.shape;
  for (int axis = 0; axis < info(grid.shape).dimension; ++axis) {
    // Simplices are lopsided at the walls, whose share must be kept down.
    grid.cells[axis] = axis == 0 ? cells : (is_simplex(grid.shape) ? 3 : 1);
    grid.spacing[axis] = resolution_.h;
  }
  data.fields[field_name::fiber] = Field::everywhere({1, 0, 0});
  data.fields[field_name::sheet] = Field::everywhere({0, 1, 0});
  // An operator may treat a box in a way of its own.
  if (!resolution_.is_box) data.expand_grid();
  return make_whole_mesh(std::move(data));
}

std::optional<TuningStrip::Passage> TuningStrip::passage_with(const TissueEntry& conductivities,
                                                              double expected) const {
  const double cells_per_width = std::ceil(2 * expected * cell_.rise_time / resolution_.h);
  constexpr double most_cells_per_width = 500;
  if (cells_per_width > most_cells_per_width) {
    throw InputError(
        fmt::format("a front at {:g} m/s is {:.0f} elements wide. Check the units of the velocity and of h.",
                    expected, cells_per_width));
  }
  const double width = cells_per_width * resolution_.h;
  DomainPlan plan = plan_;
  plan.domain.tissue.push_back(conductivities);
  plan.domain.tissue.cell_changes.emplace_back();
  Log silent;
  OutputFolder nowhere({}, Comm::self());
  Simulation run(plan, 3 * strip_end * width / expected + cell_.patience(),
                 mesh_of(strip_end * static_cast<int>(cells_per_width)), nowhere, silent);

  // Setting V excites any model, whatever its units, and needs no search for a threshold.
  Domain& domain = run.domain();
  std::vector<double> v = to_host(domain.voltage());
  for (int site = 0; site < count(domain.sites().nodes); ++site) {
    if (domain.mesh().position(domain.sites().nodes[site])[0] <= excited_until * width)
      v[site] = cell_.rest + 0.8 * cell_.height;
  }
  copy_to_device(v, domain.voltage());

  const auto at = [&](int place) { return Crossing(domain.mesh(), place * width, cell_.level()); };
  Crossing first = at(timed_from), middle = at((timed_from + timed_to) / 2), last = at(timed_to);
  for (run.start(); !run.is_finished() && !last.time();) {
    run.step();
    v = to_host(domain.nodal_voltage());
    for (Crossing* crossing : {&first, &middle, &last}) crossing->observe(run.time(), v);
  }
  const double early = middle.time().value_or(NAN) - first.time().value_or(NAN);
  const double late = last.time().value_or(NAN) - middle.time().value_or(NAN);
  if (!(early > 0 && late > 0)) return std::nullopt;
  return Passage{(timed_to - timed_from) * width / (early + late), early / late - 1};
}

double TuningStrip::diffusion_for(double velocity, const std::function<TissueEntry(double)>& conductivities,
                                  Log& log) const {
  constexpr double tolerance = 5e-4;
  constexpr int most_trials = 30;
  // The secant method on logarithms, kept between what is known to be too slow and too fast. In a continuum
  // the slope is 1/2, and the foot of a front is about half its rise time long.
  double at = std::log(velocity * velocity * cell_.rise_time / 2), slope = 0.5, low = -HUGE_VAL,
         high = HUGE_VAL;
  std::optional<std::pair<double, double>> last;
  std::optional<double> nearest;
  for (int trial = 0; trial < most_trials && high - low > tolerance / 10; ++trial) {
    const std::optional<Passage> found = passage_with(conductivities(std::exp(at)), velocity);
    const double miss = found ? std::log(found->velocity / velocity) : -HUGE_VAL;
    if (found && std::abs(miss) <= tolerance) {
      if (std::abs(found->drift) > 0.007) {
        log.warn(
            fmt::format("the velocity changes by {:+.1f}% along the strip, as when cells do not start at "
                        "rest. Prepace them.",
                        100 * found->drift));
      }
      return std::exp(at);
    }
    (miss < 0 ? low : high) = at;
    if (found) {
      if (!nearest || std::abs(found->velocity - velocity) < std::abs(*nearest - velocity))
        nearest = found->velocity;
      if (last) slope = std::max(0.25, (miss - last->second) / (at - last->first));
      last = {at, miss};
    }
    at -= std::clamp(miss / slope, -1.0, 1.0);
    if (!(at > low && at < high)) at = (low + high) / 2;
  }
  throw InputError(fmt::format(
      "no conductivity gives {:g} m/s with a spacing of {:.3g} mm; {}. Use a finer mesh or shorter steps.",
      velocity, resolution_.h,
      nearest ? fmt::format("the nearest found is {:.4g} m/s", *nearest) : "no wave traveled"));
}

}  // namespace tawara

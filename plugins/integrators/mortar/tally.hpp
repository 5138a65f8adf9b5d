#pragma once

#include <algorithm>
#include <vector>

#include "tawara/linear/linear_solver.hpp"
#include "tawara/output/summary.hpp"
#include "tawara/support/archive.hpp"

#include "layout.hpp"

namespace tawara::mortar {

/// What the run has cost, for the summary.
class Tally : public Stateful {
 public:
  explicit Tally(const Decomposition& parts) : parts_(parts) {}

  void add_step(const Layout& layout, const SolveReport& solve) {
    std::vector<double> loads(parts_.comm().size());
    double refined = 0;
    for (int subdomain = 0; subdomain < parts_.size(); ++subdomain) {
      loads[parts_.owner(subdomain)] += parts_.elements(layout.is_refined(subdomain)).size();
      refined += layout.is_refined(subdomain) ? 1 : 0;
    }
    fewest_ = steps_ > 0 ? std::min(fewest_, refined) : refined;
    most_ = std::max(most_, refined);
    last_ = refined;
    refined_ += refined;
    busiest_ += *std::max_element(loads.begin(), loads.end()) * count(loads);
    iterations_ += solve.iterations;
    ++steps_;
  }

  void add_change_of_mesh() { ++changes_; }

  void report(Summary& summary) const {
    if (steps_ == 0) return;
    for (const auto& [name, refined] :
         {std::pair("min", fewest_), {"max", most_}, {"mean", refined_ / steps_}, {"last", last_}}) {
      summary.set({"integrator", "refined_subdomains", name}, refined);
      summary.set({"integrator", "elements", name}, elements(refined));
    }
    summary.set({"integrator", "mesh_changes"}, changes_);
    summary.set({"integrator", "mean_iterations"}, iterations_ / steps_);
    summary.set({"integrator", "imbalance"}, busiest_ / steps_ / elements(refined_ / steps_));
  }

  void save_or_load(Archive& archive) override {
    archive.number("steps", steps_);
    archive.number("fewest", fewest_);
    archive.number("most", most_);
    archive.number("last", last_);
    archive.number("refined", refined_);
    archive.number("busiest", busiest_);
    archive.number("iterations", iterations_);
    archive.number("changes", changes_);
  }

 private:
  double elements(double refined) const {
    return (parts_.size() - refined) * parts_.elements(false).size() + refined * parts_.elements(true).size();
  }

  const Decomposition& parts_;
  GlobalId changes_ = 0;
  double fewest_ = 0;
  double most_ = 0;
  double last_ = 0;

  // Sums over the steps.
  double steps_ = 0;
  double refined_ = 0;
  double busiest_ = 0;  // the elements that there would be if every rank had as many as the busiest
  double iterations_ = 0;
};

}  // namespace tawara::mortar

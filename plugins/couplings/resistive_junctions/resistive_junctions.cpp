#include <numeric>

#include "tawara/coupling/junction_log.hpp"
#include "tawara/plugin/plugin.hpp"

namespace tawara {
namespace {

/// A resistor from each terminal to the mean potential of its ball of muscle (Vergara et al. 2016).
///
/// Whichever side first steps into a stretch of time finds the charge that passes in it, and the other side
/// takes just that charge in its next step. So none is lost, whatever the two steps are.
class ResistiveJunctions : public Coupling {
 public:
  struct Options {
    JunctionSettings junctions;
    std::optional<double> resistance;
    std::optional<double> cross_section;
    double times_threshold = 0;
    double load = 0;
    double longest_step = 0;
    JunctionLog::Options log;

    void declare(Parameters& p) {
      junctions.declare(p);
      p.add("resistance", resistance, "Of every junction; if left out, each has its own from times_threshold")
          .unit("kOhm")
          .positive();
      p.add("times_threshold", times_threshold,
            "The first current from a terminal at 0 mV, over the threshold of a 4 ms pulse")
          .positive()
          .defaults_to(1.3);
      p.add("cross_section", cross_section,
            "Of all the fibers that a strand stands for; if left out, from load")
          .unit("mm^2")
          .positive();
      p.add("load", load,
            "The mean conductance from times_threshold over the capacitance per length of a strand")
          .unit("mm/ms")
          .positive()
          .defaults_to(0.6);
      p.add("longest_step", longest_step, "For an integrator that chooses its own steps")
          .unit("ms")
          .positive()
          .defaults_to(0.125);
      log.declare(p);
    }
  };

  ResistiveJunctions(const Options& options, const Context& context)
      : longest_step_(options.longest_step),
        network_(context.domains.simulated(options.junctions.network, "network")),
        junctions_(options.junctions, context.domains, context.log),
        log_(options.log, junctions_, context),
        terminals_(junctions_.size()),
        balls_(junctions_.size()) {
    const double rate =
        options.resistance && options.cross_section ? 0 : charging_rate(options.times_threshold);
    std::vector<int> own_nodes;
    std::vector<double> per_length(junctions_.size());
    const std::vector<double> capacitances = network_.capacitances();
    for (int k = 0; k < junctions_.size(); ++k) {
      const Junctions::Junction& junction = junctions_.all()[k];
      balls_.capacitance[k] = junction.muscle_capacitance;
      conductances_.push_back(options.resistance ? 1 / *options.resistance
                                                 : rate * junction.muscle_capacitance);
      if (junction.terminal < 0) continue;
      own_junctions_.push_back(k);
      own_nodes.push_back(junction.terminal);
      terminals_.capacitance[k] = capacitances[junction.terminal];
      per_length[k] = network_.tissue().at_node(junction.terminal).capacitance();
    }
    comm().sum_each(terminals_.capacitance);
    comm().sum_each(per_length);
    // Not from a given resistance, which would otherwise thin the strands until it could never block them.
    const double usual_conductance = rate * total(balls_.capacitance);
    cross_section_ = options.cross_section.value_or(usual_conductance / (options.load * total(per_length)));
    for (double& capacitance : terminals_.capacitance) capacitance *= cross_section_;

    terminals_.inlet = network_.stimuli().open_inlet(own_nodes);
    balls_.inlet = junctions_.muscle().stimuli().open_inlet(junctions_.muscle_nodes());
    read_terminals_ = network_.reader("v", own_nodes);
    terminal_v_ = Vector("resistive_junctions::v", own_nodes.size());
  }

  double longest_step() const override { return longest_step_; }

  void start() override {
    log_.follow(log_.network, log_.network.time, terminal_voltages());
    log_.follow(log_.muscle, log_.muscle.time, junctions_.muscle_voltages());
  }

  void before_step(const Domain& domain, double from, double to) override {
    if (&domain == &network_) {
      pass_charge_until(to);
      const std::vector<double> currents = terminals_.take_charge(to - from);
      std::vector<double> own;
      for (const int k : own_junctions_) own.push_back(currents[k]);
      network_.stimuli().feed(terminals_.inlet, own);
    } else if (&domain == &junctions_.muscle()) {
      pass_charge_until(to);
      junctions_.muscle().stimuli().feed(balls_.inlet, junctions_.spread(balls_.take_charge(to - from)));
    }
  }

  void after_step(const Domain& domain, double /*from*/, double to) override {
    if (&domain == &network_) log_.follow(log_.network, to, terminal_voltages());
    if (&domain == &junctions_.muscle()) log_.follow(log_.muscle, to, junctions_.muscle_voltages());
  }

  void finish(Summary& section) override {
    section.set({"mean_resistance_kohm"}, junctions_.size() / total(conductances_));
    section.set({"cross_section_mm2"}, cross_section_);
    section.set({"charge_from_network_nc"}, -terminals_.taken);
    section.set({"charge_into_muscle_nc"}, balls_.taken);
    log_.finish(section);
  }

  void save_or_load(Archive& archive) override {
    archive.number("passed_until", passed_until_);
    for (const auto& [name, side] : {std::pair("terminals", &terminals_), std::pair("balls", &balls_)}) {
      ArchiveSection section(archive, name);
      section.shared("owed", side->owed);
      section.number("taken", side->taken);
    }
    log_.save_or_load_as("log", archive);
  }

 private:
  /// One side of every junction, in uF and nC.
  struct Side {
    std::vector<double> capacitance;
    std::vector<double> owed;
    double taken = 0;
    int inlet = 0;

    explicit Side(int junctions) : capacitance(junctions), owed(junctions) {}

    /// The currents, in uA/uF, that bring all that is owed.
    std::vector<double> take_charge(double dt) {
      taken += total(owed);
      std::vector<double> currents;
      for (int k = 0; k < count(owed); ++k)
        currents.push_back(std::exchange(owed[k], 0) / (dt * capacitance[k]));
      return currents;
    }
  };

  static double total(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
  }

  const Comm& comm() const { return network_.mesh().comm(); }

  /// A junction's conductance over the capacitance of its muscle, in 1/ms.
  double charging_rate(double times_threshold) const {
    constexpr double pulse_ms = 4;
    const double depth = -total(junctions_.muscle_voltages()) / junctions_.size();
    if (!(depth > 0))
      throw InputError(R"(the muscle does not rest below 0 mV. Give "resistance" and "cross_section".)");
    return times_threshold * junctions_.usual_threshold(pulse_ms) / depth;
  }

  std::vector<double> terminal_voltages() const {
    read_terminals_(terminal_v_);
    const std::vector<double> own = to_host(terminal_v_);
    std::vector<double> v(junctions_.size());
    for (int i = 0; i < count(own); ++i) v[own_junctions_[i]] = own[i];
    comm().sum_each(v);
    return v;
  }

  /// By backward Euler on the two capacitors, which cannot overshoot however small the resistance.
  void pass_charge_until(double time) {
    const double span = time - std::exchange(passed_until_, std::max(passed_until_, time));
    if (span <= 0) return;
    for (int k = 0; k < junctions_.size(); ++k) {
      const double drop = log_.network.v[k] + terminals_.owed[k] / terminals_.capacitance[k] -
                          log_.muscle.v[k] - balls_.owed[k] / balls_.capacitance[k];
      const double charge =
          drop / (1 / (span * conductances_[k]) + 1 / terminals_.capacitance[k] + 1 / balls_.capacitance[k]);
      terminals_.owed[k] -= charge;
      balls_.owed[k] += charge;
    }
  }

  double longest_step_;
  Domain& network_;
  Junctions junctions_;
  JunctionLog log_;
  Side terminals_, balls_;
  std::vector<double> conductances_;  // mS
  double cross_section_ = 0;
  std::vector<int> own_junctions_;
  Reader read_terminals_;
  Vector terminal_v_;
  double passed_until_ = 0;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::ResistiveJunctions, "resistive_junctions",
              "Joins a network's terminals to muscle by resistors, both ways, conserving charge.")

#pragma once

#include <vector>

#include "tawara/support/kokkos.hpp"
#include "tawara/tissue/pulse_train.hpp"
#include "tawara/tissue/tissue.hpp"

namespace tawara {

class Summary;

/// A current per membrane capacitance (uA/uF), per membrane area (uA/cm^2) or per tissue volume (uA/mm^3).
struct Amplitude {
  enum class Per { capacitance, area, volume };
  double value = 0;
  Per per = Per::capacitance;

  double per_capacitance(const Material& material) const;
};

template <>
struct Codec<Amplitude> : PlainCodec<Form::Sort::quantity> {
  static void read(const Input& input, const Declaration& rules, Amplitude& amplitude);
};

struct StimulusEntry : Placed {
  /// A current across the membrane returns on the spot. The others return through the extracellular space.
  enum class Into { membrane, intracellular, extracellular };

  Where where;
  PulseTrain train;
  std::optional<Amplitude> amplitude;
  std::optional<double> times_threshold;
  std::optional<double> current;
  Into into = Into::membrane;

  void declare(Parameters& parameters);
};

/// The current of a stimulus that the extracellular space has to carry away.
struct Injection : Placed {
  PulseTrain train;
  std::vector<int> nodes;        // owned
  std::vector<double> currents;  // uA; on a sheet per mm of thickness, on a cable per mm^2 of section
};

/// The stimuli of one domain, at its owned nodes.
class Stimuli {
 public:
  Stimuli(const std::vector<StimulusEntry>& entries, const Mesh& mesh, const Tissue& tissue);

  /// In uA/uF, averaged over the interval, so that a pulse delivers its whole charge wherever the steps fall.
  /// Empty if no stimulus is on.
  ConstVector mean_over(double from, double to);

  /// The nodes of each pulse or inlet that was on in the last call of `mean_over`. They may overlap.
  std::vector<Indices> nodes_on() const;

  /// One for each intracellular or extracellular entry. `mean_over` has the former too, and not the latter.
  const std::vector<Injection>& injections() const { return injections_; }

  /// When the stimulus next changes, but for what is fed; infinite if never. The same on every rank.
  double next_edge_after(double time) const;

  /// Pulses that a coupling applies at distinct owned nodes, in uA/uF.
  void add(const PulseTrain& train, const std::vector<int>& nodes, const std::vector<double>& amplitudes);

  /// A way in for a coupling's currents, at distinct owned nodes. Returns its number.
  int open_inlet(const std::vector<int>& nodes);

  /// In uA/uF, for each node of the inlet. They hold until the next call.
  void feed(int inlet, const std::vector<double>& currents);

  /// For an entry that has `times_threshold`, before the first step. In uA/uF.
  void set_threshold(int entry, double threshold);

  /// Adds the thresholds under "stimuli".
  void report(Summary& summary) const;

 private:
  struct Source {
    std::optional<PulseTrain> train;  // an inlet has none, and is always on
    Indices nodes;
    Vector amplitudes;
    std::optional<double> times_threshold;
    double threshold = 0;
    double share = 0;  // in `total_`
  };

  std::vector<Source> sources_;
  std::vector<Injection> injections_;
  int node_count_;
  Vector total_;
  bool is_stale_ = false;
};

}  // namespace tawara

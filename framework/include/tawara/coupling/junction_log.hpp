#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tawara/coupling/junctions.hpp"

namespace tawara {

/// When each side of each junction first activates, and so its delay, or that it blocks.
class JunctionLog : public Stateful {
 public:
  struct Options {
    double threshold = 0;
    double block_after = 0;
    std::string file;

    void declare(Parameters& parameters);
  };

  /// One side of every junction.
  struct Side {
    double time = 0;
    std::vector<double> v;           // at that time
    std::vector<double> activation;  // the first; NaN until it happens
    std::vector<double> latest;      // activation
    std::vector<double> beats;
    std::vector<double> lowest;  // V since the latest activation
  };

  /// The junctions must outlive it.
  JunctionLog(const Options& options, const Junctions& junctions, const Coupling::Context& context);

  Side network, muscle;

  /// Moves a side on to a new time. Its first values only set where it starts.
  void follow(Side& side, double time, std::vector<double> v) const;

  /// Writes the table and the figures, and warns of junctions that block.
  void finish(Summary& section) const;

  void save_or_load(Archive& archive) override;

 private:
  const char* outcome_of(int junction) const;
  bool has_dropped_a_beat(int junction) const;

  Options options_;
  const Junctions& junctions_;
  std::filesystem::path file_;
  Log& log_;
};

}  // namespace tawara

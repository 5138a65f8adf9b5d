#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace tawara::sweep {

/// A sweep's folder, which knows each run by what defines it: the pipeline, the files that this names, and
/// the version of Tawara. A changed definition gets a new number, so no finished run is ever replaced.
class Store {
 public:
  /// Throws InputError if the folder holds something else. Writes nothing.
  explicit Store(std::filesystem::path folder);

  /// The number of this pipeline's run. A new one takes the wished number if that is free.
  int number_of(const std::string& pipeline, int wished);

  /// Of the runs that were here, those that `number_of` has not given.
  int unused_count() const;

  /// Writes the index and the pipelines of new runs.
  void save() const;

  std::filesystem::path table_file() const { return folder_ / "results.csv"; }
  std::filesystem::path results_of(int run) const { return folder_ / "runs" / std::to_string(run); }
  std::filesystem::path pipeline_of(int run) const { return results_of(run) += ".json"; }
  std::filesystem::path log_of(int run) const { return results_of(run) += ".log"; }

 private:
  using Digests = std::map<std::string, std::string>;  // by path

  struct Record {
    std::string version;
    Digests inputs;
    std::string new_pipeline;
    bool is_used = false;
  };

  bool is_current(const Record& record);
  const std::string& digest_of(const std::string& file);

  std::filesystem::path folder_;
  std::map<int, Record> records_;
  std::multimap<std::string, int> numbers_;  // by identity
  Digests digests_;
};

}  // namespace tawara::sweep

#pragma once

#include <filesystem>
#include <vector>

#include "tawara/parallel/comm.hpp"
#include "tawara/support/archive.hpp"

namespace tawara::fields {

/// All of an HDF5 file but its arrays, which never change once written.
///
/// HDF5 updates its index in place, so a kill in mid-write can spoil the whole file. A checkpoint keeps the
/// outline, which is small, and a run that goes on puts the file back as it was. Every rank makes every call.
class FileOutline : public Stateful {
 public:
  FileOutline(std::filesystem::path file, const Comm& comm) : file_(std::move(file)), comm_(comm) {}

  void add_array(GlobalId first_byte, GlobalId bytes);

  /// The file must have been flushed. Loading throws InputError if it is shorter, or another run's.
  void save_or_load(Archive& archive) override;

  /// Does nothing unless an outline has been loaded since the last call.
  void restore();

 private:
  /// Calls `use(first byte, bytes)` for each stretch between the arrays.
  template <class Use>
  void each_gap(const Use& use) const;
  void read();

  std::filesystem::path file_;
  Comm comm_;
  std::vector<double> arrays_;  // where each begins and ends
  GlobalId length_ = 0;
  std::vector<char> gaps_;
  bool is_loaded_ = false;
};

}  // namespace tawara::fields

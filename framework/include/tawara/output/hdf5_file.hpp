#pragma once

// All inline, so that only the plugins that include this link HDF5.

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>
#include <hdf5.h>

#include "tawara/parallel/comm.hpp"
#include "tawara/support/error.hpp"

namespace tawara {

/// An HDF5 file that all ranks write or read together. A failure throws RunError on all of them.
class Hdf5File {
 public:
  enum class Mode { create, extend, read };

  /// A new file leaves its first `header_bytes`, a power of two from 512, to the caller.
  Hdf5File(std::filesystem::path file, const Comm& comm, Mode mode, std::size_t header_bytes = 0)
      : path_(std::move(file)), comm_(comm), mode_(mode), file_(open(header_bytes)) {
    require(*file_ >= 0);
  }

  /// Writes a dataset whose rows are the ranks' blocks one after another. Returns how many rows.
  template <class T>
  GlobalId write(const std::string& name, const T* block, std::size_t rows, int columns = 1) {
    const GlobalId all_rows = comm_.total(static_cast<GlobalId>(rows));
    const std::array whole{static_cast<hsize_t>(all_rows), static_cast<hsize_t>(columns)};
    const std::array start{static_cast<hsize_t>(comm_.total_before(static_cast<GlobalId>(rows))), hsize_t{0}};
    const std::array own{hsize_t{rows}, whole[1]};
    const int axes = columns > 1 ? 2 : 1;
    const Handle in_file(H5Screate_simple(axes, whole.data(), nullptr));
    const Handle in_memory(H5Screate_simple(axes, own.data(), nullptr));

    const Handle dataset(
        H5Dcreate2(*file_, name.c_str(), type_of<T>(), *in_file, *with_groups(), H5P_DEFAULT, H5P_DEFAULT));
    require(*dataset >= 0);
    H5Sselect_hyperslab(*in_file, H5S_SELECT_SET, start.data(), nullptr, own.data(), nullptr);
    require(H5Dwrite(*dataset, type_of<T>(), *in_memory, *in_file, H5P_DEFAULT, block) >= 0);
    return all_rows;
  }

  /// Where a dataset's values lie in the file.
  GlobalId first_byte_of(const std::string& name) const {
    return static_cast<GlobalId>(H5Dget_offset(*Handle(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT))));
  }

  /// Gives a dataset a further name.
  void link(const std::string& name, const std::string& further) {
    require(H5Lcreate_hard(*file_, name.c_str(), *file_, further.c_str(), *with_groups(), H5P_DEFAULT) >= 0);
  }

  /// One of so many equal parts of a dataset with one column; nothing if there is no such dataset.
  template <class T>
  std::optional<std::vector<T>> read(const std::string& name, int part = 0, int parts = 1) const {
    const Handle dataset(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT));
    if (*dataset < 0) return std::nullopt;
    const Handle in_file(H5Dget_space(*dataset));
    const auto rows = static_cast<hsize_t>(H5Sget_simple_extent_npoints(*in_file));
    const hsize_t start = rows * part / parts, own = rows * (part + 1) / parts - start;
    const Handle in_memory(H5Screate_simple(1, &own, nullptr));
    H5Sselect_hyperslab(*in_file, H5S_SELECT_SET, &start, nullptr, &own, nullptr);
    std::vector<T> values(own);
    require(H5Dread(*dataset, type_of<T>(), *in_memory, *in_file, H5P_DEFAULT, values.data()) >= 0);
    return values;
  }

  /// Leaves the file readable as it stands.
  void flush() { require(H5Fflush(*file_, H5F_SCOPE_GLOBAL) >= 0); }

 private:
  class Handle {
   public:
    explicit Handle(hid_t id) : id_(id) {}
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
    ~Handle() {
      if (id_ >= 0) H5Idec_ref(id_);
    }

    hid_t operator*() const { return id_; }

   private:
    hid_t id_;
  };

  template <class T>
  static hid_t type_of() {
    if constexpr (std::is_same_v<T, char>) return H5T_NATIVE_CHAR;
    if constexpr (std::is_same_v<T, float>) return H5T_NATIVE_FLOAT;
    if constexpr (std::is_same_v<T, double>) return H5T_NATIVE_DOUBLE;
    if constexpr (std::is_same_v<T, GlobalId>) return H5T_NATIVE_INT64;
  }

  static Handle with_groups() {
    Handle properties(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_create_intermediate_group(*properties, 1);
    return properties;
  }

  hid_t open(std::size_t header_bytes) const {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_fapl_mpio(*access, comm_.handle(), MPI_INFO_NULL);
    if (mode_ != Mode::create)
      return H5Fopen(path_.c_str(), mode_ == Mode::read ? H5F_ACC_RDONLY : H5F_ACC_RDWR, *access);
    const Handle creation(H5Pcreate(H5P_FILE_CREATE));
    H5Pset_userblock(*creation, header_bytes);
    return H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, *creation, *access);
  }

  void require(bool succeeded) const {
    if (comm_.all(succeeded)) return;
    if (mode_ == Mode::read) throw RunError(fmt::format("cannot read {}", path_.string()));
    throw RunError(
        fmt::format("cannot write {}. Is the disk full, or the file open elsewhere?", path_.string()));
  }

  std::filesystem::path path_;
  Comm comm_;
  Mode mode_;
  Handle file_;
};

}  // namespace tawara

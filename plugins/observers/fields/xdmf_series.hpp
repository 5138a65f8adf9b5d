#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tawara/output/folder.hpp"
#include "tawara/output/growing_file.hpp"
#include "tawara/output/hdf5_file.hpp"
#include "tawara/output/mesh_blocks.hpp"

#include "file_outline.hpp"

namespace tawara::fields {

/// Nodal arrays through time: an XDMF file that describes them, and an HDF5 file beside it that holds them.
class XdmfSeries : public Stateful {
 public:
  XdmfSeries(const std::string& file, std::vector<std::string> names, const Mesh& mesh, OutputFolder& output);

  /// The values of each named array at the owned nodes.
  void add_frame(GlobalId number, double time, const std::vector<std::vector<float>>& arrays);

  void close();
  void save_or_load(Archive& archive) override;

 private:
  void open();
  void reserve(GlobalId array_bytes) const;
  std::string write_topology();

  template <class T>
  std::string write_item(const std::string& name, const T* block, std::size_t rows, int columns);

  std::vector<std::string> names_;
  const Mesh& mesh_;
  MeshBlocks blocks_;
  GrowingFile xml_;
  std::filesystem::path data_path_;
  FileOutline outline_;
  std::optional<Hdf5File> data_;
  GlobalId frames_ = 0;
  bool only_describes_ = false;  // what an earlier run wrote
  std::string mesh_xml_;
};

}  // namespace tawara::fields

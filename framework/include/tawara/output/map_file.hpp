#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "tawara/mesh/element.hpp"
#include "tawara/support/vec3.hpp"

namespace tawara {

/// Reads back a file that `write_vtu` wrote. Throws InputError for any other file.
class MapFile {
 public:
  explicit MapFile(std::filesystem::path file);

  std::uint64_t node_count() const { return node_count_; }
  const std::vector<std::string>& names() const { return names_; }

  /// Three for each node.
  std::vector<double> coordinates() const { return numbers(mesh_array("Points"), 3); }

  /// One of `names`.
  std::vector<double> array(const std::string& name) const;

  /// The same at some nodes, which ascend, without holding the rest in memory.
  std::vector<Vec3> positions(const std::vector<int>& nodes) const;
  std::vector<double> array(const std::string& name, const std::vector<int>& nodes) const;

  /// Passes all the elements, without their labels, a batch at a time.
  void read_elements(const std::function<void(const std::vector<Element>&)>& take) const;

 private:
  class Block;

  std::uint64_t mesh_array(const std::string& name) const;
  std::uint64_t nodal_array(const std::string& name) const;
  std::vector<double> numbers(std::uint64_t offset, int width, const std::vector<int>* nodes = nullptr) const;
  std::string attribute(const std::string& tag, const std::string& name) const;
  std::uint64_t whole_number(const std::string& text) const;
  [[noreturn]] void refuse(const std::string& why) const;

  std::filesystem::path file_;
  std::uint64_t data_start_ = 0;
  std::uint64_t data_size_ = 0;
  std::uint64_t node_count_ = 0;
  std::map<std::string, std::uint64_t> mesh_offsets_;
  std::vector<std::string> names_;
  std::vector<std::uint64_t> offsets_;
};

/// Throws InputError, saying how they differ, unless the maps are on one mesh.
void require_same_nodes(const MapFile& reference, const MapFile& other);

}  // namespace tawara

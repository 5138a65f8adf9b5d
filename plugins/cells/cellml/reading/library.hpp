#pragma once

#include <memory>

#include "reading/document.hpp"

namespace tawara::cellml {

/// A model's file and those that it imports, each read once.
class Library {
 public:
  const Document& open(const std::filesystem::path& file);

  /// The file that an imported component or units comes from. `depth` counts the steps that led there.
  const Document& source_of(const Document& importer, Element imported, int depth);

  /// The texts of all the files, in the order in which they were opened.
  const std::vector<std::string_view>& texts() const { return texts_; }

 private:
  std::map<std::filesystem::path, std::unique_ptr<Document>> documents_;
  std::vector<std::string_view> texts_;
  std::size_t bytes_ = 0;
};

}  // namespace tawara::cellml

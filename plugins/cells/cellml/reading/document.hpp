#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <pugixml.hpp>

namespace tawara::cellml {

using Element = pugi::xml_node;

inline constexpr std::size_t most_bytes = 64 << 20;  // of all the files of a model together

/// An element's name without its prefix.
std::string_view tag_of(Element element);
std::vector<Element> elements_in(Element parent);
/// The children with this tag that are CellML's own, and not an extension's.
std::vector<Element> cellml_children(Element parent, std::string_view tag);
/// Whatever its prefix, without the spaces around it; empty if there is none.
std::string attribute_of(Element element, std::string_view name);
/// A finite number as CellML writes it, and so with no decimal comma.
std::optional<double> real_in(const std::string& text);

/// One file of CellML 1.0, 1.1 or 2.0.
class Document {
 public:
  struct Connection {
    Element element;
    std::string first, second;
  };

  explicit Document(std::filesystem::path file);

  const std::filesystem::path& file() const { return file_; }
  const std::string& text() const { return text_; }

  /// Throws InputError, led by the file and the element's line.
  [[noreturn]] void refuse(Element element, std::string_view message) const;

  /// An element's `name`, which must be an identifier.
  std::string name_of(Element element) const;

  // An imported component or units is the child of an <import>.
  std::vector<std::string> component_names;  // as they are written
  std::map<std::string, Element> components;
  std::map<std::string, Element> units;
  std::multimap<std::string, std::string> encapsulated;  // by parent
  std::vector<Connection> connections;
  std::multimap<std::string, std::string> terms;  // by id, the ends of the addresses that annotate it

 private:
  [[noreturn]] void refuse_at(std::ptrdiff_t offset, std::string_view message) const;
  void list_definitions(Element parent);
  void list_encapsulation(Element group);
  void list_annotations(Element model);

  std::filesystem::path file_;
  std::string text_;
  pugi::xml_document xml_;
};

inline bool is_imported(Element element) { return tag_of(element.parent()) == "import"; }

}  // namespace tawara::cellml

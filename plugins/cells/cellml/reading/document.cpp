#include "reading/document.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/table.hpp"
#include "tawara/support/text.hpp"

namespace tawara::cellml {
namespace {

constexpr int deepest_element = 500;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

bool is_cellml(Element element) {
  const std::string_view name = element.name();
  const std::size_t colon = name.find(':');
  const std::string key =
      colon == std::string::npos ? "xmlns" : "xmlns:" + std::string(name.substr(0, colon));
  while (!element.empty() && element.attribute(key.c_str()).empty()) element = element.parent();
  const std::string_view space = element.attribute(key.c_str()).value();
  return space == "http://www.cellml.org/cellml/1.0#" || space == "http://www.cellml.org/cellml/1.1#" ||
         space == "http://www.cellml.org/cellml/2.0#";
}

/// What reads the elements may then recurse.
struct DepthCheck : pugi::xml_tree_walker {
  Element too_deep;

  bool for_each(Element& node) override {
    if (depth() > deepest_element) too_deep = node;
    return too_deep.empty();
  }
};

}  // namespace

std::string_view tag_of(Element element) { return without_prefix(element.name()); }

std::vector<Element> elements_in(Element parent) {
  std::vector<Element> elements;
  for (const Element child : parent) {
    if (child.type() == pugi::node_element) elements.push_back(child);
  }
  return elements;
}

std::vector<Element> cellml_children(Element parent, std::string_view tag) {
  std::vector<Element> children;
  for (const Element child : parent) {
    if (tag_of(child) == tag && is_cellml(child)) children.push_back(child);
  }
  return children;
}

std::string attribute_of(Element element, std::string_view name) {
  pugi::xml_attribute found;
  for (const pugi::xml_attribute attribute : element.attributes()) {
    if (attribute.name() == name || (found.empty() && without_prefix(attribute.name()) == name))
      found = attribute;
  }
  return std::string(trimmed(found.value()));
}

std::optional<double> real_in(const std::string& text) {
  return text.find_first_not_of("0123456789+-.eE") == std::string::npos ? number_in(text) : std::nullopt;
}

Document::Document(std::filesystem::path file) : file_(std::move(file)), text_(read_text(file_, most_bytes)) {
  // The text is UTF-8 by now, whatever it declares. The parser neither expands entities nor fetches anything.
  const auto parsed = xml_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) refuse_at(parsed.offset, "this is not well-formed XML: " + lowercase(parsed.description()));
  DepthCheck check;
  if (!xml_.traverse(check))
    refuse(check.too_deep, fmt::format("elements nest more than {} deep", deepest_element));
  const Element model = xml_.document_element();
  if (tag_of(model) != "model" || !is_cellml(model)) {
    refuse(model, "expected a <model> in the namespace of CellML 1.0, 1.1 or 2.0");
  }

  list_definitions(model);
  for (const Element imports : cellml_children(model, "import")) list_definitions(imports);
  for (const Element group : cellml_children(model, "encapsulation")) list_encapsulation(group);
  for (const Element group : cellml_children(model, "group")) {
    for (const Element relation : cellml_children(group, "relationship_ref")) {
      if (attribute_of(relation, "relationship") == "encapsulation") list_encapsulation(group);
    }
  }
  for (const Element connection : cellml_children(model, "connection")) {
    const std::vector<Element> pair = cellml_children(connection, "map_components");
    const Element ends = pair.empty() ? connection : pair[0];
    connections.push_back({connection, attribute_of(ends, "component_1"), attribute_of(ends, "component_2")});
  }
  list_annotations(model);
}

void Document::list_definitions(Element parent) {
  for (const auto& [tag, list] : {std::pair{"component", &components}, {"units", &units}}) {
    for (const Element element : cellml_children(parent, tag)) {
      const std::string name = name_of(element);
      if (!list->emplace(name, element).second)
        refuse(element, fmt::format("{} {} is defined twice", tag, name));
      if (list == &components) component_names.push_back(name);
    }
  }
}

void Document::list_encapsulation(Element group) {
  for (const Element child : cellml_children(group, "component_ref")) {
    encapsulated.emplace(attribute_of(group, "component"), attribute_of(child, "component"));
    list_encapsulation(child);
  }
}

void Document::list_annotations(Element model) {
  const auto ending = [](const std::string& address) { return address.substr(address.rfind('#') + 1); };
  for (const Element child : elements_in(model)) {
    if (tag_of(model) == "Description" && tag_of(child) == "is") {
      terms.emplace(ending(attribute_of(model, "about")), ending(attribute_of(child, "resource")));
    }
    if (tag_of(child) != "math") list_annotations(child);
  }
}

std::string Document::name_of(Element element) const {
  std::string name = attribute_of(element, "name");
  const auto is_allowed = [](unsigned char c) { return c < 128 && (std::isalnum(c) != 0 || c == '_'); };
  if (name.empty() || !std::all_of(name.begin(), name.end(), is_allowed)) {
    refuse(element, fmt::format(R"(the name "{}" of a {} must be made of letters, digits and underscores)",
                                name, tag_of(element)));
  }
  return name;
}

void Document::refuse(Element element, std::string_view message) const {
  refuse_at(element.offset_debug(), message);
}

void Document::refuse_at(std::ptrdiff_t offset, std::string_view message) const {
  const std::string_view before = std::string_view(text_).substr(0, std::max<std::ptrdiff_t>(offset, 0));
  throw InputError("file", fmt::format("{}:{}: {}", file_.string(),
                                       std::count(before.begin(), before.end(), '\n') + 1, message));
}

}  // namespace tawara::cellml

#include <fmt/core.h>

#include "tawara/coupling/coupling.hpp"
#include "tawara/support/text.hpp"

namespace tawara {

void Domains::add(std::string name, const Mesh& mesh, Domain* domain) {
  entries_.push_back({std::move(name), &mesh, domain});
}

const Mesh& Domains::mesh(const std::string& name, const std::string& key) const {
  return *find(name, key).mesh;
}

Domain& Domains::simulated(const std::string& name, const std::string& key) const {
  Domain* domain = find(name, key).domain;
  if (domain == nullptr)
    throw InputError(key, fmt::format(R"(the domain "{}" is only a mesh. Give it a "tissue".)", name));
  return *domain;
}

const Domains::Entry& Domains::find(const std::string& name, const std::string& key) const {
  std::vector<std::string> names;
  for (const Entry& entry : entries_) {
    if (entry.name == name) return entry;
    names.push_back(entry.name);
  }
  throw InputError(key, fmt::format(R"(there is no domain "{}". {})", name, suggestion(name, names)));
}

}  // namespace tawara

#include "tawara/output/summary.hpp"

#include "input/document.hpp"

namespace tawara {

Summary::Summary() : root_(std::make_unique<Json>(Json::object())) {}
Summary::Summary(Summary&&) noexcept = default;
Summary& Summary::operator=(Summary&&) noexcept = default;
Summary::~Summary() = default;

void Summary::set(const Path& path, double number) { at(path) = number; }
void Summary::set(const Path& path, GlobalId number) { at(path) = number; }
void Summary::set(const Path& path, const std::string& text) { at(path) = text; }
void Summary::set(const Path& path, const std::vector<double>& numbers) { at(path) = numbers; }
void Summary::set(const Path& path, const std::vector<std::string>& texts) { at(path) = texts; }
void Summary::set(const Path& path, const Summary& section) { at(path).update(*section.root_); }

std::string Summary::json() const {
  return root_->dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json& Summary::at(const Path& path) {
  Json* value = root_.get();
  for (const std::string& key : path) value = &(*value)[key];
  return *value;
}

}  // namespace tawara

#pragma once

#include <memory>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "tawara/support/index.hpp"

namespace tawara {

/// The contents of summary.json. A number that is not finite is written as null, meaning "never" or "none".
class Summary {
 public:
  using Path = std::vector<std::string>;

  Summary();
  Summary(Summary&&) noexcept;
  Summary& operator=(Summary&&) noexcept;
  ~Summary();

  void set(const Path& path, double number);
  void set(const Path& path, GlobalId number);
  void set(const Path& path, int number) { set(path, GlobalId{number}); }
  void set(const Path& path, const std::string& text);
  void set(const Path& path, const std::vector<double>& numbers);
  void set(const Path& path, const std::vector<std::string>& texts);
  void set(const Path& path, const Summary& section);

  std::string json() const;

 private:
  nlohmann::ordered_json& at(const Path& path);

  std::unique_ptr<nlohmann::ordered_json> root_;
};

}  // namespace tawara

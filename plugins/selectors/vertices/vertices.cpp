#include <algorithm>
#include <cmath>
#include <iostream>
#include <sstream>

#include <fmt/core.h>

#include "tawara/mesh/selector.hpp"
#include "tawara/plugin/plugin.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/log.hpp"
#include "tawara/support/table.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

constexpr std::uintmax_t vertex_file_limit = 1U << 30U;
constexpr double beyond_any_number = 1e15;

/// Spreadsheets and NumPy add quotes, separators, decimals and exponents.
std::optional<GlobalId> whole_number_in(const std::string& cell) {
  const double number = number_in(cell).value_or(NAN);
  const bool is_ambiguous = cell.find(',') != std::string::npos || may_be_grouped(cell, '.');
  if (is_ambiguous || !(std::abs(number) < beyond_any_number) || number != std::floor(number))
    return std::nullopt;
  return static_cast<GlobalId>(number);
}

/// Not so what stands for a missing number, such as "nan".
bool may_be_title(const std::string& line) {
  return line.find_first_of("0123456789#") == std::string::npos && line != "n/a" && !number_in(line);
}

struct Entry {
  int line;
  GlobalId number;
};

bool may_begin_with_count(const std::vector<Entry>& entries) {
  return entries.size() > 1 && entries[0].number == count(entries) - 1 && entries[0].line < entries[1].line;
}

/// Whether each line has two numbers, of which the first count up from 0 or 1.
bool may_number_its_rows(const std::vector<Entry>& entries) {
  if (entries.size() < 4 || entries.size() % 2 == 1 || entries[0].number > 1) return false;
  for (int k = 0; k < count(entries); k += 2) {
    const bool is_a_row =
        entries[k].line == entries[k + 1].line && (k == 0 || entries[k - 1].line < entries[k].line);
    if (!is_a_row || entries[k].number != entries[0].number + k / 2) return false;
  }
  return true;
}

void warn_if_ambiguous(const std::vector<Entry>& entries, const std::filesystem::path& file) {
  const auto warn = [&](const char* doubt) {
    // A selector is not given the run's log.
    Log(&std::cerr).warn(fmt::format("{}, line {}: {}", file.string(), entries[0].line, doubt));
  };
  if (lowercase(file.extension().string()) == ".vtx" && may_begin_with_count(entries))
    warn(R"(the first number is taken as a node. If it counts those that follow, put "intra" after it.)");
  if (may_number_its_rows(entries))
    warn("both columns are taken as nodes. If the first numbers the rows, delete it.");
}

/// The node numbers in a file, sorted. openCARP's header is a count, then "intra" or "extra".
std::vector<GlobalId> read_vertices(const std::filesystem::path& file, GlobalId node_count) {
  std::istringstream text(read_text(file, vertex_file_limit));
  std::vector<Entry> numbers;
  std::optional<GlobalId> announced;
  int line_number = 0;
  const auto refusal = [&](int line, const std::string& why) {
    return InputError(fmt::format("{}, line {}: {}", file.string(), line, why));
  };
  for (std::string line; std::getline(text, line);) {
    ++line_number;
    if (is_comment(line)) continue;
    // A line that still begins with # is a spreadsheet's error.
    line = std::string(trimmed(line));
    line = lowercase(line.substr(0, line.find('#', 1)));
    if (numbers.empty() && !announced && may_be_title(line)) continue;
    std::istringstream words(line);
    for (std::string word; words >> word;) {
      word.erase(std::remove(word.begin(), word.end(), '"'), word.end());
      word.erase(word.find_last_not_of(",;") + 1);
      if (word.empty()) continue;
      if ((word == "intra" || word == "extra") && numbers.size() == 1 && !announced) {
        announced = numbers[0].number;
        numbers.clear();
      } else if (const std::optional<GlobalId> number = whole_number_in(word)) {
        numbers.push_back({line_number, *number});
      } else {
        throw refusal(line_number, fmt::format("\"{:.40}\" is not a node number.", word));
      }
    }
  }
  if (announced && *announced != count(numbers)) {
    throw refusal(line_number,
                  fmt::format("the header promises {} nodes, but {} follow.", *announced, numbers.size()));
  }
  if (!announced) warn_if_ambiguous(numbers, file);

  std::vector<GlobalId> ids;
  for (const auto& [line, id] : numbers) {
    if (id < 0 || id >= node_count) {
      throw refusal(line, fmt::format("there is no node {}; the mesh has 0 to {}.", id, node_count - 1));
    }
    ids.push_back(id);
  }
  std::sort(ids.begin(), ids.end());
  return ids;
}

class VertexSelector : public Selector {
 public:
  struct Options {
    std::filesystem::path file;

    void declare(Parameters& p) {
      p.add("file", file, "Node numbers from 0, plain or with the header of an openCARP .vtx file");
    }
  };

  VertexSelector(const Options& options, const Context& context)
      : mesh_(context.mesh), source_numbers_(mesh_.field(field_name::source_node)) {
    if (source_numbers_ != nullptr && source_numbers_->on != Field::On::nodes) source_numbers_ = nullptr;
    GlobalId highest = 0;
    for (int node = 0; node < mesh_.owned_node_count(); ++node) highest = std::max(highest, number_of(node));
    const auto node_count = static_cast<GlobalId>(mesh_.comm().max(static_cast<double>(highest))) + 1;
    mesh_.comm().on_root([&] { listed_ = read_vertices(options.file, node_count); });
    mesh_.comm().broadcast(listed_);
  }

  Selection nodes() const override {
    return nodes_that(mesh_, [&](int node) { return is_listed(node); });
  }

  Selection elements() const override {
    return elements_that(mesh_, [&](int index) {
      const Element element = mesh_.element(index);
      return std::all_of(element.begin(), element.end(), [&](int node) { return is_listed(node); });
    });
  }

 private:
  GlobalId number_of(int node) const {
    if (source_numbers_ == nullptr) return mesh_.node_id(node);
    // A mesh file may bring a field of this name that holds anything.
    const double number = source_numbers_->at(node);
    return std::abs(number) < beyond_any_number ? static_cast<GlobalId>(number) : -1;
  }

  bool is_listed(int node) const {
    return std::binary_search(listed_.begin(), listed_.end(), number_of(node));
  }

  const Mesh& mesh_;
  const Field* source_numbers_;
  std::vector<GlobalId> listed_;
};

}  // namespace
}  // namespace tawara

TAWARA_PLUGIN(tawara::VertexSelector, "vertices",
              "The nodes that a file lists, and the elements made only of those.")

#include "tawara/output/folder.hpp"

#include <algorithm>
#include <fstream>
#include <optional>
#include <set>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"
#include "tawara/support/text.hpp"

#include "input/document.hpp"
#include "output/folder_lock.hpp"

namespace tawara {
namespace {

namespace fs = std::filesystem;

/// A colon would be misread in an XDMF reference.
bool is_plain_name(const std::string& name) {
  return !name.empty() && name[0] != '.' &&
         name.find_first_of(std::string("/\\:\n\0", 5)) == std::string::npos;
}

/// A file of the folder or of one of its subfolders.
bool is_inside(const std::string& name) {
  const std::size_t slash = name.find('/');
  return is_plain_name(name.substr(0, slash)) && is_plain_name(name.substr(slash + 1));
}

/// Lists a run's files from its start, since a run that is killed leaves no summary.
constexpr const char* file_list = ".tawara-files";

std::set<std::string> files_of_earlier_run(const fs::path& folder) {
  std::set<std::string> names;
  std::ifstream list(folder / file_list);
  for (std::string name; std::getline(list, name);) {
    if (is_inside(name)) names.insert(name);
  }
  // A copy of the folder may lack the hidden list.
  const Json summary = Json::parse(std::ifstream(folder / OutputFolder::summary_file), nullptr, false);
  if (!summary.contains("files")) return names;
  for (const Json& name : summary["files"]) {
    if (name.is_string() && is_inside(name)) names.insert(name);
  }
  return names;
}

void remove_earlier_run(const fs::path& folder, const std::vector<std::string>& claimed, bool overwrite) {
  const std::set<std::string> earlier = files_of_earlier_run(folder);
  for (const std::string& name : claimed) {
    if (earlier.count(name) > 0 || !fs::exists(folder / name)) continue;
    throw InputError::placed(
        fmt::format("{} already exists, and no run wrote it. Choose another --out, or move it.",
                    (folder / name).string()));
  }
  for (const std::string& name : earlier) {
    if (!overwrite && fs::exists(folder / name)) {
      throw InputError::placed(fmt::format("{} already exists. Choose another --out, or add --overwrite.",
                                           (folder / name).string()));
    }
    fs::remove(folder / name);
  }
  for (const std::string& name : earlier) {
    std::error_code not_empty;
    if (fs::path(name).has_parent_path()) fs::remove((folder / name).parent_path(), not_empty);
  }
}

}  // namespace

struct OutputFolder::Shared {
  fs::path top;
  Comm comm;
  std::vector<std::string> claimed{summary_file};
  std::vector<std::string> taken{summary_file};  // those, and the reserved ones
  std::optional<FolderLock> lock;
  bool wants_checkpoint = false;

  Shared(fs::path folder, const Comm& ranks) : top(std::move(folder)), comm(ranks) {}

  void list_files() const {
    try {
      write_whole_file(top / file_list, join(taken, "\n") + "\n");
      for (const std::string& name : taken) fs::create_directories((top / name).parent_path());
    } catch (const fs::filesystem_error& error) {
      throw InputError::placed(
          fmt::format("cannot make {}: {}", error.path1().string(), error.code().message()));
    }
  }
};

OutputFolder::OutputFolder(fs::path path, const Comm& comm)
    : path_(std::move(path)), shared_(std::make_shared<Shared>(path_, comm)) {}

OutputFolder OutputFolder::subfolder(const std::string& name) const {
  if (!is_plain_name(name) || name.find('.') != std::string::npos)
    throw InputError("the name becomes a folder's, so it cannot be empty or hold any of . / \\ :");
  OutputFolder inner = *this;
  inner.path_ /= name;
  inner.prefix_ += name + "/";
  return inner;
}

const std::vector<std::string>& OutputFolder::claimed() const { return shared_->claimed; }

fs::path OutputFolder::claim(const std::string& name, const std::string& extension) {
  fs::path file = reserve(name, extension);
  shared_->claimed.push_back(shared_->taken.back());
  return file;
}

fs::path OutputFolder::reserve(const std::string& name, const std::string& extension) {
  if (!is_plain_name(name) || fs::path(name).extension() != extension) {
    throw InputError("file",
                     fmt::format("must be a plain file name that ends in {}, with no folder.", extension));
  }
  std::vector<std::string>& taken = shared_->taken;
  if (std::find(taken.begin(), taken.end(), prefix_ + name) != taken.end()) {
    throw InputError(
        fmt::format(R"(would write {}, as something before it does. Give it another "file".)", name));
  }
  taken.push_back(prefix_ + name);
  return path_ / name;
}

void OutputFolder::open(bool overwrite) const {
  shared_->comm.on_root([&] {
    shared_->lock.emplace(shared_->top, 0);
    remove_earlier_run(shared_->top, shared_->taken, overwrite);
    shared_->list_files();
  });
}

void OutputFolder::reopen() const {
  // The ranks of a run whose launcher was killed take a moment to follow it.
  constexpr double patience_s = 5;
  shared_->comm.on_root([&] {
    shared_->lock.emplace(shared_->top, patience_s);
    shared_->list_files();
    fs::remove(shared_->top / summary_file);
  });
}

void OutputFolder::request_checkpoint() { shared_->wants_checkpoint = true; }

bool OutputFolder::take_checkpoint_request() { return std::exchange(shared_->wants_checkpoint, false); }

}  // namespace tawara

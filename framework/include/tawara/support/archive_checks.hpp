#pragma once

#include "tawara/support/archive.hpp"
#include "tawara/support/error.hpp"

namespace tawara {

/// Saves a number that the rest of a state depends on. Loading throws InputError if it was another.
inline void save_or_check_count(Archive& archive, const std::string& name, int ours,
                                const std::string& otherwise) {
  int stored = ours;
  archive.number(name, stored);
  if (stored != ours) throw InputError("it is of " + otherwise);
}

/// For an entry that earlier releases did not save. If it is missing, the values stay and false is returned.
inline bool save_or_load_if_present(Archive& archive, const std::string& name, std::vector<double>& values) {
  try {
    archive.shared(name, values);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace tawara

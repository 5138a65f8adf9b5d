#pragma once

#include <filesystem>

#include "tawara/parallel/comm.hpp"
#include "tawara/support/archive.hpp"

namespace tawara {

/// For a file that a resumed run goes on with: saves a mark of the end of a stretch that will not change.
/// Loading throws InputError if the file is shorter, or has other bytes there.
void save_or_check_earlier_part(Archive& archive, const Comm& comm, const std::filesystem::path& file,
                                GlobalId first_byte, GlobalId end);

}  // namespace tawara

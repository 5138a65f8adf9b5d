#include "tawara/output/earlier_part.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "tawara/support/archive_checks.hpp"
#include "tawara/support/files.hpp"

#include "support/digest.hpp"

namespace tawara {

void save_or_check_earlier_part(Archive& archive, const Comm& comm, const std::filesystem::path& file,
                                GlobalId first_byte, GlobalId end) {
  // Whatever is put in or taken out before these moves them.
  const GlobalId bytes = std::min<GlobalId>(end - first_byte, 65536);
  std::vector<double> ours(1);
  comm.on_root([&] {
    if (archive.is_loading()) require_earlier_part(file, end);
    Digest digest;
    digest.add(file, end - bytes, bytes);
    ours[0] = digest.as_number();
  });
  comm.broadcast(ours);
  std::vector<double> stored = ours;
  if (save_or_load_if_present(archive, "mark", stored) && stored != ours)
    throw InputError(fmt::format("the earlier part of {} has been changed", file.string()));
}

}  // namespace tawara

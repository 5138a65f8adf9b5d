#include "tawara/output/growing_file.hpp"

#include <cerrno>
#include <cstring>

#include <fmt/core.h>

#include "tawara/output/earlier_part.hpp"
#include "tawara/support/error.hpp"

namespace tawara {

GrowingFile::GrowingFile(std::filesystem::path file, const Comm& comm, std::string footer)
    : file_(std::move(file)), comm_(comm), footer_(std::move(footer)) {}

void GrowingFile::append(std::string_view text) {
  comm_.on_root([&] {
    if (!stream_.is_open()) {
      if (length_ > 0) std::filesystem::resize_file(file_, length_);
      stream_.open(file_, length_ > 0 ? std::ios::binary | std::ios::in : std::ios::binary);
    }
    stream_.seekp(length_) << text << footer_ << std::flush;
    if (!stream_) throw RunError(fmt::format("cannot write {}: {}", file_.string(), std::strerror(errno)));
    length_ += static_cast<GlobalId>(text.size());
  });
  comm_.broadcast(length_);
}

void GrowingFile::save_or_load(Archive& archive) {
  archive.number("length", length_);
  if (archive.is_loading() && stream_.is_open()) stream_.close();
  save_or_check_earlier_part(archive, comm_, file_, 0, length_);
}

}  // namespace tawara

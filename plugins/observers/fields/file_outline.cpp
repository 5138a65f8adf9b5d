#include "file_outline.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <utility>

#include <fmt/core.h>

#include "tawara/output/earlier_part.hpp"
#include "tawara/support/error.hpp"

namespace tawara::fields {

void FileOutline::add_array(GlobalId first_byte, GlobalId bytes) {
  if (bytes == 0) return;
  const auto first = static_cast<double>(first_byte);
  arrays_.insert(std::upper_bound(arrays_.begin(), arrays_.end(), first),
                 {first, static_cast<double>(first_byte + bytes)});
}

template <class Use>
void FileOutline::each_gap(const Use& use) const {
  for (int k = 0; k <= count(arrays_); k += 2) {
    const GlobalId first = k > 0 ? static_cast<GlobalId>(arrays_[k - 1]) : 0;
    const GlobalId end = k < count(arrays_) ? static_cast<GlobalId>(arrays_[k]) : length_;
    if (end > first) use(first, end - first);
  }
}

void FileOutline::read() {
  comm_.on_root([&] {
    std::ifstream stream(file_, std::ios::binary | std::ios::ate);
    length_ = stream.tellg();
    gaps_.clear();
    each_gap([&](GlobalId first, GlobalId bytes) {
      gaps_.resize(gaps_.size() + bytes);
      stream.seekg(first).read(&gaps_[gaps_.size() - bytes], bytes);
    });
    if (!stream) throw RunError(fmt::format("cannot read {}", file_.string()));
  });
  comm_.broadcast(length_);
  comm_.broadcast(gaps_);
}

void FileOutline::save_or_load(Archive& archive) {
  if (!archive.is_loading() && !is_loaded_ && !arrays_.empty()) read();
  archive.number("length", length_);
  archive.shared("arrays", arrays_);
  if (!arrays_.empty()) {
    save_or_check_earlier_part(archive, comm_, file_, static_cast<GlobalId>(arrays_.end()[-2]),
                               static_cast<GlobalId>(arrays_.back()));
  }

  // An archive holds numbers, which take four bytes each exactly.
  std::vector<std::uint32_t> words((gaps_.size() + 3) / 4);
  std::copy(gaps_.begin(), gaps_.end(), reinterpret_cast<char*>(words.data()));
  std::vector<double> numbers(words.begin(), words.end());
  archive.shared("gaps", numbers);
  if (!archive.is_loading()) return;
  words.assign(numbers.begin(), numbers.end());
  const char* bytes = reinterpret_cast<const char*>(words.data());
  gaps_.assign(bytes, bytes + 4 * words.size());

  is_loaded_ = !arrays_.empty();
}

void FileOutline::restore() {
  if (!std::exchange(is_loaded_, false)) return;
  comm_.on_root([&] {
    std::error_code failure;
    std::filesystem::resize_file(file_, length_, failure);
    std::ofstream stream(file_, std::ios::binary | std::ios::in);
    const char* next = gaps_.data();
    each_gap([&](GlobalId first, GlobalId bytes) {
      stream.seekp(first).write(next, bytes);
      next += bytes;
    });
    if (failure || !stream.flush()) throw RunError(fmt::format("cannot write {}", file_.string()));
  });
}

}  // namespace tawara::fields

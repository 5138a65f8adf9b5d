#pragma once

#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/core.h>

#include "tawara/support/binary_numbers.hpp"
#include "tawara/support/vec3.hpp"

namespace tawara {

/// An array of a file, which remembers where it stood so that an item can be blamed later.
struct Numbers {
  enum class Layout { words, fixed_width, packed };

  std::vector<double> values;
  std::size_t start = 0;
  Layout layout = Layout::packed;
  std::size_t width = 0;
};

/// Whether a number is whole and fits an int.
inline bool is_int(double x) { return std::abs(x) <= std::numeric_limits<int>::max() && x == std::trunc(x); }

/// A cursor in a file of words, binary numbers or both. Copies share the bytes.
///
/// It never reads past the end, and its errors give the file and the line or, in binary files, the byte.
/// Each `what` ends the sentence "expected ...".
class Scanner {
 public:
  Scanner(std::string name, std::string bytes);

  const std::string& name() const { return name_; }
  std::string_view bytes() const { return *bytes_; }
  std::size_t position() const { return at_; }
  std::size_t left() const { return end_ - at_; }
  Scanner part(std::size_t from, std::size_t to) const;

  /// From now on, skips from # to the end of a line.
  void allow_comments() { has_comments_ = true; }

  /// How numbers are stored from here on. Words are always text.
  void set_encoding(Encoding encoding);
  Encoding encoding() const { return encoding_; }

  /// Skips blanks and comments, and says whether a word follows.
  bool has_word();
  std::string_view word(const char* what);
  /// Takes the next word if it is this one, in any letter case.
  bool accept(std::string_view keyword);
  void expect(std::string_view keyword);
  /// The rest of this line, trimmed. Takes the line's end too.
  std::string_view line();

  /// Between these calls, words come only from one line: the next that is not blank.
  void start_row(const char* what);
  void start_row_here() { is_in_row_ = true; }
  void skip_rest_of_row();
  void end_row();
  void expect_end(int announced_rows);

  std::string_view take(std::size_t size, const char* what);
  double number(const char* what, NumberType type = NumberType::float64);
  int integer(const char* what, NumberType type = NumberType::int32);
  /// Of a label or an entity, from 0 to 3.
  int dimension();
  double coordinate(NumberType type = NumberType::float64);
  Vec3 point(int dimension = 3, NumberType type = NumberType::float64);
  /// A node's place from 0, in a file that counts from `first`.
  int node(int node_count, int first, NumberType type = NumberType::int32);

  /// How many items follow. Refuses more than the rest of the file can hold.
  int count(const char* items, std::size_t least_bytes_each, NumberType type = NumberType::int32);
  void require_room(double item_count, const char* items, std::size_t least_bytes_each) const;
  Numbers numbers(std::size_t how_many, NumberType type);

  /// These blame the last thing read, a given byte, and an item of an array.
  template <class... Values>
  [[noreturn]] void fail(const char* why, const Values&... values) const {
    refuse(last_, why, fmt::make_format_args(values...));
  }
  template <class... Values>
  [[noreturn]] void fail_at(std::size_t byte, const char* why, const Values&... values) const {
    refuse(byte, why, fmt::make_format_args(values...));
  }
  template <class... Values>
  [[noreturn]] void fail_in(const Numbers& array, std::size_t item, const char* why,
                            const Values&... values) const {
    refuse(position_of(array, item), why, fmt::make_format_args(values...));
  }

 private:
  [[noreturn]] void refuse(std::size_t byte, const char* why, fmt::format_args values) const;
  std::size_t position_of(const Numbers& array, std::size_t item) const;
  bool ends_word(std::size_t at) const;
  double unusual_number(const char* what);

  std::string name_;
  std::shared_ptr<const std::string> bytes_;
  const char* data_;
  std::size_t at_ = 0;
  std::size_t last_ = 0;
  std::size_t end_;
  Encoding encoding_ = Encoding::text;
  bool is_binary_ = false;
  bool has_comments_ = false;
  bool is_in_row_ = false;
};

/// By any name that VTK or PLY has for it.
std::optional<NumberType> number_type(std::string_view name);

bool same_letters(std::string_view a, std::string_view b);

/// A file's text in quotes, made short and harmless for a message.
std::string shown(std::string_view text);

}  // namespace tawara

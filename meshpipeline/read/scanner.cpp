#include "scanner.hpp"

#include <charconv>
#include <cstdlib>
#include <utility>

#include "tawara/support/error.hpp"
#include "tawara/support/text.hpp"

namespace tawara {
namespace {

bool is_line_end(char c) { return c == '\n' || c == '\r'; }
bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

bool same_letters(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

std::string shown(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string safe = "\"";
  for (const char c : text.substr(0, longest)) {
    safe +=
        c >= ' ' && c <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
  }
  return safe + (text.size() > longest ? "...\"" : "\"");
}

std::optional<NumberType> number_type(std::string_view name) {
  constexpr std::array<std::array<std::string_view, 4>, 10> names{{{"int8", "char", "signed_char"},
                                                                   {"uint8", "uchar", "unsigned_char"},
                                                                   {"int16", "short"},
                                                                   {"uint16", "ushort", "unsigned_short"},
                                                                   {"int32", "int", "vtkidtype"},
                                                                   {"uint32", "uint", "unsigned_int"},
                                                                   {"int64", "long"},
                                                                   {"uint64", "unsigned_long"},
                                                                   {"float32", "float"},
                                                                   {"float64", "double"}}};
  if (same_letters(name.substr(0, 7), "vtktype")) name.remove_prefix(7);
  for (std::size_t type = 0; type < names.size() && !name.empty(); ++type) {
    for (const std::string_view known : names[type]) {
      if (same_letters(name, known)) return static_cast<NumberType>(type);
    }
  }
  return std::nullopt;
}

Scanner::Scanner(std::string name, std::string bytes)
    : name_(std::move(name)),
      bytes_(std::make_shared<const std::string>(std::move(bytes))),
      data_(bytes_->data()),
      end_(bytes_->size()) {}

Scanner Scanner::part(std::size_t from, std::size_t to) const {
  Scanner part = *this;
  part.end_ = std::min(to, bytes_->size());
  part.at_ = part.last_ = std::min(from, part.end_);
  return part;
}

void Scanner::set_encoding(Encoding encoding) {
  encoding_ = encoding;
  is_binary_ = is_binary_ || encoding != Encoding::text;
}

bool Scanner::has_word() {
  for (; at_ < end_; ++at_) {
    if (has_comments_ && data_[at_] == '#') {
      while (at_ < end_ && !is_line_end(data_[at_])) ++at_;
      if (at_ == end_) break;
    }
    if (!is_blank(data_[at_])) return true;
    if (is_in_row_ && is_line_end(data_[at_])) break;
  }
  return false;
}

bool Scanner::ends_word(std::size_t at) const {
  return at == end_ || is_blank(data_[at]) || (has_comments_ && data_[at] == '#');
}

std::string_view Scanner::word(const char* what) {
  if (!has_word()) {
    fail("expected {}, but {}", what,
         at_ < end_              ? "the line ends."
         : end_ < bytes_->size() ? "the array ends."
                                 : "the file ends. Is it cut short?");
  }
  for (last_ = at_; !ends_word(at_);) ++at_;
  return {data_ + last_, at_ - last_};
}

bool Scanner::accept(std::string_view keyword) {
  const std::size_t before = at_;
  if (has_word() && left() >= keyword.size() && ends_word(at_ + keyword.size()) &&
      same_letters({data_ + at_, keyword.size()}, keyword)) {
    last_ = at_;
    at_ += keyword.size();
    return true;
  }
  at_ = before;
  return false;
}

void Scanner::expect(std::string_view keyword) {
  if (!accept(keyword))
    fail("expected {}, but found {}.", keyword, shown(word(std::string(keyword).c_str())));
}

std::string_view Scanner::line() {
  const std::size_t start = at_;
  while (at_ < end_ && !is_line_end(data_[at_])) ++at_;
  const std::string_view text(data_ + start, at_ - start);
  if (left() > 1 && data_[at_] == '\r' && data_[at_ + 1] == '\n') ++at_;
  if (at_ < end_) ++at_;
  return trimmed(text);
}

void Scanner::start_row(const char* what) {
  if (!has_word()) fail("expected {}, but the file ends. Is it cut short?", what);
  last_ = at_;
  is_in_row_ = true;
}

void Scanner::skip_rest_of_row() {
  while (at_ < end_ && !is_line_end(data_[at_])) ++at_;
  is_in_row_ = false;
}

void Scanner::end_row() {
  if (has_word()) fail("expected the end of the line, but found {}.", shown(word("")));
  is_in_row_ = false;
}

void Scanner::expect_end(int announced_rows) {
  if (has_word()) fail_at(at_, "there are more rows than the {} announced.", announced_rows);
}

std::string_view Scanner::take(std::size_t size, const char* what) {
  last_ = at_;
  if (size > left()) fail("expected {}, but the file ends. Is it cut short?", what);
  at_ += size;
  return {data_ + last_, size};
}

double Scanner::number(const char* what, NumberType type) {
  if (encoding_ != Encoding::text) return decoded(take(size_of(type), what), type, encoding_);
  has_word();

  // Most words of a mesh are small whole numbers.
  std::size_t end = at_;
  std::int64_t whole = 0;
  for (; end < end_ && end - at_ < 15 && data_[end] >= '0' && data_[end] <= '9'; ++end) {
    whole = 10 * whole + (data_[end] - '0');
  }
  auto value = static_cast<double>(whole);
  if (end == at_ || !ends_word(end)) {
    const auto [stop, error] = std::from_chars(data_ + at_, data_ + end_, value);
    end = stop - data_;
    if (error != std::errc() || !ends_word(end)) return unusual_number(what);
  }
  last_ = std::exchange(at_, end);
  return value;
}

/// A leading plus, Fortran's exponent, or a number beyond the range of a double.
double Scanner::unusual_number(const char* what) {
  const std::string_view written = word(what);
  std::string text(written.substr(written[0] == '+' ? 1 : 0));
  std::replace_if(
      text.begin(), text.end(), [](char c) { return lower(c) == 'd'; }, 'e');
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (text.empty() || stop != text.data() + text.size()) {
    const bool has_comma = text.find_first_of(",;") != std::string::npos;
    fail("expected {}, but found {}.{}", what, shown(written),
         has_comma ? " Numbers have a decimal point, and blanks between them." : "");
  }
  return error == std::errc() ? value : std::strtod(text.c_str(), nullptr);
}

int Scanner::integer(const char* what, NumberType type) {
  const double value = number(what, type);
  if (!is_int(value)) fail("expected {}, but found {}.", what, value);
  return static_cast<int>(value);
}

int Scanner::dimension() {
  const int value = integer("a dimension");
  if (value < 0 || value > 3) fail("a dimension cannot be {}.", value);
  return value;
}

double Scanner::coordinate(NumberType type) {
  const double value = number("a coordinate", type);
  if (!std::isfinite(value)) fail("a coordinate is {}.", std::isnan(value) ? "NaN" : "infinite");
  return value;
}

Vec3 Scanner::point(int dimension, NumberType type) {
  Vec3 point;
  for (int axis = 0; axis < dimension; ++axis) point[axis] = coordinate(type);
  return point;
}

int Scanner::node(int node_count, int first, NumberType type) {
  const int number = integer("a node number", type);
  if (number < first || number - first >= node_count) {
    fail("there is no node {}: the mesh has {}, counted from {}.", number, node_count, first);
  }
  return number - first;
}

int Scanner::count(const char* items, std::size_t least_bytes_each, NumberType type) {
  const double value = number("a count", type);
  if (!(value >= 0) || value != std::trunc(value))
    fail("expected the number of {}, but found {}.", items, value);
  require_room(value, items, least_bytes_each);
  if (!is_int(value)) fail("{} {} are more than a mesh can have.", value, items);
  return static_cast<int>(value);
}

void Scanner::require_room(double item_count, const char* items, std::size_t least_bytes_each) const {
  if (item_count * static_cast<double>(least_bytes_each) <= static_cast<double>(left()) + 1) return;
  fail("{} {} are announced, but only {} bytes follow. Is the file cut short, or the count wrong?",
       item_count, items, left());
}

Numbers Scanner::numbers(std::size_t how_many, NumberType type) {
  const bool is_text = encoding_ == Encoding::text;
  require_room(static_cast<double>(how_many), "numbers", is_text ? 2 : size_of(type));
  Numbers array{std::vector<double>(how_many), at_,
                is_text ? Numbers::Layout::words : Numbers::Layout::fixed_width, size_of(type)};
  if (is_text) {
    for (double& value : array.values) value = number("a number");
  } else {
    decode(take(how_many * size_of(type), "an array"), type, encoding_, array.values.data());
  }
  return array;
}

std::size_t Scanner::position_of(const Numbers& array, std::size_t item) const {
  if (array.layout == Numbers::Layout::packed) return array.start;
  if (array.layout == Numbers::Layout::fixed_width) return array.start + item * array.width;
  Scanner again = part(array.start, bytes_->size());
  for (std::size_t passed = 0; passed <= item && again.has_word(); ++passed) again.word("");
  return again.last_;
}

void Scanner::refuse(std::size_t byte, const char* why, fmt::format_args values) const {
  std::size_t line = 1;
  for (std::size_t at = 0; at < std::min(byte, bytes_->size()) && !is_binary_; ++at) {
    if (data_[at] == '\n' || (data_[at] == '\r' && data_[at + 1] != '\n')) ++line;
  }
  throw InputError(fmt::format("{}, {} {}: {}", name_, is_binary_ ? "byte" : "line", is_binary_ ? byte : line,
                               fmt::vformat(why, values)));
}

}  // namespace tawara

#include <algorithm>
#include <sstream>
#include <vector>

#include <fmt/core.h>

#include "tawara/support/error.hpp"
#include "tawara/support/files.hpp"

#include "input/document.hpp"

namespace tawara {
namespace {

// The library's cost grows with the square of a list's or an object's length, and ours with the length of
// keys.
constexpr std::size_t members_limit = 20000;
constexpr std::size_t values_limit = 500000;
constexpr std::size_t key_bytes_limit = 1000;  // of the keys that lead to one value

/// Overwrites comments and trailing commas with spaces, so that lines and columns stay as they were.
void blank_extensions(std::string& text) {
  constexpr auto none = std::string::npos;
  std::size_t comma = none;  // if nothing but blanks has followed it
  char previous = '\0';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (text.compare(i, 2, "//") == 0 || text.compare(i, 2, "/*") == 0) {
      const bool block = text[i + 1] == '*';
      const std::size_t close = block ? text.find("*/", i + 2) : text.find_first_of("\r\n", i);
      if (block && close == none) return;
      const std::size_t end = block ? close + 2 : std::min(close, text.size());
      for (; i < end; ++i) text[i] = text[i] == '\n' ? '\n' : ' ';
      --i;
    } else if (c != ' ' && c != '\t' && c != '\r' && c != '\n') {
      if ((c == '}' || c == ']') && comma != none) text[comma] = ' ';
      comma = c == ',' && previous != '[' && previous != '{' ? i : none;
      previous = c;
      if (c != '"') continue;
      for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
    }
  }
}

/// Follows the parser's events to learn the line of each value and to see a key come twice.
class OriginTracker {
 public:
  OriginTracker(const std::string& text, std::filesystem::path file, Document& document)
      : text_(text), stream_(text), file_(std::move(file)), document_(document) {}

  void parse() {
    document_.root = Json::parse(stream_, [this](int /*depth*/, Json::parse_event_t event, Json& parsed) {
      follow(event, parsed);
      return true;
    });
  }

  [[noreturn]] void refuse(const std::string& message) {
    const std::string source =
        file_.empty() ? "command line" : fmt::format("{}, line {}", file_.string(), line());
    throw InputError::placed(fmt::format("{}: {}", source, message));
  }

 private:
  struct Level {
    JsonPointer at;
    bool is_array;
    std::size_t size = 0;
  };

  void follow(Json::parse_event_t event, const Json& parsed) {
    using Event = Json::parse_event_t;
    if (event == Event::object_end || event == Event::array_end) return levels_.pop_back();
    if (event == Event::key) return begin_member(parsed.get<std::string>());
    if (++values_ > values_limit) refuse(fmt::format("more than {} values in one file.", values_limit));
    if (!levels_.empty() && levels_.back().is_array) {
      if (levels_.back().size == members_limit)
        refuse(fmt::format("more than {} items in one list.", members_limit));
      current_ = levels_.back().at / levels_.back().size++;
    }
    if (event == Event::value) return;
    document_.origins.insert({current_.to_string(), {file_, line()}});
    if (levels_.size() == Document::depth_limit) {
      refuse(fmt::format("nested more than {} levels deep.", Document::depth_limit));
    }
    levels_.push_back({current_, event == Event::array_start});
  }

  void begin_member(const std::string& key) {
    if (++levels_.back().size > members_limit) {
      refuse(fmt::format("more than {} keys in one object.", members_limit));
    }
    current_ = levels_.back().at / key;
    if (current_.to_string().size() > key_bytes_limit)
      refuse(fmt::format("this key and those that lead to it have more than {} bytes.", key_bytes_limit));
    const auto [first, is_new] = document_.origins.insert({current_.to_string(), {file_, line()}});
    if (!is_new) {
      refuse(fmt::format("the key \"{}\" is repeated; it first stands on line {}. Keep one of them.", key,
                         first->second.line));
    }
  }

  int line() {
    const std::streamoff position = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    line_ += static_cast<int>(std::count(text_.begin() + counted_, text_.begin() + position, '\n'));
    counted_ = position;
    return line_;
  }

  const std::string& text_;
  std::istringstream stream_;
  std::filesystem::path file_;
  Document& document_;
  std::vector<Level> levels_;
  JsonPointer current_;
  std::streamoff counted_ = 0;
  int line_ = 1;
  std::size_t values_ = 0;
};

/// The library's message, less its identifier and position, and with the likely slip named.
std::string explained(const std::string& message, const std::filesystem::path& file) {
  if (file.extension() == ".par") return "an openCARP file cannot be run. The manual says how to rewrite it.";
  const std::size_t dash = message.find(" - ");
  std::string cause = message.substr(dash != std::string::npos ? dash + 3 : message.find("] ") + 2, 200);
  // The library stops at the first of a curly quote's three bytes.
  if (cause.find("\xe2'") != std::string::npos)
    return "here is a curly quote, a dash or another typographic mark. Type a plain \" or -.";
  if (cause == "unexpected number literal; expected string literal")
    return "a number stands where a key should. If it follows a decimal comma, write a point.";
  return cause;
}

}  // namespace

Document parse_document(std::string text, const std::filesystem::path& file) {
  blank_extensions(text);
  Document document;
  OriginTracker tracker(text, file, document);
  try {
    tracker.parse();
  } catch (const Json::exception& error) {
    tracker.refuse("not valid JSON: " + explained(error.what(), file));
  }
  return document;
}

Document load_document(const std::filesystem::path& file) {
  return parse_document(read_text(file, Document::size_limit), file);
}

}  // namespace tawara

#pragma once

#include <optional>
#include <string>

#include "tawara/support/error.hpp"

namespace tawara {

/// Lets the rest of a run's results be written after one part has failed.
class FirstFailure {
 public:
  template <class Work>
  void attempt(const Work& work) {
    try {
      work();
    } catch (const RunError& error) {
      if (!message_) message_ = error.what();
    }
  }

  const std::optional<std::string>& message() const { return message_; }

  void throw_if_any() const {
    if (message_) throw RunError(*message_);
  }

 private:
  std::optional<std::string> message_;
};

}  // namespace tawara

#include "support/trial.hpp"

#include <iomanip>
#include <iostream>
#include <sstream>

namespace tawara::test {
namespace {

Exit run_in(const Scratch& scratch, const std::string& pipeline, const Words& changes, int ranks) {
  Words arguments{"run",     scratch.write("input.json", pipeline),
                  "--out",   scratch / "out",
                  "--ranks", std::to_string(ranks)};
  for (const std::string& change : changes) arguments.insert(arguments.end(), {"--set", change});
  Exit exit = call_tawara(arguments);
  // A build without Trilinos skips the tests that print this.
  if (exit.messages.find("needs Trilinos") != std::string::npos) std::cout << exit.messages;
  return exit;
}

}  // namespace

Trial::Trial(const std::string& pipeline, const Words& changes, int ranks)
    : Exit(run_in(*this, pipeline, changes, ranks)), Results(*this / "out") {}

std::string Trial::shipped(const std::string& name) {
  return R"({"include": )" + quoted_json(source_folder() / "pipelines" / (name + ".json")) + "}";
}

testing::AssertionResult Trial::finished() const { return ended_with(*this, 0, {}); }

testing::AssertionResult Trial::refused(const Words& words) const {
  if (std::filesystem::exists(folder()))
    return testing::AssertionFailure() << "results were written\n" << messages;
  return ended_with(*this, 2, words);
}

testing::AssertionResult Trial::failed(const Words& words) const { return ended_with(*this, 1, words); }

testing::AssertionResult ended_with(const Exit& exit, int status, const Words& words) {
  if (exit.status != status)
    return testing::AssertionFailure() << "exit " << exit.status << "\n" << exit.messages;
  for (const std::string& word : words) {
    if (exit.messages.find(word) == std::string::npos) {
      return testing::AssertionFailure() << "no \"" << word << "\" in\n" << exit.messages;
    }
  }
  return testing::AssertionSuccess();
}

std::string quoted_json(const std::string& text) {
  std::ostringstream stream;
  stream << std::quoted(text);
  return stream.str();
}

}  // namespace tawara::test

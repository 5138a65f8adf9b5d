#include <iostream>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "tawara/config.hpp"

#include "commands.hpp"
#include "outcome.hpp"

namespace tawara::cli {
namespace {

class Cli11Command : public Command {
 public:
  explicit Cli11Command(CLI::App& app) : app_(app) {}

  void option(const std::string& name, std::string& value, const std::string& help, bool required) override {
    app_.add_option(name, value, help)->required(required);
  }

  void option(const std::string& name, std::vector<std::string>& values, const std::string& help) override {
    // Read as they come, since CLI11 would take a value in brackets for a list of its own.
    app_.add_option_function<std::string>(
            name, [&values](const std::string& value) { values.push_back(value); }, help)
        ->trigger_on_parse();
  }

  void option(const std::string& name, int& value, const std::string& help, int low, int high) override {
    app_.add_option(name, value, help)->check(CLI::Range(low, high));
  }

  void flag(const std::string& name, bool& value, const std::string& help) override {
    app_.add_flag(name, value, help)->group(help.empty() ? "" : "Options");
  }

 private:
  CLI::App& app_;
};

struct CommandEntry {
  const char* name;
  const char* help;
  Action (*declare)(Command&);
};

constexpr CommandEntry command_entries[] = {
    {"run", "Run a pipeline", run_command},
    {"check", "Check a pipeline, short of time stepping, and say what would run", check_command},
    {"sweep", "Run a pipeline over a grid or a list of values, into one table", sweep_command},
    {"report", "Remake a run's report, or draw its maps and traces as PNG pictures", report_command},
    {"compare", "Measure how the maps of two runs differ", compare_command},
    {"cell", "Pace one cell, and measure its beats or its restitution", cell_command},
    {"tune", "Find the conductivities that give target velocities on a mesh", tune_command},
    {"mesh", "Make tetrahedra from contours, surfaces or a label volume", mesh_command},
    {"list", "List the installed plugins", list_command},
    {"describe", "Show a type's parameters, units and defaults", describe_command},
    {"schema", "Print a JSON Schema of pipelines, for editors", schema_command},
    {"new-plugin", "Write a project for a plugin of your own, with a test", new_plugin_command},
};

int dispatch(int argc, char** argv) {
  CLI::App app("Tawara simulates the heart's electrical activity.", "tawara");
  app.set_version_flag("--version", TAWARA_VERSION);
  app.require_subcommand(0, 1);
  std::vector<std::pair<CLI::App*, Action>> actions;
  for (const CommandEntry& entry : command_entries) {
    CLI::App* subcommand = app.add_subcommand(entry.name, entry.help);
    Cli11Command command(*subcommand);
    actions.emplace_back(subcommand, entry.declare(command));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : wrong_input_status;
  }
  for (const auto& [subcommand, action] : actions) {
    if (subcommand->parsed()) return action({argv, argv + argc});
  }
  std::cerr << app.help();
  return wrong_input_status;
}

}  // namespace
}  // namespace tawara::cli

int main(int argc, char** argv) {
  return tawara::cli::announce(tawara::cli::attempt([&] { return tawara::cli::dispatch(argc, argv); }));
}

#pragma once

#include <functional>
#include <string>
#include <vector>

namespace tawara::cli {

/// A subcommand's options, as much of the argument parser as commands need. It keeps that library's heavy
/// header in one file.
class Command {
 public:
  virtual ~Command() = default;

  /// A name without dashes is positional. A list takes one value each time the option is given.
  virtual void option(const std::string& name, std::string& value, const std::string& help,
                      bool required) = 0;
  virtual void option(const std::string& name, std::vector<std::string>& values, const std::string& help) = 0;
  virtual void option(const std::string& name, int& value, const std::string& help, int low, int high) = 0;

  /// With no help it is hidden.
  virtual void flag(const std::string& name, bool& value, const std::string& help) = 0;
};

/// Does a command's work, given the program's whole command line. Returns the exit status, or throws.
using Action = std::function<int(const std::vector<std::string>& arguments)>;

Action run_command(Command& command);
Action check_command(Command& command);
Action sweep_command(Command& command);
Action report_command(Command& command);
Action compare_command(Command& command);
Action cell_command(Command& command);
Action tune_command(Command& command);
Action mesh_command(Command& command);
Action new_plugin_command(Command& command);
Action list_command(Command& command);
Action describe_command(Command& command);
Action schema_command(Command& command);

}  // namespace tawara::cli

#pragma once

#include <string>
#include <vector>

#include "sweep/cases.hpp"
#include "sweep/figures.hpp"

namespace tawara::sweep {

struct TableLine {
  Case given;
  std::string status;
  std::string reference;
  std::string folder;
  std::vector<std::string> messages;
  std::vector<Figure> errors;
  std::vector<Figure> values;
};

/// With a column for whatever any line has. No text in it can run as a spreadsheet's formula.
std::string csv_of(const std::vector<TableLine>& lines);

}  // namespace tawara::sweep

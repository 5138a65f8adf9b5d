#pragma once

#include <string>
#include <vector>

#include "output/drawing.hpp"
#include "report/listing.hpp"
#include "report/style.hpp"
#include "report/time_table.hpp"

namespace tawara::report {

struct Chart {
  std::string name;     // for a picture's file
  std::string heading;  // shared by the charts of one source
  Drawing drawing;
};

/// One chart for each quantity and ten curves, and one of the twelve leads if they are all there. `file` is
/// the table's path within the results.
std::vector<Chart> charts_of(TimeTable table, const std::filesystem::path& file);

/// Each junction's delay against the time at which the wave reached it, if these are junctions.
std::vector<Chart> charts_of(const Listing& listing);

/// The first beat's activation and APD against distance, if the body is one unbranched cable.
std::vector<Chart> profiles_of(const Body& body);

}  // namespace tawara::report

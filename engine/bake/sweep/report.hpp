#pragma once

#include <span>
#include <string>

#include "bake/sweep/outcome.hpp"
#include "bake/sweep/sweep.hpp"

namespace billow {

/// CSV, with a row for each case.
std::string results_table(const Sweep& sweep, std::span<const Outcome> outcomes);
/// One HTML file that needs no other: the table, plots and a contact sheet.
std::string report_page(const Sweep& sweep, std::span<const Outcome> outcomes);

}  // namespace billow

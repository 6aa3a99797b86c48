#pragma once

#include <algorithm>
#include <memory>

#include "core/progress.hpp"
#include "methods/footprint.hpp"
#include "methods/method.hpp"
#include "methods/smoke_setup.hpp"
#include "parameters/idle_keys.hpp"
#include "parameters/section.hpp"

namespace billow {

enum class SourceUse : std::uint8_t {
  none,
  each_frame,  ///< The method is given a frame of the source with each frame of the target.
  in_advance   ///< The method runs the whole source itself, before its first frame.
};

/// All that the rest of Billow knows about a method. Each method defines one, and
/// `method_list.cpp` lists them. The functions take the settings of the run in question.
struct MethodInfo {
  /// The value of the key `method`, and the name of the section that holds its options.
  std::string_view name;
  /// The heading of its options in the window.
  std::string_view title;
  /// Completes a sentence that begins with its name.
  std::string_view summary;
  /// The window's comparison shows the methods by rising rank.
  int rank = 0;

  /// Declares its options, if it has any. A change of one restarts the method, unless the section
  /// is told that it only invalidates the detail.
  void (*add_parameters)(const Section&, RunSettings&) = nullptr;
  /// The other sections that it depends on: `regions`, or the name of another method.
  std::vector<std::string_view> also_reads{"regions"};

  /// `progress` hears of any long preparation.
  std::unique_ptr<Method> (*make)(const SmokeSetup&, Progress progress) = nullptr;
  /// Its memory is found by making it while a `MemoryLedger` is open. If `make` does more than to
  /// construct it, such as reading files, this does only that.
  void (*measure)(const SmokeSetup&) = nullptr;
  Footprint (*footprint)(const SmokeSetup&) = [](const SmokeSetup& run) {
    return Footprint{run.fine_grid()};
  };
  /// Throws `InputError` if it cannot run with these settings.
  void (*check)(const RunSettings&) = [](const RunSettings&) {};

  /// Marks the keys that it reads in general, but not with these settings.
  void (*mark_idle_keys)(const RunSettings&, IdleKeys&) = [](const RunSettings&, IdleKeys&) {};

  SourceUse (*source_use)(const RunSettings&) = [](const RunSettings&) { return SourceUse::none; };
  /// How many later frames of the target a result depends on.
  int (*look_ahead)(const RunSettings&) = [](const RunSettings&) { return 0; };
  /// The files that it reads. A bake does not resume once they have changed.
  std::vector<std::string> (*input_files)(const RunSettings&) = [](const RunSettings&) {
    return std::vector<std::string>{};
  };

  /// Returns the setting that makes it move its smoke by other means than the flow, if any. Such
  /// smoke cannot be mapped.
  std::string_view (*places_smoke)(const RunSettings&) = [](const RunSettings&) {
    return std::string_view();
  };

  /// Whether `Method::restore` works. If not, going back means starting over.
  bool can_rewind = true;
  bool carries_channels = true;
  /// Whether a source that clogs its box is renewed for a built-in target too, as it is for files.
  bool renews_source = false;
  /// Whether `transport=auto` maps its smoke even on the grid of its motion.
  bool is_mapped_by_default = false;
  /// Whether `Method::draft_detail` works.
  bool has_draft = false;
  /// The names of the `MethodReport::energies` that it may report.
  std::vector<std::string_view> energies;

  bool reads(std::string_view section) const {
    return section.empty() || section == name || std::ranges::count(also_reads, section) > 0;
  }
};

/// The most memory that the run's method takes on that part of the grid, without its flows.
MemoryNeed memory_of_method(SmokeSetup run, const Footprint& footprint);

/// A `MethodInfo::make` for a class whose constructor takes the settings.
template <class MethodClass>
std::unique_ptr<Method> make_from_settings(const SmokeSetup& run, Progress /*progress*/) {
  return std::make_unique<MethodClass>(run);
}

}  // namespace billow

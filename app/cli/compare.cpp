#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analysis/comparison.hpp"
#include "cli/commands.hpp"
#include "core/parallel.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

void print_row(std::string_view name, std::optional<double> first, std::optional<double> second) {
  const auto cell = [](std::optional<double> value) {
    return value ? fmt::format("{:#.3g}", *value) : "-";
  };
  if (first || second) fmt::print("{:<28}{:>11}{:>11}\n", name, cell(first), cell(second));
}

/// Returns the energy at wavelengths from `shortest` cells to twice that.
std::optional<double> energy_in_octave(const Spectrum& spectrum, int shortest) {
  std::optional<double> energy;
  for (const glm::vec2 point : spectrum) {
    const float cycles = point.x * static_cast<float>(shortest);
    if (cycles > 0.5F && cycles <= 1) energy = energy.value_or(0) + point.y * spectrum.front().x;
  }
  return energy;
}

void print_comparison(const Comparison& both) {
  const auto& [first, second] = both.sides;
  fmt::print("{:<28}{:>11}{:>11}\n", "", "first", "second");
  for (const std::string_view name : look_figures)
    print_row(name, figure_in(first.look, name), figure_in(second.look, name));
  print_row("flicker", first.flicker, second.flicker);
  for (const auto& [name, kind] : {std::pair{"density", &SmokeFigures::density_spectrum},
                                   {"velocity", &SmokeFigures::velocity_spectrum}}) {
    for (const int shortest : {2, 4, 8})
      print_row(fmt::format("{} at {} to {} cells", name, shortest, 2 * shortest),
                energy_in_octave(first.*kind, shortest), energy_in_octave(second.*kind, shortest));
  }
  const auto say = [](std::string_view name, double value, std::string_view meaning) {
    fmt::print("{:<10}{:.3f}  {}\n", name, value, meaning);
  };
  fmt::print("\n");
  say("distance", both.distance().value_or(0), "between the looks; 0.1 is about 10 % in each");
  if (both.agreement) {
    say("shape", both.agreement->shape, "of the first beside the second; 1 is the same");
    say("mass", both.agreement->mass, "of the first over the second");
    say("error", both.agreement->error, "of the first, cell by cell, over the second's RMS");
  }
  fmt::print("\nThe frames are {} of the first, and {} of the second.\n",
             fmt::join(first.frames, ", "), fmt::join(second.frames, ", "));
  for (const std::string& note : both.notes) fmt::print("{}.\n", note);
}

}  // namespace

void run_compare(const CompareArguments& arguments) {
  const auto open = [&](std::size_t side) {
    return std::make_unique<Sequence>(
        preset_for_reading(arguments.paths[side], arguments.settings[side]).target.files);
  };
  run_with({arguments.threads}, [&] {
    const auto first = open(0);
    const auto second = open(1);
    for (const Sequence* side : {first.get(), second.get()}) {
      for (const ImportFinding& finding : side->findings()) {
        if (finding.is_doubtful())
          fmt::print(stderr, "{}: {}: {}\n", side->options().path, finding.name(), finding.text());
      }
    }
    const Comparison both = compare_smoke(*first, *second);
    arguments.json ? fmt::print("{}", both.to_json()) : print_comparison(both);
  });
}

}  // namespace billow

#include "bake/convert.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/output_folder.hpp"
#include "formats/text.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "formats/writers.hpp"

namespace billow {
namespace {

/// Adds the files of every grid in `folder` that has the same frames as `density`, such as the
/// channels of an earlier sequence, unless `files` has them.
void add_other_grids(const std::filesystem::path& folder, const NumberedFiles& density,
                     std::vector<std::filesystem::path>& files) {
  const std::vector<FrameNumber> numbers = density.numbers_in(folder);
  if (numbers.empty()) return;
  const std::string ending = NumberedFiles{"", density.extension}.name(numbers.front());
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    if (!name.ends_with(ending) || std::ranges::count(files, entry.path()) > 0) continue;
    const NumberedFiles grid{std::string_view(name).substr(0, name.size() - ending.size()),
                             density.extension};
    if (grid.numbers_in(folder) == numbers)
      std::ranges::move(grid.list(folder), std::back_inserter(files));
  }
}

}  // namespace

std::vector<std::string> notes_on_velocity_name(const Sequence& input, const VdbOptions& output) {
  const std::vector<Track>& velocity = input.selection().velocity;
  if (velocity.empty() || !velocity[0].header.sparse ||
      output.velocity_name != VdbOptions{}.velocity_name)
    return {};
  // Houdini may store the components apart, as vel.x, vel.y and vel.z.
  const std::string& own = velocity[0].header.name;
  const std::string name = own.substr(0, own.find_first_of(".["));
  if (name == output.velocity_name) return {};
  return {fmt::format("The grid {0} is written as {1}; --set vdb.velocity_name={0} keeps its name",
                      name, output.velocity_name)};
}

void convert(const Sequence& sequence, const ConvertOptions& options,
             FunctionRef<void(int)> progress) {
  const std::string format = plain_word(options.format);
  const Writer* writer = find_writer(convert_writers(), format);
  if (writer == nullptr) {
    throw InputError(fmt::format("unknown format \"{}\"; there are {}", format,
                                 listed(names_of(convert_writers()), "and")));
  }
  const bool one_grid_a_file = writer->write_one_grid != nullptr;
  const std::vector<std::string> channels = sequence.channel_names();
  std::vector<NumberedFiles> names{{one_grid_a_file ? "density" : "frame", format}};
  if (one_grid_a_file) {
    for (const std::string& channel : channels) names.push_back({channel, format});
    names.push_back({"vel", format});
  }
  std::vector<std::string> scalars = channels;
  scalars.emplace_back("density");
  check_velocity_name(options.vdb.velocity_name, scalars);
  if (format == "vdb") check_flame_temperature(options.vdb.flame_temperature, scalars);
  const auto path_of = [&](int index, std::size_t grid) {
    return options.folder / names[grid].name(sequence.number(index));
  };

  const OutputFolder claim(options.folder);
  // Frames of an earlier sequence that stayed would be read as part of this one.
  std::vector<std::filesystem::path> old;
  for (const NumberedFiles& files : names)
    std::ranges::move(files.list(options.folder), std::back_inserter(old));
  if (one_grid_a_file) add_other_grids(options.folder, names.front(), old);
  if (writer->write_index != nullptr &&
      std::filesystem::exists(options.folder / writer->index_name))
    old.push_back(options.folder / writer->index_name);
  if (!old.empty() && sequence.is_in(options.folder) &&
      sequence.selection().density.series->extension() == "." + format) {
    throw InputError(fmt::format("{} holds the files being read; choose another folder",
                                 options.folder.string()));
  }
  if (!old.empty() && !options.overwrite) {
    throw InputError(
        fmt::format("{} exists; choose another folder, or replace its sequence with --overwrite",
                    old.front().string()));
  }
  for (int index = 0; index < sequence.frames(); ++index) sequence.read(index);
  std::vector<std::string> stems;
  stems.reserve(names.size());
  for (const NumberedFiles& files : names) stems.emplace_back(files.stem);
  for (const auto& file : partial_files(options.folder, stems)) std::filesystem::remove(file);

  StagedFiles staged;
  for (int index = 0; index < sequence.frames(); ++index) {
    Placement placement =
        sequence.placement(index).with_up_axis(sequence.grid(), options.vdb.up_axis);
    if (sequence.is_leading()) placement.step = sequence.step_until(index + 1);
    const std::vector<NamedArray> arrays = sequence.named_arrays(index);
    const GridSet set{.arrays = arrays,
                      .placement = placement,
                      .half = options.vdb.half,
                      .vector_names = sequence.selection().vector_channels(),
                      .velocity_name = options.vdb.velocity_name,
                      .flame_temperature = options.vdb.flame_temperature};
    for (std::size_t grid = 0; grid < (one_grid_a_file ? arrays.size() : 1); ++grid) {
      staged.add(path_of(index, grid), [&](const std::filesystem::path& file) {
        one_grid_a_file ? writer->write_one_grid(file, arrays[grid].array)
                        : writer->write_grids(file, set);
      });
    }
    // An earlier sequence stays whole until all of this one has been written.
    if (old.empty()) staged.commit();
    progress(index + 1);
  }
  for (const std::filesystem::path& file : old) std::filesystem::remove(file);
  staged.commit();
  writer->write_any_index(options.folder, sequence.header().numbers,
                          [&](int index) { return sequence.placement(index).time; });
}

}  // namespace billow

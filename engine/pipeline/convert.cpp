#include "pipeline/convert.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "io/npy.hpp"
#include "io/npz.hpp"
#include "io/uni.hpp"
#include "pipeline/volumes.hpp"

namespace billow {

void convert(const Sequence& sequence, const ConvertOptions& options,
             FunctionRef<void(int)> progress) {
  const std::string& format = options.format;
  const bool one_grid_a_file = format == "uni" || format == "npy";
  if (!one_grid_a_file && format != "npz" && format != "vdb") {
    throw InputError(fmt::format("unknown format \"{}\"; there are npz, npy, uni and vdb", format));
  }
  const auto path_of = [&](int index, std::size_t grid) {
    const char* name = one_grid_a_file ? std::array{"density", "vel"}[grid] : "frame";
    return options.folder /
           fmt::format("{}_{:04}.{}", name, sequence.first_number() + index, format);
  };

  std::error_code error;
  for (int index = 0; index < sequence.frames(); ++index) {
    for (const std::filesystem::path& path : {path_of(index, 0), path_of(index, 1)}) {
      if (!std::filesystem::exists(path, error)) continue;
      if (sequence.is_in(options.folder))
        throw InputError(
            fmt::format("{} is among the files being read; choose another folder", path.string()));
      if (!options.overwrite)
        throw InputError(fmt::format(
            "{} exists; choose another folder, or replace it with --overwrite", path.string()));
    }
    sequence.read(index);
  }
  std::filesystem::create_directories(options.folder, error);
  if (error)
    throw InputError(fmt::format("cannot make {}: {}", options.folder.string(), error.message()));

  const VolumeWriter volumes(sequence.grid(), &sequence, options.vdb);
  for (int index = 0; index < sequence.frames(); ++index) {
    StoredFrame frame = sequence.read(index);
    std::vector<NamedArray> arrays;
    arrays.push_back({"density", std::move(frame.density)});
    if (sequence.has_velocity()) arrays.push_back({"velocity", std::move(frame.velocity)});
    if (format == "npz") write_npz(path_of(index, 0), arrays);
    if (format == "vdb")
      volumes.write(path_of(index, 0), arrays, [](std::string_view) { return 1; });
    for (std::size_t grid = 0; one_grid_a_file && grid < arrays.size(); ++grid) {
      (format == "uni" ? write_uni : write_npy)(path_of(index, grid), arrays[grid].array);
    }
    progress(index + 1);
  }
}

}  // namespace billow

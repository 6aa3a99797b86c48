#include <fmt/format.h>

#include "cli/making.hpp"
#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/style_file.hpp"

namespace billow {

void run_style(const StyleArguments& arguments) {
  const BakeArguments& run = arguments.run;
  if (!is_style_file(run.folder))
    throw InputError(fmt::format("--out must name a file that ends in {}, and {} does not",
                                 style_extension, run.folder));
  make_files(run, {run.folder}, [&](Progress /*progress*/) {
    write_file(run.folder, encode_style(run.preset, arguments.dim, run.settings));
  });
}

}  // namespace billow

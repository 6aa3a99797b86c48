#include "formats/volumes/pvd.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/xml.hpp"

namespace billow {

std::vector<TimedFile> read_pvd(ByteStream& stream) {
  const std::vector<XmlElement> elements = read_xml(stream);
  if (elements.front().attribute("type") != "Collection")
    throw InputError("it is not a ParaView collection");
  std::vector<TimedFile> files;
  for (const XmlElement& element : elements) {
    if (element.name != "DataSet") continue;
    std::string name = element.attribute("file");
    std::ranges::replace(name, '\\', '/');
    files.push_back(
        {element.numbers("timestep", {static_cast<double>(files.size())}).front(), name});
  }
  if (files.empty()) throw InputError("it lists no file");
  std::ranges::sort(files, {}, &TimedFile::time);
  if (const auto twice = std::ranges::adjacent_find(files, {}, &TimedFile::time);
      twice != files.end())
    throw InputError(fmt::format("it lists several files for the time {}, and a frame must be one",
                                 twice->time));
  return files;
}

void write_pvd(const std::filesystem::path& path, std::span<const TimedFile> files) {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n";
  for (const auto& [time, file] : files)
    text += fmt::format("    <DataSet timestep=\"{}\" file=\"{}\"/>\n", time,
                        xml_escaped(file.string()));
  write_file(path, text + "  </Collection>\n</VTKFile>\n");
}

}  // namespace billow

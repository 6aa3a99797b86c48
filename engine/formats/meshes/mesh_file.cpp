#include "formats/meshes/mesh_file.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <string>

#include "core/error.hpp"

namespace billow {
namespace {

std::string bytes_of_mesh(const std::filesystem::path& path) {
  constexpr std::uintmax_t most_bytes = 500'000'000;
  std::ifstream stream(path, std::ios::binary);
  if (!stream || !std::filesystem::is_regular_file(path)) throw InputError("it cannot be opened");
  if (std::filesystem::file_size(path) > most_bytes)
    throw InputError("it is beyond the limit of 500 MB");
  std::string bytes(std::filesystem::file_size(path), '\0');
  if (!stream.read(bytes.data(), std::ssize(bytes))) throw InputError("it cannot be read");
  return bytes;
}

/// In UTF-16, a zero byte may follow it.
bool has_last_line_end(const std::filesystem::path& path) {
  std::string end(2, '\n');
  std::ifstream(path, std::ios::binary).seekg(-2, std::ios::end).read(end.data(), 2);
  const char last = end[1] != 0 ? end[1] : end[0];
  return last == '\n' || last == '\r';
}

}  // namespace

Mesh read_ply(const std::filesystem::path& path) { return parse_ply(bytes_of_mesh(path)); }

Mesh read_obj(const std::filesystem::path& path, const std::filesystem::path& sibling) {
  Mesh mesh = parse_obj(bytes_of_mesh(path));
  if (has_last_line_end(path) || is_closed(tidied(mesh))) return mesh;
  std::vector<bool> is_used(mesh.positions.size());
  for (const ivec3 t : mesh.triangles) is_used[t.x] = is_used[t.y] = is_used[t.z] = true;
  if (std::count(is_used.begin(), is_used.end(), false) > 0 ||
      (!sibling.empty() && has_last_line_end(sibling)))
    throw InputError("it is truncated: its last line has no end, and its mesh is open");
  return mesh;
}

}  // namespace billow

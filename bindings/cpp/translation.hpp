#pragma once

#include "billow/billow.hpp"
#include "core/error.hpp"
#include "grid/array.hpp"
#include "grid/image.hpp"
#include "grid/mesh.hpp"
#include "import/finding.hpp"

// Between the engine's types and errors, and those of the installed header.

namespace billow {

template <class Action>
auto with_public_errors(const Action& action) {
  try {
    return action();
  } catch (const InputError& fault) {
    throw BadInput(fault.what());
  } catch (const Cancelled&) {
    throw Interrupted("the run was cancelled");
  }
}

FieldData to_field_data(Array array);
/// Throws `InputError`, naming the field as `name`, if its size and its values do not agree.
Array to_engine_array(FieldData field, const std::string& name);
PictureData to_picture_data(Image image);
MeshData to_mesh_data(const TexturedMesh& surface);
/// Puts `prefix` before each aspect. The files' options are the keys under `section`.
std::vector<Finding> findings_of(std::span<const ImportFinding> found, const std::string& prefix,
                                 std::string_view section = "files");

}  // namespace billow

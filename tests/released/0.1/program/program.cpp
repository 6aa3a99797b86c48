// A user's program, written against the header of Billow 0.1. It calls all that the header
// declares, and prints JSON.
//   program about
//   program resolve PRESET [KEY=VALUE]...
//   program digest PRESET [KEY=VALUE]...

#include <array>
#include <cmath>
#include <cstddef>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

// The quotes find the released copy beside this file before any other.
#include "billow/billow.hpp"

namespace {

template <class Values>
void print_list(const Values& values, const char* quote = "") {
  const char* separator = "";
  std::cout << '[';
  for (const auto& value : values)
    std::cout << std::exchange(separator, ", ") << quote << value << quote;
  std::cout << ']';
}

/// Cuts a field in three along each axis, and prints each block's RMS and its components' means.
void print_digest(const billow::FieldData& field) {
  const std::size_t nx = field.size[0];
  const std::size_t ny = field.size[1];
  const std::size_t nz = field.size[2];
  const std::size_t components = field.components;
  const std::size_t blocks = nz > 1 ? 27 : 9;
  std::vector<double> cells(blocks);
  std::vector<double> rms(blocks);
  std::vector<double> means(blocks * components);
  for (std::size_t cell = 0; cell < nx * ny * nz; ++cell) {
    const std::size_t block =
        cell % nx * 3 / nx + 3 * (cell / nx % ny * 3 / ny) + 9 * (cell / nx / ny * 3 / nz);
    cells[block] += 1;
    for (std::size_t c = 0; c < components; ++c) {
      const double value = field.values.at(cell * components + c);
      rms[block] += value * value;
      means[block * components + c] += value;
    }
  }
  for (std::size_t i = 0; i < rms.size(); ++i) rms[i] = std::sqrt(rms[i] / cells[i]);
  for (std::size_t i = 0; i < means.size(); ++i) means[i] /= cells[i / components];

  std::cout << "{\n    \"size\": ";
  print_list(field.size);
  std::cout << ",\n    \"rms\": ";
  print_list(rms);
  std::cout << ",\n    \"means\": ";
  print_list(means);
  std::cout << "\n  }";
}

void print_digests(billow::Run run) {
  // The run is moved in mid-course, in both ways.
  run.step();
  billow::Run moved(std::move(run));
  run = std::move(moved);
  while (run.step()) continue;
  std::cout << "{\n  \"frames\": " << run.frames() << ",\n  \"frame\": " << run.frame();
  for (const char* name : {"density", "velocity", "detail"}) {
    std::cout << ",\n  \"" << name << "\": ";
    print_digest(run.field(name));
  }
  std::cout << "\n}\n";
}

}  // namespace

int main(int argc, char** argv) {
  const std::string action = argc > 1 ? argv[1] : "";
  try {
    if (action == "about") {
      std::cout << "{\"version\": \"" << billow::version() << "\", \"presets\": ";
      print_list(billow::preset_names(), "\"");
      std::cout << "}\n";
    } else if (action == "resolve" && argc > 2) {
      std::cout << billow::Run(argv[2], {argv + 3, argv + argc}).preset();
    } else if (action == "digest" && argc > 2) {
      print_digests(billow::Run(argv[2], {argv + 3, argv + argc}, 1));
    } else {
      std::cerr << "usage: program about, or program resolve|digest PRESET [KEY=VALUE]...\n";
      return 1;
    }
  } catch (const billow::BadInput& fault) {
    std::cerr << fault.what() << '\n';
    return 2;
  }
}

// Prints how much smoke each frame of a preset holds:  total_smoke plume-2d frames=10 upres=4

#include <billow/billow.hpp>
#include <iostream>
#include <numeric>

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: total_smoke PRESET [KEY=VALUE]...\n";
    return 2;
  }
  try {
    billow::Run run(argv[1], {argv + 2, argv + argc});
    while (run.step()) {
      const billow::FieldData smoke = run.field("density");
      std::cout << run.frame() << ' '
                << std::accumulate(smoke.values.begin(), smoke.values.end(), 0.0) << '\n';
    }
  } catch (const billow::BadInput& fault) {
    std::cerr << fault.what() << '\n';
    return 2;
  }
}

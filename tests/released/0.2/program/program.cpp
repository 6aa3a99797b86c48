// A user's program, written against the header of Billow 0.2. It calls all that the header
// declares, and prints JSON.
//   program tour PRESET FILES
//   program resolve PRESET [KEY=VALUE]...
//   program digest PRESET [KEY=VALUE]...

#include <array>
#include <cmath>
#include <cstddef>
#include <iostream>
#include <numeric>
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
  while (run.step()) continue;
  std::cout << "{\n  \"frames\": " << run.frames() << ",\n  \"frame\": " << run.frame();
  billow::FrameData data = run.data();
  data.fields["detail"] = run.field("detail");
  for (const auto& [name, field] : data.fields) {
    std::cout << ",\n  \"" << name << "\": ";
    print_digest(field);
  }
  std::cout << "\n}\n";
}

/// Prints one JSON object, a member at a time. A set of names is an object too, as it may grow.
class Report {
 public:
  ~Report() { std::cout << "\n}\n"; }

  void number(const std::string& name, double value) { member(name) << value; }

  void names(const std::string& name, const std::vector<std::string>& all) {
    member(name) << '{';
    const char* separator = "";
    for (const std::string& each : all)
      std::cout << std::exchange(separator, ", ") << '"' << each << "\": true";
    std::cout << '}';
  }

  void findings(const std::string& name, const std::vector<billow::Finding>& all) {
    std::vector<std::string> aspects;
    for (const billow::Finding& each : all) {
      if (!each.text.empty() && !each.is_doubtful) aspects.push_back(each.aspect);
    }
    names(name, aspects);
  }

  void frame(const std::string& name, const billow::FrameData& data) {
    number(name + " number", data.number);
    for (const auto& [field, values] : data.fields) {
      member(name + " " + field + " size");
      print_list(values.size);
      const auto add_square = [](double sum, float value) { return sum + value * value; };
      number(name + " " + field + " norm",
             std::sqrt(std::accumulate(values.values.begin(), values.values.end(), 0.0, add_square)));
    }
  }

  void picture(const std::string& name, const billow::PictureData& image) {
    number(name + " height", image.height);
    number(name + " bytes a pixel",
           static_cast<double>(image.rgba.size()) / image.width / image.height);
    number(name + " is a PNG", image.png().substr(1, 3) == "PNG");
  }

  template <class Fault, class Action>
  void throws(const std::string& name, const Action& action) {
    try {
      action();
      number(name, 0);
    } catch (const Fault&) {
      number(name, 1);
    }
  }

 private:
  std::ostream& member(const std::string& name) {
    return std::cout << std::exchange(separator_, ",\n  ") << '"' << name << "\": ";
  }

  const char* separator_ = "{\n  ";
};

billow::FrameData third_frame(const billow::RunSetup& setup) {
  billow::Run run(setup);
  while (run.frame() < 3) run.step();
  return run.data();
}

void tour_of_a_preset(const std::string& preset, Report& report) {
  report.names("presets", billow::preset_names());
  report.number("has a version", !billow::version().empty());
  billow::RunSetup setup = billow::RunSetup::preset("plume-3d");
  setup = billow::RunSetup::preset(preset).threads(1).fields({"density", "source_density"});
  billow::Run first(setup);
  first.step();
  billow::Run run(std::move(first));
  run.set({"transfer.gamma=10", "frames=3"});
  first = std::move(run);
  while (first.step()) continue;
  report.number("frames", first.frames());
  report.frame("changed", first.data());
  report.names("fields", first.field_names());
  std::vector<std::string> columns;
  for (const auto& column : first.statistics()) columns.push_back(column.first);
  report.names("statistics", columns);
  report.picture("picture", first.picture());
  report.picture("drawing", billow::draw(first.data(), {"picture.height=20"}));
  report.throws<billow::BadInput>("refuses a fixed key", [&] { first.set({"seed=5"}); });
  first.cancel();
  report.throws<billow::Interrupted>("is cancelled", [&] { first.field("density"); });
  const auto flag = std::make_shared<std::atomic<bool>>(true);
  report.throws<billow::Interrupted>("is cancelled by a flag",
                                     [&] { billow::Run(billow::RunSetup(setup).cancel_on(flag)); });

  int reports = 0;
  setup.set("method=library").set(R"(library={"frames": 12, "patch": 4, "fade": 3})");
  const billow::Run building(setup.on_progress([&](const std::string&, int, int) { ++reports; }));
  report.number("reports progress", reports > 0);
}

void tour_of_a_simulation(const std::string& preset, const std::string& path, Report& report) {
  const billow::Simulation files = billow::Simulation::from_files(path, {"channels=flame"});
  report.number("frames of the files", files.frames());
  report.findings("findings", files.findings());
  report.frame("file", files.frame(1));
  std::vector<billow::FrameData> frames;
  for (int index = 0; index < files.frames(); ++index) frames.push_back(files.frame(index));

  const std::vector<std::string> known{"velocity_scale=1", "staggering=faces", "timing=trailing"};
  const auto with_target = [&](const billow::Simulation& target) {
    return billow::RunSetup::preset(preset).target(target);
  };
  report.frame("from files", third_frame(with_target(files)));
  report.frame("from memory",
               third_frame(with_target(billow::Simulation::from_memory(frames, known))));
  const auto read = [&](int index) { return frames.at(index); };
  report.frame("as a source", third_frame(billow::RunSetup::preset(preset).source(
                                  billow::Simulation::from_memory(files.frames(), read, known))));

  billow::Simulation live = billow::Simulation::live(frames[0]);
  billow::Run run(with_target(live));
  run.step();
  report.number("waits for a frame", !run.step());
  live.feed(frames[1]);
  run.step();
  report.frame("live", run.data());

  // The billows of the default method may change, so it only has to run.
  billow::Run guided(billow::RunSetup::upres(files, 2, "wispy"));
  report.number("upres steps", guided.step());
  report.number("upres width", guided.field("flame").size[0]);
  report.findings("upres findings", guided.findings());
  report.frame("upres", third_frame(billow::RunSetup::upres(files).set("method=none")));
}

}  // namespace

int main(int argc, char** argv) {
  const std::string action = argc > 1 ? argv[1] : "";
  try {
    if (action == "tour" && argc == 4) {
      Report report;
      tour_of_a_preset(argv[2], report);
      tour_of_a_simulation(argv[2], argv[3], report);
    } else if (action == "resolve" && argc > 2) {
      std::cout << billow::Run(argv[2], {argv + 3, argv + argc}).preset();
    } else if (action == "digest" && argc > 2) {
      print_digests(billow::Run(argv[2], {argv + 3, argv + argc}, 1));
    } else {
      std::cerr << "usage: program tour PRESET FILES, or program resolve|digest PRESET "
                   "[KEY=VALUE]...\n";
      return 1;
    }
  } catch (const billow::BadInput& fault) {
    std::cerr << fault.what() << '\n';
    return 2;
  }
}

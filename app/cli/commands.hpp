#pragma once

#include <array>
#include <atomic>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "import/sequence.hpp"
#include "pipeline/shot.hpp"
#include "pipeline/upres.hpp"

// What the commands do, apart from how their arguments are parsed. Each throws on failure.

namespace billow {

struct BakeOptions;
struct ExportOptions;

struct BakeArguments {
  std::string preset;
  std::string folder;
  std::optional<std::string> frames;
  std::vector<std::string> settings;
  std::optional<double> first;      ///< This is a frame's number in the names of files.
  std::optional<std::string> redo;  ///< It is FIRST-LAST, or one number.
  int threads = 0;
  std::vector<std::string> formats;
  std::vector<std::string> fields;
  bool overwrite = false;
  bool resume = false;
  bool dry_run = false;
  bool json = false;
};

/// `run.preset` is not used.
struct UpresArguments {
  BakeArguments run{.formats = {"vdb"}};
  UpresRequest request;  ///< Its settings are in `run`.
};

/// `run.preset` is not used.
struct TextureArguments {
  BakeArguments run{.formats = {"ply", "png"}};
  std::string path;
  std::string exemplar;
};

/// The arguments of a command that can run as jobs on a cluster.
struct JobArguments {
  bool slurm = false;
  std::vector<std::string> sbatch_options;
  std::string part;
};

struct SweepArguments {
  BakeArguments run;
  std::vector<std::string> variations;
  JobArguments jobs;
};

/// The arguments of `render` and `retime`. `run.preset` is the path of the frames.
struct ReplayArguments {
  BakeArguments run;
  std::optional<std::string> speed;  ///< Only `retime` has one.
  JobArguments jobs;
  int tasks = 16;
};

/// For the `library` commands, `run.folder` may name a file.
struct LibraryArguments {
  BakeArguments run;
  int runs = 0;
  int steps = 0;
};

/// `run.preset` names the style, and `run.folder` the file.
struct StyleArguments {
  BakeArguments run;
  int dim = 3;
};

/// The arguments of `info` and `convert`.
struct FileArguments {
  std::string path;
  std::vector<std::string> settings;
  bool json = false;
  std::string picture;
  std::string folder;
  std::string format;
  bool overwrite = false;
};

/// `run.folder` names the file.
struct FigureArguments {
  BakeArguments run;
  std::vector<std::string> pins;
};

struct CompareArguments {
  std::array<std::string, 2> paths;
  std::array<std::vector<std::string>, 2> settings;
  int threads = 0;
  bool json = false;
};

void run_bake(const BakeArguments& arguments);
void run_upres(const UpresArguments& arguments);
void run_style(const StyleArguments& arguments);
void run_texture(const TextureArguments& arguments);
void run_sweep(const SweepArguments& arguments);
void run_replay(const ReplayArguments& arguments);
void run_info(const FileArguments& arguments);
void run_compare(const CompareArguments& arguments);
void run_figure(const FigureArguments& arguments);
void run_convert(const FileArguments& arguments);
void run_library_train(const LibraryArguments& arguments);
void run_library_build(const LibraryArguments& arguments);
void run_library_recall(const LibraryArguments& arguments);
void list_presets();
void list_parameters();
/// An empty `preset` means the default.
void open_window(const std::string& preset);

/// Returns the settings of --set, with --frames as one more.
std::vector<std::string> settings_of(const BakeArguments& arguments);
/// Returns this program with the command `name` and those arguments of `run` that decide its files.
std::vector<std::string> command_for_jobs(const char* name, const BakeArguments& run);
/// Opens the preset's files, other than those in `files`, and reports on them.
SharedShot open_and_report(const Preset& preset, const OpenFiles& files = {});
BakeOptions bake_options(const Shot& shot, const BakeArguments& arguments);
void bake_with_progress(const Shot& shot, const BakeArguments& arguments);
void set_exports(const BakeArguments& arguments, ExportOptions& exports);
/// Prints each as a sentence, to standard error.
void print_notes(const std::vector<std::string>& notes);
/// From now on the first Ctrl-C raises the flag returned; a second one ends the program at once.
const std::atomic<bool>& stop_on_signals();

/// Prints one line of a report, in two columns.
void print_aspect(std::FILE* to, std::string_view indent, std::string_view aspect,
                  std::string_view text);
/// These print a line for each thing that was found or assumed about some files, whose options are
/// the keys under `section`.
void print_findings(std::FILE* to, std::span<const ImportFinding> findings,
                    std::string_view section, std::string_view indent);
void print_findings(std::FILE* to, const Sequence& sequence, std::string_view indent);

}  // namespace billow

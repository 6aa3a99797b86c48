#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "app/process.hpp"
#include "support/files.hpp"

/// What the tests of released files share. They see Billow only as its users do.
namespace billow::released {

/// How far a result may be from the release's, as a share of its norm. The README has the
/// measurements behind it.
constexpr double tolerance = 2e-4;

/// The releases, each of which has a folder here.
inline const std::vector<std::string> releases{"0.1", "0.2"};

/// A file or folder that a release wrote, such as "0.1/bake".
std::filesystem::path pinned(const std::string& name);
/// A copy of one under its last name, for a test that lets Billow write to it.
std::filesystem::path copy_pinned(const std::string& name, const TemporaryFolder& folder);
/// The same for a bake of 0.2, whose preset then names its inputs where they are now.
std::filesystem::path copy_bake(const std::string& name, const TemporaryFolder& folder);
nlohmann::json json_in(const std::filesystem::path& file);

/// The program that was written against the header of a release.
std::string program_of(const std::string& release);
Process::Outcome run_program(const std::string& release, std::vector<std::string> arguments);
/// The standard output of a process, which is expected to have succeeded.
std::string output_of(const Process::Outcome& outcome);

/// Expects `now` to hold all that `then` does. Objects may have gained keys at any depth, but lists
/// keep their length. Numbers may differ by the share `slack`.
void expect_kept(const nlohmann::json& then, const nlohmann::json& now, double slack = 0,
                 const std::string& key = "");
/// Expects a table to have each column and as many rows as it had.
void expect_columns_kept(const std::filesystem::path& then, const std::filesystem::path& now);
/// Expects a resumed table to have a whole row for each of those frames, in order.
void expect_whole_rows(const std::filesystem::path& table, int first, int last);
/// Expects a bake to have each file, key and column of the one that a release wrote.
void expect_bake_kept(const std::filesystem::path& then, const std::filesystem::path& now);
/// Expects an npz to have each array that it had, of the same type and shape and within the
/// tolerance.
void expect_arrays_kept(const std::filesystem::path& then, const std::filesystem::path& now);
/// The same for what the released program's `digest` prints.
void expect_digests_kept(const nlohmann::json& then, const nlohmann::json& now);
/// The largest difference between two of those, as a share of the field's norm.
double digest_distance(const nlohmann::json& then, const nlohmann::json& now);

/// Gives a file a time long past, and later tells whether anything has replaced or changed it.
void backdate(const std::filesystem::path& file);
bool is_still_backdated(const std::filesystem::path& file);

}  // namespace billow::released

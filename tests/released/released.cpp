#include "released/released.hpp"

#include <gmock/gmock.h>
#include <fstream>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

namespace billow::released {
namespace {

template <class Number>
double norm_of(const std::vector<Number>& values) {
  double sum = 0;
  for (const double value : values) sum += value * value;
  return std::sqrt(sum);
}

/// The norm of the difference over `scale`. A scale of 0 allows no difference at all.
template <class Number>
double relative_distance(std::vector<Number> a, const std::vector<Number>& b, double scale) {
  constexpr double apart = std::numeric_limits<double>::infinity();
  if (a.size() != b.size()) return apart;
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  const double distance = norm_of(a);
  if (distance == 0) return 0;
  return scale > 0 && std::isfinite(distance) ? distance / scale : apart;
}

std::filesystem::file_time_type long_ago() {
  constexpr std::chrono::sys_days day = std::chrono::year(2001) / 1 / 1;
  return std::chrono::file_clock::from_sys(std::chrono::sys_seconds(day));
}

}  // namespace

std::filesystem::path pinned(const std::string& name) {
  return std::filesystem::path(BILLOW_SOURCE_DIR) / "tests/released" / name;
}

std::filesystem::path copy_pinned(const std::string& name, const TemporaryFolder& folder) {
  std::filesystem::path copy = folder / pinned(name).filename();
  std::filesystem::copy(pinned(name), copy, std::filesystem::copy_options::recursive);
  return copy;
}

std::filesystem::path copy_bake(const std::string& name, const TemporaryFolder& folder) {
  const std::string made_in = "/tmp/billow-0.2";
  std::filesystem::path copy = copy_pinned(name, folder);
  std::string preset = contents_of(copy / "preset.json");
  if (const std::size_t at = preset.find(made_in); at != std::string::npos)
    preset.replace(at, made_in.size(), pinned("0.2").string());
  std::ofstream(copy / "preset.json") << preset;
  return copy;
}

nlohmann::json json_in(const std::filesystem::path& file) {
  return nlohmann::json::parse(contents_of(file));
}

std::string program_of(const std::string& release) {
  return BILLOW_BUILD_DIR "/released_program_" + release;
}

Process::Outcome run_program(const std::string& release, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), program_of(release));
  return Process(std::move(arguments)).wait();
}

std::string output_of(const Process::Outcome& outcome) {
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out;
}

void expect_kept(const nlohmann::json& then, const nlohmann::json& now, double slack,
                 const std::string& key) {
  const auto inner = [&](const std::string& name) { return key.empty() ? name : key + "." + name; };
  if (then.is_object() && now.is_object()) {
    for (const auto& item : then.items()) {
      if (now.contains(item.key())) {
        expect_kept(item.value(), now.at(item.key()), slack, inner(item.key()));
      } else {
        ADD_FAILURE() << inner(item.key()) << " is gone";
      }
    }
  } else if (then.is_array() && now.is_array() && then.size() == now.size()) {
    for (std::size_t i = 0; i < then.size(); ++i)
      expect_kept(then[i], now[i], slack, inner(std::to_string(i)));
  } else if (then.is_number() && now.is_number()) {
    EXPECT_NEAR(now.get<double>(), then.get<double>(), slack * std::abs(then.get<double>())) << key;
  } else {
    EXPECT_EQ(now.dump(), then.dump()) << key;
  }
}

void expect_columns_kept(const std::filesystem::path& then, const std::filesystem::path& now) {
  const auto old_rows = read_csv(then);
  const auto rows = read_csv(now);
  ASSERT_EQ(rows.size(), old_rows.size()) << now;
  EXPECT_THAT(rows.at(0), testing::IsSupersetOf(old_rows.at(0))) << now;
}

void expect_whole_rows(const std::filesystem::path& table, int first, int last) {
  const auto rows = read_csv(table);
  ASSERT_EQ(rows.size(), 2 + last - first);
  for (int frame = first; frame <= last; ++frame) {
    const std::vector<std::string>& row = rows[1 + frame - first];
    EXPECT_EQ(row.at(0), std::to_string(frame));
    EXPECT_EQ(row.size(), rows[0].size()) << "in the row of frame " << frame;
  }
}

void expect_bake_kept(const std::filesystem::path& then, const std::filesystem::path& now) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(then)) {
    const std::filesystem::path today = now / entry.path().lexically_relative(then);
    ASSERT_TRUE(std::filesystem::exists(today)) << today;
    if (today.extension() == ".csv") expect_columns_kept(entry.path(), today);
    if (today.extension() == ".json") expect_kept(json_in(entry.path()), json_in(today));
    if (today.extension() == ".npz") expect_arrays_kept(entry.path(), today);
  }
}

void expect_arrays_kept(const std::filesystem::path& then, const std::filesystem::path& now) {
  const auto old_arrays = read_npz(then);
  const auto arrays = read_npz(now);
  ASSERT_FALSE(old_arrays.empty());
  const auto layout_of = [](const NpyArray& array) {
    const std::size_t start = array.header.find('{');
    return array.header.substr(start, array.header.find(')') - start);
  };
  for (const auto& [name, old] : old_arrays) {
    SCOPED_TRACE(name + " in " + now.string());
    ASSERT_TRUE(arrays.contains(name));
    EXPECT_EQ(layout_of(arrays.at(name)), layout_of(old));
    EXPECT_LE(relative_distance(old.values, arrays.at(name).values, norm_of(old.values)),
              tolerance);
  }
}

double digest_distance(const nlohmann::json& then, const nlohmann::json& now) {
  double largest = 0;
  for (const auto& item : then.items()) {
    const std::string& field = item.key();
    if (!item.value().is_object()) continue;
    const auto numbers = [&](const nlohmann::json& digests, const char* part) {
      return digests.at(field).at(part).get<std::vector<double>>();
    };
    const double scale = norm_of(numbers(then, "rms"));
    for (const char* part : {"rms", "means"})
      largest =
          std::max(largest, relative_distance(numbers(then, part), numbers(now, part), scale));
  }
  return largest;
}

void expect_digests_kept(const nlohmann::json& then, const nlohmann::json& now) {
  for (const char* key : {"/frames", "/frame", "/density/size", "/velocity/size", "/detail/size"}) {
    const nlohmann::json::json_pointer pointer(key);
    expect_kept(then.at(pointer), now.at(pointer), 0, key);
  }
  EXPECT_LE(digest_distance(then, now), tolerance);
}

void backdate(const std::filesystem::path& file) {
  std::filesystem::last_write_time(file, long_ago());
}

bool is_still_backdated(const std::filesystem::path& file) {
  return std::filesystem::last_write_time(file) == long_ago();
}

}  // namespace billow::released

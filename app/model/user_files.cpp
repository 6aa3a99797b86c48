#include "model/user_files.hpp"

#include <fmt/format.h>

#include <charconv>

#include "core/platform.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/user_folder.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_recent_files = 10;
constexpr std::size_t largest_file = 8 << 20;
constexpr std::string_view recovery_prefix = "recovery-";

fs::path settings_file() { return user_folder("XDG_CONFIG_HOME", ".config") / "settings.json"; }
fs::path recovery_folder() { return user_folder("XDG_STATE_HOME", ".local/state"); }
fs::path own_recovery_file() {
  return recovery_folder() / fmt::format("{}{}.json", recovery_prefix, own_process_id());
}

void write_json(const fs::path& path, const Json& json) {
  fs::create_directories(path.parent_path());
  write_file(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

bool was_left_behind(const std::string& name) {
  if (!name.starts_with(recovery_prefix)) return false;
  int owner = 0;
  std::from_chars(name.data() + recovery_prefix.size(), name.data() + name.size(), owner);
  // This process has written nothing yet, so a file with its number is from an earlier one.
  return owner == own_process_id() || (owner > 0 && !is_process_running(owner));
}

}  // namespace

Settings Settings::load() {
  try {
    const Json json = parse_json(read_file(settings_file(), largest_file));
    const auto scale = json.value("ui_scale", 0.0F);
    return {json.value("recent_files", std::vector<std::string>{}),
            scale > 0 ? std::clamp(scale, 0.5F, 4.0F) : 0,
            std::max(json.value("cache_gigabytes", 0.0F), 0.0F),
            json.value("window_size", std::array<int, 2>{})};
  } catch (const std::exception&) {
    return {};
  }
}

void Settings::save() const {
  write_json(settings_file(), {{"version", 1},
                               {"recent_files", recent_files},
                               {"ui_scale", ui_scale},
                               {"cache_gigabytes", cache_gigabytes},
                               {"window_size", window_size}});
}

bool Settings::is_first_visit() {
  if (std::error_code ignored; fs::exists(settings_file(), ignored)) return false;
  try {
    Settings{}.save();
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the next is a first too.
  }
  return true;
}

void Settings::add_recent(const std::string& path) {
  std::erase(recent_files, path);
  recent_files.insert(recent_files.begin(), path);
  recent_files.resize(std::min(recent_files.size(), most_recent_files));
}

double Settings::cache_bytes() const {
  const double memory = memory_limit();
  return cache_gigabytes > 0 ? std::min(1e9 * cache_gigabytes, memory / 2)
                             : std::min(memory / 4, 4e9);
}

std::optional<Recovery::Orphan> Recovery::find_orphan() {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(recovery_folder(), ignored)) {
    if (!was_left_behind(entry.path().filename())) continue;
    try {
      const Json json = parse_json(read_file(entry.path(), largest_file));
      return Orphan{entry.path(), json.at("origin"), parse_project(json.at("preset").dump())};
    } catch (const std::exception&) {
      continue;  // Perhaps a newer Billow's, which can still recover it.
    }
  }
  return std::nullopt;
}

void Recovery::keep(const Document& document) {
  if (!document.has_unsaved_changes()) {
    discard();
  } else if (!kept_ || kept_->preset != document.preset() || kept_->pins != document.pins()) {
    kept_ = document.project();
    write_json(own_recovery_file(), {{"version", 1},
                                     {"origin", document.origin()},
                                     {"preset", parse_json(format_project(*kept_))}});
  }
}

void Recovery::discard() {
  std::error_code ignored;
  if (std::exchange(kept_, std::nullopt)) fs::remove(own_recovery_file(), ignored);
}

}  // namespace billow

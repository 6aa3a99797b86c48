#include "bake/sweep/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "bake/bake.hpp"
#include "bake/same_bake.hpp"
#include "bake/sweep/outcome.hpp"
#include "bake/sweep/recording.hpp"
#include "bake/sweep/report.hpp"
#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/output_folder.hpp"
#include "formats/text.hpp"
#include "preset/changes.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

constexpr const char* marker_name = ".billow-sweep.json";
constexpr const char* table_name = "results.csv";
constexpr const char* report_name = "report.html";

std::string as_file_name(std::string text) {
  constexpr std::size_t longest = 48;
  const auto is_odd = [](unsigned char c) { return std::isalnum(c) == 0 && c != '.'; };
  std::replace_if(text.begin(), text.end(), is_odd, '_');
  text.erase(
      std::unique(text.begin(), text.end(), [](char a, char b) { return a == '_' && b == '_'; }),
      text.end());
  text.erase(0, text.find_first_not_of("_."));
  return text.substr(0, longest);
}

}  // namespace

std::vector<std::string> split_values(std::string_view list) {
  std::vector<std::string> values(1);
  int depth = 0;
  bool in_quotes = false;
  bool is_escaped = false;
  for (const char c : list) {
    if (c == '"' && !is_escaped) in_quotes = !in_quotes;
    is_escaped = in_quotes && c == '\\' && !is_escaped;
    if (!in_quotes)
      depth += static_cast<int>(c == '[' || c == '{') - static_cast<int>(c == ']' || c == '}');
    if (c == ',' && depth == 0 && !in_quotes) {
      values.emplace_back();
    } else if (c != ' ' || !values.back().empty()) {
      values.back() += c;
    }
  }
  return values;
}

Sweep::Sweep(SweepOptions options) : options_(std::move(options)), cases_(1) {
  // A fault in what all the cases share is not to be blamed on one of them.
  load_preset(options_.preset, options_.settings);
  for (const std::string& variation : options_.variations) {
    const std::size_t equals = variation.find('=');
    if (equals == std::string::npos)
      throw InputError(fmt::format("{} is not of the form KEY=a,b,c", excerpt(variation)));
    keys_.push_back(variation.substr(0, equals));
    if (std::ranges::count(keys_, keys_.back()) > 1)
      throw InputError(fmt::format("{} is varied twice", excerpt(keys_.back())));
    const std::vector<std::string> values = split_values(variation.substr(equals + 1));
    if (cases_.size() * values.size() > most_cases)
      throw InputError(fmt::format("a sweep may have {} cases at most", most_cases));
    for (const SweepCase& earlier : std::exchange(cases_, {})) {
      for (const std::string& value : values) cases_.emplace_back(earlier).values.push_back(value);
    }
  }
  for (SweepCase& each : cases_) plan(each);
  if (std::ranges::none_of(cases_, [](const SweepCase& each) { return each.shot != nullptr; }))
    throw InputError(cases_.front().fault);

  std::error_code ignored;
  for (const char* name : {table_name, report_name}) {
    if (!fs::exists(options_.folder / name, ignored) ||
        fs::exists(options_.folder / marker_name, ignored))
      continue;
    throw InputError(fmt::format("{} exists and is not a sweep's; choose another folder",
                                 (options_.folder / name).string()));
  }
}

std::vector<std::string> Sweep::settings_of(const SweepCase& each) const {
  std::vector<std::string> settings = options_.settings;
  for (std::size_t i = 0; i < keys_.size(); ++i)
    settings.push_back(keys_[i] + "=" + each.values[i]);
  return settings;
}

void Sweep::plan(SweepCase& each) const {
  const std::vector<std::string> settings = settings_of(each);
  each.label = fmt::format("{}", fmt::join(std::span(settings).last(keys_.size()), ", "));
  try {
    const Preset asked = load_preset(options_.preset, settings);
    // Cases that read the same files share them.
    OpenFiles files;
    for (const SweepCase& other : cases_) {
      if (!other.shot) continue;
      const OpenFiles& open = other.shot->files();
      const Preset& theirs = other.shot->preset();
      for (const Role role : {Role::target, Role::source}) {
        if (theirs.flow(role).files == asked.flow(role).files)
          files.flows[index_of(role)] = open.flows[index_of(role)];
      }
      if (theirs.surface.files == asked.surface.files) files.meshes = open.meshes;
      if (theirs.appearance.files == asked.appearance.files) files.look = open.look;
    }
    const SharedShot shot = open_shot(asked, files);
    std::string identity =
        fmt::format("{} {} {}", fmt::join(settings_between(Preset{}, shot->preset()), "\n"),
                    fmt::join(options_.exports.format_names(), ","),
                    fmt::join(options_.exports.field_names(*shot), ","));
    for (const auto& [input, time] : change_times(shot->inputs()))
      identity += std::to_string(time.time_since_epoch().count());
    each.folder = options_.folder / "cases" /
                  fmt::format("{}-{}", as_file_name(fmt::format("{}", fmt::join(each.values, "_"))),
                              fingerprint(identity));
    shot->check(WithSource::if_needed);
    with_error_context("a sweep judges each case by its source",
                       [&] { shot->check(WithSource::always); });
    each.shot = shot;
  } catch (const InputError& fault) {
    each.fault = fault.what();
  }
}

bool Sweep::is_finished(const SweepCase& each) const {
  if (!Outcome::load(each.folder).fault.empty()) return false;
  for (const FrameFolder& kind : options_.exports.folders({})) {
    if (kind.is_temporary()) continue;
    for (const FrameNumber number : each.shot->numbers_from(1)) {
      if (!kind.writer->is_whole(each.folder / kind.file(number))) return false;
    }
  }
  try {
    return changed_input(each.folder, *each.shot).empty();
  } catch (const InputError&) {
    return false;  // The case meets the fault again, and reports it.
  }
}

void Sweep::forget_results() const {
  for (const SweepCase& each : cases_) {
    if (each.shot) Outcome::forget(each.folder);
  }
}

std::vector<int> Sweep::pending() const {
  std::vector<int> indices;
  for (int i = 0; i < std::ssize(cases_); ++i) {
    const auto is_twin = [&](int earlier) { return cases_[earlier].folder == cases_[i].folder; };
    if (cases_[i].shot && !is_finished(cases_[i]) && std::ranges::none_of(indices, is_twin))
      indices.push_back(i);
  }
  return indices;
}

std::vector<std::string> Sweep::notes() const {
  std::set<std::string> changed;
  std::vector<IdleKeys> idle;
  for (const SweepCase& each : cases_) {
    if (!each.shot) continue;
    changed.merge(
        changed_keys(each.shot->preset(), idle.empty() ? options_.preset : "", settings_of(each)));
    // The report has pictures of every case, and judges it by its source.
    options_.exports.mark_idle_keys(idle.emplace_back(each.shot->idle_keys(WithSource::always)));
  }
  for (const IdleKeys& of_case : idle)
    std::erase_if(changed, [&](const std::string& key) { return of_case.reason_for(key).empty(); });
  return idle.front().notes_on(changed);
}

void Sweep::claim_folder() const {
  require_writable(options_.folder);
  fs::create_directories(options_.folder / "cases");
  const Json command{{"version", 1},
                     {"preset", options_.preset},
                     {"set", options_.settings},
                     {"vary", options_.variations}};
  write_file(options_.folder / marker_name,
             command.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

void Sweep::record_shared_flows() const {
  for (const Role role : {Role::target, Role::source}) {
    std::map<std::string, std::vector<const SmokeShot*>> users;
    for (const int index : pending()) {
      if (const SmokeShot* shot = cases_[index].shot->smoke().get())
        users[Recording(flows_folder(), *shot, role).key()].push_back(shot);
    }
    for (const auto& [key, shots] : users) {
      const Recording longest(flows_folder(), *std::ranges::max(shots, {}, &Shot::frames), role);
      if (shots.size() > 1) run_with(options_.execution, [&] { longest.record(); });
    }
  }
}

std::string Sweep::run_case(int index, FunctionRef<void(int)> progress) const {
  const SweepCase& each = cases_.at(index);
  if (!each.shot) return each.fault;
  try {
    OutcomeMeter meter(*each.shot);
    BakeOptions bake_options{.folder = each.folder,
                             .exports = options_.exports,
                             .overwrite = true,
                             .execution = options_.execution};
    bake_options.make_flow = [&](Role role) {
      return Recording(flows_folder(), *each.shot->smoke(), role).play();
    };
    bake_options.observe = [&](Pipeline& pipeline) { meter.observe(pipeline); };
    if (bake(*each.shot, bake_options, [&](const FrameStats& stats) { progress(stats.frame); }) <
        each.shot->frames())
      throw Cancelled();
    meter.save(each.folder);
    return "";
  } catch (const Cancelled&) {
    throw;
  } catch (const std::exception& fault) {
    Outcome::save_fault(each.folder, fault.what());
    return fault.what();
  }
}

int Sweep::report() const {
  std::vector<Outcome> outcomes;
  outcomes.reserve(cases_.size());
  for (const SweepCase& each : cases_)
    outcomes.push_back(each.shot ? Outcome::load(each.folder) : Outcome{.fault = each.fault});
  write_file(options_.folder / table_name, results_table(*this, outcomes));
  write_file(options_.folder / report_name, report_page(*this, outcomes));
  fs::remove_all(flows_folder());
  return static_cast<int>(std::ranges::count_if(
      outcomes, [](const Outcome& outcome) { return !outcome.fault.empty(); }));
}

}  // namespace billow

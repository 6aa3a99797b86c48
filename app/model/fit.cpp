#include "model/fit.hpp"

#include <fmt/format.h>

#include "analysis/quality.hpp"
#include "core/error.hpp"
#include "live/frame_fields.hpp"
#include "methods/method_info.hpp"
#include "parameters/keyed.hpp"
#include "parameters/values.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

struct Trial {
  SharedShot shot;
  double distance = std::numeric_limits<double>::infinity();
  double shape = 0;
};

/// Judges runs that differ only in their method's options, and so simulates the flows once.
class Judge {
 public:
  explicit Judge(const FitRequest& request)
      : run_(request.shot->smoke()->without_look(), request.budget, [] {}) {
    if (request.example)
      example_ = measure_smoke(*request.example->files().flow(Role::target)).look;
  }

  Trial operator()(const SharedShot& shot) {
    run_.set_shot(shot->smoke()->without_look());
    const std::vector<int> frames = telling_frames(shot->frames());
    std::vector<Description> results;
    std::vector<Description> sources;
    Trial trial{shot};
    for (const int number : frames) {
      const std::shared_ptr<const Frame> frame = run_.wait_for(number);
      const Field density = result_density(*frame);
      results.push_back(describe_look(density));
      trial.shape += shape_of(density, frame->target->density) / static_cast<double>(frames.size());
      if (example_.empty()) sources.push_back(describe_look(frame->source->density));
    }
    if (example_.empty()) example_ = mean_of(sources);
    trial.distance = distance_between(mean_of(results), example_).value_or(trial.distance);
    return trial;
  }

 private:
  LiveRun run_;
  Description example_;
};

double share_of_slider(Preset preset, const std::string& key) {
  const ParameterTable table = parameters_of(preset);
  const Parameter& parameter = *find_parameter(table, key);
  return parameter.range.share_of(value_of(parameter).get<double>());
}

/// Puts a key at a share of its slider. A number keeps three digits, as the slider gives it.
Preset with_slider_at(Preset preset, const std::string& key, double share) {
  const ParameterTable table = parameters_of(preset);
  const Parameter& parameter = *find_parameter(table, key);
  const double value = parameter.range.value_at(std::clamp(share, 0.0, 1.0));
  assign(parameter, std::holds_alternative<int*>(parameter.binding)
                        ? Json(std::lround(value))
                        : typed_value(fmt::format("{:.3g}", value)));
  return preset;
}

}  // namespace

std::vector<std::string> keys_to_fit(const Shot& shot) {
  Preset preset = shot.preset();
  const IdleKeys idle = shot.idle_keys(WithSource::always);
  std::vector<std::string> keys;
  for (const Parameter& parameter : parameters_of(preset)) {
    const bool is_number = std::holds_alternative<float*>(parameter.binding) ||
                           std::holds_alternative<int*>(parameter.binding);
    if (is_number && keyframes_of(parameter) == nullptr &&
        parameter.invalidates == Invalidates::detail && parameter.section != "regions" &&
        parameter.word_for_zero.empty() && preset.method_info().reads(parameter.section) &&
        idle.reason_for(parameter.key).empty())
      keys.push_back(parameter.key);
  }
  return keys;
}

/// The distance has many shallow dips, so this first looks over the whole of each slider. From the
/// best place it steps along each for as long as that helps, and halves the step once none does.
FitOutcome fit(const FitRequest& request) {
  constexpr double good_shape = 0.92;
  constexpr double shape_to_spare = 0.01;
  constexpr double finest_step = 0.01;
  report_progress("Fitting", 0, request.trials);
  Judge judge(request);
  const Trial first = judge(request.shot);
  if (!std::isfinite(first.distance))
    throw InputError("the result or the source has no smoke in the last third of the run");
  const double least_shape = std::min(good_shape, first.shape - shape_to_spare);

  Trial best = first;
  std::vector<Preset> tried{first.shot->preset()};
  const auto improves = [&](const Preset& preset) {
    if (std::ssize(tried) >= request.trials || std::ranges::count(tried, preset) > 0) return false;
    report_progress(fmt::format("Fitting: {:.2f} from {:.2f}", best.distance, first.distance),
                    static_cast<int>(tried.size()), request.trials);
    tried.push_back(preset);
    try {
      const Trial trial = judge(first.shot->with(preset));
      if (trial.distance >= best.distance || trial.shape < least_shape) return false;
      best = trial;
      return true;
    } catch (const InputError&) {
      return false;  // The values do not go together, such as a patch that is too large.
    }
  };
  constexpr int places = 4;
  const auto slider_improves = [&](const std::string& key, double share) {
    return improves(with_slider_at(best.shot->preset(), key, share));
  };
  for (const std::string& key : request.keys) {
    for (int place = 0; place < places; ++place) slider_improves(key, (place + 0.5) / places);
  }
  for (double step = 0.25 / places; step > finest_step;) {
    const double before = best.distance;
    for (const std::string& key : request.keys) {
      for (const double way : {step, -step}) {
        while (slider_improves(key, share_of_slider(best.shot->preset(), key) + way)) {
        }
      }
    }
    if (best.distance == before) step /= 2;
  }
  return {best.shot, first.distance, best.distance, static_cast<int>(tried.size())};
}

}  // namespace billow

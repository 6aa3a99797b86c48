#include "billow/billow.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "pipeline/named_fields.hpp"
#include "preset/preset_file.hpp"

namespace billow {
inline namespace v1 {

struct Run::State {
  int threads = 0;
  std::optional<Pipeline> pipeline;

  void work(FunctionRef<void()> action) const {
    try {
      run_with({threads}, action);
    } catch (const InputError& fault) {
      throw BadInput(fault.what());
    }
  }
};

Run::Run(const std::string& preset, const std::vector<std::string>& settings, int threads)
    : state_(std::make_unique<State>(State{threads})) {
  if (threads < 0 || threads > 256) throw BadInput("threads must be from 0 to 256");
  state_->work([&] { state_->pipeline.emplace(load_preset(preset, settings)); });
}

Run::~Run() = default;
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;

bool Run::step() {
  if (frame() == frames()) return false;
  state_->work([&] { state_->pipeline->advance(); });
  return true;
}

int Run::frames() const { return state_->pipeline->preset().frames; }
int Run::frame() const { return state_->pipeline->stats().frame; }

FieldData Run::field(const std::string& name) {
  Array array;
  state_->work([&] { copy_field(*state_->pipeline, name, array); });
  const ivec3 size = array.grid.size();
  return {{size.x, size.y, size.z}, array.channels, std::move(array.values)};
}

std::string Run::preset() const { return format_preset(state_->pipeline->preset()); }

std::vector<std::string> preset_names() { return shipped_presets(); }
std::string version() { return BILLOW_VERSION; }

}  // namespace v1
}  // namespace billow
